#include "analysis/asking/line_question.h"

#include "analysis/usage.h"
#include "analysis/wording.h"
#include "syntax/print.h"

// A search that fails is slow, so a line with very many choices gets only so many.
enum { MOST_CHOICES_TRIED = 16 };

Test line_given_test(const Source *source, const Line *line) {
  for (size_t at = 0; at < source->test_lines.count; at++)
    if (&source->tree.lines.items[source->test_lines.items[at]] == line)
      return source->named.model.tests.items[at];
  return (Test){0};
}

static void add_if_open(Arena *arena, const Source *source, uint32_t choice, Indices *choices) {
  if (choice_degree(&source->named.model.machine.choices, choice) > 1 &&
      (!choices->count || choices->items[choices->count - 1] != choice))
    ARRAY_PUSH(arena, choices, choice);
}

static void add_doubts(Arena *arena, const Source *source, const Line *line, Indices *choices) {
  const Specification *spec = &source->spec;
  for (uint32_t at = line->first; at < line->end; at++) {
    Role role = source->tree.tokens.items[at].role;
    if ((role == ROLE_WORD || role == ROLE_DECLARED) &&
        spec->words.items[spec->meanings[at]].kind == WORD_DOUBT)
      add_if_open(arena, source, spec_doubt_choice(spec, spec->meanings[at]), choices);
  }
}

// An `[else]` turns on the doubts of the lines beside it.
static void add_doubts_of_else(Arena *arena, const Source *source, const Case *found,
                               Indices *choices) {
  const Specification *spec = &source->spec;
  const uint32_t *first = spec->first_scope_line + spec_cell(spec, found->scope, found->input);
  for (uint32_t at = first[0]; at < first[1]; at++)
    add_doubts(arena, source, &source->tree.lines.items[spec->scope_lines[at]], choices);
}

Indices line_open_choices(Arena *arena, const Source *source, const Line *line) {
  const Specification *spec = &source->spec;
  uint32_t index = (uint32_t)(line - source->tree.lines.items);
  size_t start = 0;
  for (size_t end = spec->mentions.count; start < end;) {
    size_t middle = (start + end) / 2;
    if (spec->mentions.items[middle].line < index)
      start = middle + 1;
    else
      end = middle;
  }
  Indices choices = {0};
  const Clause *guard = tree_guard(&source->tree, line);
  for (; start < spec->mentions.count && spec->mentions.items[start].line == index; start++) {
    uint32_t choice = spec->alternatives.items[spec->mentions.items[start].alternative].choice;
    add_if_open(arena, source, choice, &choices);
    if (guard && guard->root == NONE)
      add_doubts_of_else(arena, source, &spec->cases.items[choice], &choices);
  }
  if (source->valid && line->kind != LINE_ASSUME)
    add_doubts(arena, source, line, &choices);
  indices_sort(&choices);
  return choices;
}

static QuestionResult no_question(const char *reason) {
  return (QuestionResult){.status = STATUS_UNDECIDED, .reason = reason};
}

static QuestionResult with_counts(Arena *arena, const Engine *engine, Question question) {
  engine_count_options(arena, engine, &question);
  return (QuestionResult){.status = STATUS_OPEN, .question = question};
}

static QuestionResult settled_test(Arena *arena, const Source *source, Answer answer) {
  Buffer reason = {.arena = arena};
  buffer_add_string(&reason, "There is nothing to ask: every candidate responds ");
  show_steps(&reason, &source->named.names, answer.test, answer.outputs);
  buffer_add_byte(&reason, '.');
  QuestionResult found = no_question(buffer_text(&reason).bytes);
  found.settled = answer;
  return found;
}

static QuestionResult question_on_test(Arena *arena, const Source *source, Effort effort,
                                       const QuestionPolicy *policy, Test test) {
  Model model = source->named.model;
  model.tests = (Tests){ARENA_COPY(arena, &test, 1), 1, 1};
  const Engine *engine = engine_open(arena, &model, effort);
  if (engine_existence(engine) == EXISTENCE_NONE)
    return (QuestionResult){.status = STATUS_CONFLICT};
  Partition partition = engine_partition(arena, engine, test, 1);
  bool is_settled = !partition.truncated && !partition.undecided;
  if (is_settled && model.machine.setting_count == 1) {
    return settled_test(
        arena, source, answer_of(ANSWER_EXPECT, test, partition.question.options.items[0].outputs));
  }
  NextQuestion next = engine_next_question(arena, engine, policy);
  if (next.given != NONE)
    return with_counts(arena, engine, next.question);
  bool avoids = policy->avoid.count || model.skips.count;
  if (is_settled && !avoids && next.decision.status != STATUS_UNDECIDED)
    return no_question("There is nothing to ask: in each setting, all candidates respond alike.");
  if (avoids && !partition.undecided)
    return no_question("The rest of this test waits for the step that you could not answer.");
  return questions_none(arena, STATUS_UNDECIDED, (Count){0});
}

static QuestionResult question_on_choices(Arena *arena, const Source *source, Effort effort,
                                          const QuestionPolicy *policy, Indices choices) {
  const Model *model = &source->named.model;
  const Engine *engine = engine_open(arena, model, effort);
  const Usage *usage = usage_census(arena, source, engine, PRECISION_QUICK).usage;
  if (!usage)
    return (QuestionResult){.status = STATUS_CONFLICT};
  size_t tried = 0;
  for (size_t at = 0; at < choices.count && tried < MOST_CHOICES_TRIED; at++) {
    if (usage_count_left(source, usage, choices.items[at]) < 2)
      continue;
    tried++;
    NextQuestion next = engine_question_about(arena, engine, policy, choices.items[at]);
    if (next.question.options.count)
      return with_counts(arena, engine, next.question);
    if (next.decision.status == STATUS_CONFLICT)
      return (QuestionResult){.status = STATUS_CONFLICT};
    if (next.decision.status == STATUS_UNDECIDED)
      return questions_none(arena, STATUS_UNDECIDED, (Count){0});
    if (next.decision.status == STATUS_RESOLVED)
      return no_question("There is nothing to ask: the model is resolved, so no test tells the "
                         "alternatives of this line apart.");
  }
  if (tried == 0)
    return no_question("There is nothing to ask: no pair of this line is in doubt.");
  return no_question(policy->avoid.count || model->skips.count
                         ? "No other question about this line was found."
                         : "No test was found that tells the alternatives of this line apart.");
}

QuestionResult line_question(Arena *arena, const Source *source, Effort effort,
                             const QuestionPolicy *policy, const Line *line) {
  if (!source->valid)
    return questions_none(arena, STATUS_INVALID, (Count){0});
  if (line && line->kind == LINE_TEST)
    return question_on_test(arena, source, effort, policy, line_given_test(source, line));
  if (line && (line_kind_spells_transitions(line->kind) || line->kind == LINE_DOUBT))
    return question_on_choices(arena, source, effort, policy,
                               line_open_choices(arena, source, line));
  return no_question("There is nothing to ask here. Choose a `test` line or a transition.");
}
