#include "analysis/asking/topic.h"

#include "analysis/wording.h"
#include "syntax/print.h"

// A search that fails is slow, so a line with very many pairs gets only so many.
enum { MOST_PAIRS_TRIED = 16 };

static const char HAS_ERRORS[] = "The model has errors. Mend them, then ask again.";
static const char ALL_AVOIDED[] =
    "The model is still open, but the only questions found are those that you could not answer.";
static const char OUT_OF_BUDGET[] =
    "The work limit came before a question was found. Raise the setting \"budget\" to search "
    "further.";

Topic topic_of_inquiry(Arena *arena, const Inquiry *inquiry) {
  static const char *const REASONS[] = {[STATUS_INVALID] = HAS_ERRORS,
                                        [STATUS_OPEN] = ALL_AVOIDED,
                                        [STATUS_UNDECIDED] = OUT_OF_BUDGET};
  Topic topic = {inquiry->status, inquiry->question, .reason = REASONS[inquiry->status]};
  if (inquiry->status == STATUS_RESOLVED)
    topic.reason = arena_format(arena, "Nothing is left to ask. %s",
                                summary_text(arena, inquiry->status, inquiry->count, 0));
  return topic;
}

Test topic_test(const Source *source, const Line *line) {
  for (size_t at = 0; at < source->test_lines.count; at++)
    if (&source->tree.lines.items[source->test_lines.items[at]] == line)
      return source->named.model.tests.items[at];
  return (Test){0};
}

Indices topic_pairs(Arena *arena, const Source *source, const Line *line) {
  const Machine *machine = &source->named.model.machine;
  uint32_t index = (uint32_t)(line - source->tree.lines.items);
  size_t start = 0;
  for (size_t end = source->spec.mentions.count; start < end;) {
    size_t middle = (start + end) / 2;
    if (source->spec.mentions.items[middle].line < index)
      start = middle + 1;
    else
      end = middle;
  }
  Indices pairs = {0};
  for (; start < source->spec.mentions.count && source->spec.mentions.items[start].line == index;
       start++) {
    uint32_t pair = machine->transitions[source->spec.mentions.items[start].alternative].pair;
    if (machine_degree(machine, pair) > 1 && (!pairs.count || pairs.items[pairs.count - 1] != pair))
      ARRAY_PUSH(arena, &pairs, pair);
  }
  indices_sort(&pairs);
  return pairs;
}

static Topic no_question(const char *reason) {
  return (Topic){.status = STATUS_UNDECIDED, .reason = reason};
}

static Topic with_counts(Arena *arena, const Engine *engine, Question question) {
  engine_count_options(arena, engine, &question);
  return (Topic){.status = STATUS_OPEN, .question = question};
}

static Topic settled_test(Arena *arena, const Source *source, Answer answer) {
  Buffer reason = {.arena = arena};
  buffer_add_string(&reason, "There is nothing to ask: every candidate responds ");
  show_steps(&reason, &source->named.names, answer.test, answer.outputs);
  buffer_add_byte(&reason, '.');
  Topic topic = no_question(buffer_text(&reason).bytes);
  topic.settled = answer;
  return topic;
}

static Topic inquire_test(Arena *arena, const Source *source, Effort effort, const Asking *asking,
                          Test test) {
  Model model = source->named.model;
  model.tests = (Tests){ARENA_COPY(arena, &test, 1), 1, 1};
  const Engine *engine = engine_open(arena, &model, effort);
  Partition partition = engine_partition(arena, engine, test, 1);
  if (!partition.truncated && !partition.undecided) {
    if (partition.question.options.count == 0)
      return (Topic){.status = STATUS_CONFLICT};
    return settled_test(
        arena, source,
        answer_of(VERDICT_EXPECT, test, partition.question.options.items[0].outputs));
  }
  NextQuestion next = engine_next_question(arena, engine, asking);
  if (next.given != NONE)
    return with_counts(arena, engine, next.question);
  return no_question(asking->avoid.count && !partition.undecided
                         ? "The rest of this test waits for the step that you could not answer."
                         : OUT_OF_BUDGET);
}

static bool is_in_doubt(const Machine *machine, const Usage *usage, uint32_t pair) {
  size_t left = 0;
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++)
    left += usage[at].standing != STANDING_RULED_OUT;
  return left > 1;
}

static Topic inquire_pairs(Arena *arena, const Source *source, Effort effort, const Asking *asking,
                           Indices pairs) {
  const Model *model = &source->named.model;
  const Engine *engine = engine_open(arena, model, effort);
  const Usage *usage = engine_census(arena, engine, PRECISION_QUICK).usage;
  if (!usage)
    return (Topic){.status = STATUS_CONFLICT};
  size_t tried = 0;
  for (size_t at = 0; at < pairs.count && tried < MOST_PAIRS_TRIED; at++) {
    if (!is_in_doubt(&model->machine, usage, pairs.items[at]))
      continue;
    tried++;
    NextQuestion next = engine_question_about(arena, engine, asking, pairs.items[at]);
    if (next.question.options.count)
      return with_counts(arena, engine, next.question);
    if (next.decision.status == STATUS_CONFLICT)
      return (Topic){.status = STATUS_CONFLICT};
    if (next.decision.status == STATUS_UNDECIDED)
      return no_question(OUT_OF_BUDGET);
    if (next.decision.status == STATUS_RESOLVED)
      return no_question("There is nothing to ask: the model is resolved, so no test tells the "
                         "alternatives of this line apart.");
  }
  if (tried == 0)
    return no_question("There is nothing to ask: no pair of this line is in doubt.");
  return no_question(asking->avoid.count
                         ? "No other question about this line was found."
                         : "No test was found that tells the alternatives of this line apart.");
}

Topic topic_inquire(Arena *arena, const Source *source, Effort effort, const Asking *asking,
                    const Line *line) {
  if (!source->valid)
    return (Topic){.status = STATUS_INVALID, .reason = HAS_ERRORS};
  if (line && line->kind == LINE_TEST)
    return inquire_test(arena, source, effort, asking, topic_test(source, line));
  if (line && line_kind_spells_transitions(line->kind))
    return inquire_pairs(arena, source, effort, asking, topic_pairs(arena, source, line));
  return no_question("There is nothing to ask here. Choose a `test` line or a transition.");
}
