#include "analysis/asking/questions.h"

Partition questions_responses(Arena *arena, const Source *source, Effort effort, Test test,
                              size_t limit) {
  if (!source->valid)
    return (Partition){.question.test = test};
  const Engine *engine = engine_open(arena, &source->named.model, effort);
  Partition partition = engine_partition(arena, engine, test, limit);
  engine_count_options(arena, engine, &partition.question);
  return partition;
}

Inquiry questions_next(Arena *arena, const Source *source, Effort effort, const Asking *asking) {
  if (!source->valid)
    return (Inquiry){.status = STATUS_INVALID, .given = NONE};
  const Engine *engine = engine_open(arena, &source->named.model, effort);
  NextQuestion next = engine_next_question(arena, engine, asking);
  Inquiry inquiry = {.status = next.decision.status,
                     .count = engine_count(arena, engine, PRECISION_QUICK),
                     .question = next.question,
                     .given = next.given,
                     .continues = next.continues};
  if (inquiry.question.options.count)
    engine_count_options(arena, engine, &inquiry.question);
  if (inquiry.status == STATUS_RESOLVED)
    inquiry.oracle = named_candidate(arena, &source->named.names, next.decision.oracle, 0);
  return inquiry;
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
