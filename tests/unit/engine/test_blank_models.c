// Models of which little is known but their size, with much evidence or none.
#include <criterion/criterion.h>

#include "cases.h"
#include "model/minimise.h"

TestSuite(blank_models, .timeout = 120);

static bool is_minimal(Arena *arena, Candidate candidate) {
  Budget budget = budget_start((Effort){0});
  const uint32_t *firsts = candidate_first_equivalents(arena, candidate, &budget);
  for (uint32_t state = 0; state < candidate.machine->state_count; state++)
    if (firsts[state] != state)
      return false;
  return true;
}

static Case blank_case(Arena *arena, uint32_t states, uint32_t inputs, uint32_t outputs,
                       uint32_t spare_states, Random *random) {
  Case item;
  do
    item = case_random(arena, states, inputs, outputs, 1, random);
  while (!is_minimal(arena, item.truth));
  item.model.machine = machine_blank(arena, states + spare_states, inputs, outputs);
  return item;
}

static void add_traces(Arena *arena, Case *item, size_t count, Random *random) {
  while (count--)
    case_add_true_answer(arena, item, test_random(arena, &item->model.machine, 30, random));
}

static const Engine *assert_resolved(Arena *arena, const Case *item) {
  const Engine *engine = engine_open(arena, &item->model, (Effort){0});
  Decision decision = engine_decide(arena, engine);
  cr_assert_eq(decision.status, STATUS_RESOLVED, "with %zu answers", item->model.answers.count);
  cr_assert(are_equivalent(decision.oracle, item->truth));
  return engine;
}

static void assert_count(Arena *arena, const Engine *engine, const char *digits) {
  Count count = engine_count(arena, engine, PRECISION_QUICK);
  cr_assert_eq(count.kind, COUNT_EXACT);
  cr_assert_str_eq(count.digits, digits);
}

Test(blank_models, more_true_answers_leave_a_model_resolved) {
  for (uint32_t spare_states = 0; spare_states < 2; spare_states++) {
    Arena arena = {0};
    Random random = {spare_states};
    Case item = blank_case(&arena, 5, 3, 2, spare_states, &random);
    for (size_t traces = 100; traces <= 2500; traces *= 5) {
      add_traces(&arena, &item, traces, &random);
      assert_resolved(&arena, &item);
    }
    arena_release(&arena);
  }
}

Test(blank_models, twenty_states_resolve_from_traces_and_each_renaming_counts) {
  Arena arena = {0};
  Random random = {1};
  Case item = blank_case(&arena, 20, 3, 2, 0, &random);
  add_traces(&arena, &item, 1000, &random);
  assert_count(&arena, assert_resolved(&arena, &item), "121645100408832000"); // 19!
  arena_release(&arena);
}

// No two states are entered alike, so there are no twins, and propagation strikes next to nothing.
Test(blank_models, answers_beyond_the_room_are_replayed) {
  Arena arena = {0};
  Random random = {3};
  Case item = case_random(&arena, 6, 3, 2, 9, &random);
  add_traces(&arena, &item, 3000, &random);
  Count count = engine_count(&arena, assert_resolved(&arena, &item), PRECISION_QUICK);
  cr_assert_eq(count.kind, COUNT_EXACT);
  arena_release(&arena);
}

static Existence existence_with(Arena *arena, Model model, const Indices *kept, size_t left_out) {
  const Answer *all = model.answers.items;
  model.answers = (Answers){0};
  for (size_t at = 0; at < kept->count; at++)
    if (at != left_out)
      ARRAY_PUSH(arena, &model.answers, all[kept->items[at]]);
  return engine_existence(engine_open(arena, &model, (Effort){0}));
}

Test(blank_models, one_wrong_step_among_many_traces_gives_a_minimal_conflict) {
  enum { WRONG = 17 };
  Arena arena = {0};
  Random random = {2};
  Case item = blank_case(&arena, 5, 3, 2, 0, &random);
  add_traces(&arena, &item, 30, &random);
  uint32_t *outputs = ARENA_COPY(&arena, item.model.answers.items[WRONG].outputs, 30);
  outputs[20] ^= 1;
  item.model.answers.items[WRONG].outputs = outputs;
  Blame blame = engine_blame_conflict(&arena, engine_open(&arena, &item.model, (Effort){0}));
  cr_assert(blame.minimal && indices_contain(&blame.answers, WRONG));
  cr_assert_eq(existence_with(&arena, item.model, &blame.answers, SIZE_MAX), EXISTENCE_NONE);
  for (size_t at = 0; at < blame.answers.count; at++)
    cr_assert_eq(existence_with(&arena, item.model, &blame.answers, at), EXISTENCE_SOME);
  arena_release(&arena);
}

Test(blank_models, are_mined_to_the_truth_with_few_outputs_or_many) {
  const uint32_t sizes[][3] = {{20, 3, 2}, {12, 5, 12}};
  for (size_t at = 0; at < 2 * LENGTH_OF(sizes); at++) {
    Arena arena = {0};
    const uint32_t *size = sizes[at / 2];
    mine_to_the_truth(&arena, blank_case(&arena, size[0], size[1], size[2], 0, &(Random){at}),
                      (QuestionPolicy){.strategy = at % 2 ? STRATEGY_STEPWISE : STRATEGY_BEST});
    arena_release(&arena);
  }
}

Test(blank_models, mining_asks_what_a_fresh_engine_would) {
  Arena arena = {0};
  Mining mining =
      mine_to_the_truth(&arena, blank_case(&arena, 9, 4, 5, 0, &(Random){4}), (QuestionPolicy){0});
  Model model = mining.model;
  for (size_t at = 0; at < mining.model.answers.count; at++) {
    model.answers.count = at;
    const Engine *engine = engine_open(&arena, &model, (Effort){0});
    Test asked = engine_next_question(&arena, engine, &(QuestionPolicy){0}).question.test;
    Test mined = model.answers.items[at].test;
    cr_assert(asked.length == mined.length && test_starts_with(asked, mined), "answer %zu", at);
  }
  arena_release(&arena);
}

// With one search and one count for each, this budget would not do.
Test(blank_models, a_step_with_thousands_of_outputs_costs_little) {
  enum { OUTPUTS = 20000 };
  Arena arena = {0};
  Model model = {.machine = machine_blank(&arena, 1, 2, OUTPUTS)};
  const Engine *engine = engine_open(&arena, &model, (Effort){.budget = 20});
  Question question = engine_next_question(&arena, engine, &(QuestionPolicy){0}).question;
  cr_assert_eq(question.options.count, OUTPUTS);
  engine_count_options(&arena, engine, &question);
  for (size_t at = 0; at < OUTPUTS; at += 999) {
    cr_assert_eq(question.options.items[at].outputs[0], at);
    cr_assert_eq(question.options.items[at].count.kind, COUNT_EXACT);
    cr_assert_str_eq(question.options.items[at].count.digits, "20000");
  }
  arena_release(&arena);
}
