#include "analysis/asking/questions.h"

#include "analysis/wording.h"

static const char HAS_ERRORS[] = "The model has errors. Mend them, then ask again.";
static const char ALL_AVOIDED[] =
    "The model is still open, but the only questions found are those that you could not answer.";
static const char OUT_OF_BUDGET[] =
    "The work limit came before a question was found. Raise the setting \"budget\" to search "
    "further.";

Partition questions_responses(Arena *arena, const Source *source, Effort effort, Test test,
                              size_t limit) {
  if (!source->valid)
    return (Partition){.question.test = test};
  const Engine *engine = engine_open(arena, &source->named.model, effort);
  Partition partition = engine_partition(arena, engine, test, limit);
  engine_count_options(arena, engine, &partition.question);
  return partition;
}

QuestionResult questions_none(Arena *arena, Status status, Count count) {
  static const char *const REASONS[] = {[STATUS_INVALID] = HAS_ERRORS,
                                        [STATUS_OPEN] = ALL_AVOIDED,
                                        [STATUS_UNDECIDED] = OUT_OF_BUDGET};
  QuestionResult result = {status, count, .reason = REASONS[status], .given = NONE};
  if (status == STATUS_RESOLVED)
    result.reason =
        arena_format(arena, "Nothing is left to ask. %s", summary_text(arena, status, count, 0));
  return result;
}

static QuestionResult with_counts(Arena *arena, const Engine *engine, const NextQuestion *next,
                                  Count count) {
  QuestionResult result = questions_none(arena, next->decision.status, count);
  result.question = next->question;
  result.given = next->given;
  result.continues = next->continues;
  result.prompts_left = next->prompts_left;
  if (result.question.options.count)
    engine_count_options(arena, engine, &result.question);
  return result;
}

QuestionResult questions_next_from(Arena *arena, const Engine *engine, const QuestionPolicy *policy,
                                   Count count) {
  NextQuestion next = engine_next_question(arena, engine, policy);
  return with_counts(arena, engine, &next, count);
}

QuestionResult questions_next(Arena *arena, const Source *source, Effort effort,
                              const QuestionPolicy *policy) {
  if (!source->valid)
    return questions_none(arena, STATUS_INVALID, (Count){0});
  const Engine *engine = engine_open(arena, &source->named.model, effort);
  NextQuestion next = engine_next_question(arena, engine, policy);
  QuestionResult result =
      with_counts(arena, engine, &next, engine_count(arena, engine, PRECISION_QUICK));
  if (result.status == STATUS_RESOLVED)
    result.oracle = named_candidate(arena, &source->named.names, next.decision.oracle, 0);
  return result;
}

Status questions_oracle(Arena *arena, const Source *source, Effort effort, Setting setting,
                        NamedModel *oracle) {
  if (!source->valid)
    return STATUS_INVALID;
  Decision decision = engine_decide(arena, engine_open(arena, &source->named.model, effort));
  if (decision.status == STATUS_RESOLVED)
    *oracle = named_candidate(arena, &source->named.names, decision.oracle, setting.number);
  return decision.status;
}
