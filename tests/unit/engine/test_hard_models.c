// Models too large to list, and the engine's conduct when its budget is short.
#include <criterion/criterion.h>
#include <math.h>

#include "cases.h"

TestSuite(hard_models, .timeout = 120);

static void mine_both_ways(Arena *arena, Case item) {
  mine_to_the_truth(arena, item, (QuestionPolicy){.strategy = STRATEGY_BEST});
  mine_to_the_truth(arena, item, (QuestionPolicy){.strategy = STRATEGY_PAPER});
}

// A corridor of twin states that cannot be told apart. At its end the machine may loop in a state
// that outputs 1, but only if it takes two different transitions of one pair, which no candidate
// does.
Test(hard_models, a_difference_that_no_candidate_reaches_is_disproved_among_countless_twins) {
  enum { DEPTH = 60 };
  enum { FORK = 2 * DEPTH, LEFT, RIGHT, ODD, STATES };
  Arena arena = {0};
  MachineDraft draft = {.arena = &arena, .state_count = STATES, .input_count = 2};
  for (uint32_t state = 0; state < FORK; state++) {
    uint32_t next = state / 2 * 2 + 2;
    machine_draft_add(&draft, state, 0, 0, next);
    if (next < FORK)
      machine_draft_add(&draft, state, 0, 0, next + 1);
  }
  machine_draft_add(&draft, FORK, 0, 0, LEFT);
  machine_draft_add(&draft, FORK, 0, 0, RIGHT);
  machine_draft_add(&draft, LEFT, 0, 0, LEFT);
  machine_draft_add(&draft, LEFT, 0, 0, ODD);
  machine_draft_add(&draft, ODD, 1, 1, ODD);
  Model model = {.machine = machine_build(&arena, &draft, 0, NULL)};
  cr_assert_eq(engine_decide(&arena, engine_open(&arena, &model, (Effort){0})).status, STATUS_OPEN);

  uint32_t inputs[DEPTH + 3] = {[DEPTH + 2] = 1};
  uint32_t outputs[DEPTH + 3] = {0};
  ARRAY_PUSH(&arena, &model.answers,
             answer_of(ANSWER_EXPECT, (Test){.inputs = inputs, .length = DEPTH + 3}, outputs));
  const Engine *engine = engine_open(&arena, &model, (Effort){0});
  cr_assert_eq(engine_decide(&arena, engine).status, STATUS_RESOLVED);
  Count count = engine_count(&arena, engine, 0);
  cr_assert_eq(count.kind, COUNT_EXACT);
  cr_assert_float_eq(count.bits, 2 * (DEPTH - 1) + log2(3), 1e-9);
  arena_release(&arena);
}

Test(hard_models, a_difference_in_one_candidate_of_two_to_the_fifty_is_found) {
  enum { DEPTH = 50, SINK = DEPTH + 1 };
  Arena arena = {0};
  MachineDraft draft = {.arena = &arena, .state_count = SINK + 1, .input_count = 1};
  for (uint32_t state = 0; state <= DEPTH; state++)
    machine_draft_add(&draft, state, 0, state == DEPTH, state + 1);
  Machine truth = machine_build(&arena, &draft, 0, NULL);
  for (uint32_t state = 0; state < DEPTH; state++)
    machine_draft_add(&draft, state, 0, 0, SINK);
  mine_both_ways(&arena, case_of(&arena, machine_build(&arena, &draft, 0, NULL), truth));
  arena_release(&arena);
}

Test(hard_models, blank_models_resolve_though_every_renaming_is_a_candidate) {
  Arena arena = {0};
  for (uint64_t seed = 0; seed < 4; seed++)
    mine_both_ways(&arena, case_random(&arena, 4, 2, 2, 8, &(Random){seed}));
  arena_release(&arena);
}

Test(hard_models, a_long_log_is_an_answer_like_any_other) {
  Arena arena = {0};
  Random random = {1};
  Case item = case_random(&arena, 10, 3, 2, 3, &random);
  case_add_true_answer(&arena, &item, test_random(&arena, &item.model.machine, 1500, &random));
  mine_both_ways(&arena, item);
  arena_release(&arena);
}

Test(hard_models, questions_stay_near_the_floor_for_any_bound_on_options) {
  Arena arena = {0};
  for (uint32_t most = 2; most <= 16; most *= 2) {
    double floor = 0;
    size_t asked = 0;
    for (uint64_t seed = 0; seed < 3; seed++) {
      Case item = case_random(&arena, 9, 3, 2, 3, &(Random){seed});
      Mining mining = mine_to_the_truth(&arena, item, (QuestionPolicy){.max_options = most});
      for (size_t at = 0; at < mining.option_counts.count; at++)
        cr_assert_leq(mining.option_counts.items[at], most);
      asked += mining.option_counts.count;
      floor += 27 * log2(3) / log2(most);
    }
    cr_assert_leq((double)asked, 1.25 * floor, "%zu questions of %u options", asked, most);
  }
  arena_release(&arena);
}

static Case entangled_case(Arena *arena, uint64_t seed) {
  Random random = {seed};
  Case item = case_random(arena, 10, 3, 2, 4, &random);
  for (int answer = 0; answer < 3; answer++)
    case_add_true_answer(arena, &item, test_random(arena, &item.model.machine, 8, &random));
  return item;
}

Test(hard_models, estimates_are_marked_and_close_and_give_way_to_exact_counts) {
  Arena arena = {0};
  size_t estimates = 0;
  size_t close = 0;
  for (uint64_t seed = 0; seed < 20; seed++) {
    Case item = entangled_case(&arena, seed);
    Count rough = engine_count(&arena, engine_open(&arena, &item.model, (Effort){.budget = 30}), 0);
    Count fine =
        engine_count(&arena, engine_open(&arena, &item.model, (Effort){0}), PRECISION_FINEST);
    cr_assert_eq(fine.kind, COUNT_EXACT);
    if (rough.kind == COUNT_EXACT)
      cr_assert_str_eq(rough.digits, fine.digits);
    estimates += rough.kind == COUNT_ESTIMATE;
    close += rough.kind == COUNT_ESTIMATE && fabs(rough.bits - fine.bits) < log2(1.5);
  }
  cr_assert_geq(estimates, 10);
  cr_assert_geq(10 * close, 9 * estimates);
  arena_release(&arena);
}

Test(hard_models, an_estimate_rules_out_the_same_transitions_as_an_exact_count) {
  Arena arena = {0};
  for (uint64_t seed = 0; seed < 10; seed++) {
    Case item = entangled_case(&arena, seed);
    Census rough =
        engine_census(&arena, engine_open(&arena, &item.model, (Effort){.budget = 5}), 0);
    Census fine =
        engine_census(&arena, engine_open(&arena, &item.model, (Effort){0}), PRECISION_FINEST);
    cr_assert(rough.complete);
    for (uint32_t at = 0; at < item.model.machine.transition_count; at++)
      cr_assert_eq(rough.usage[at].standing, fine.usage[at].standing);
  }
  arena_release(&arena);
}

static void assert_claims_nothing(Arena *arena, const Model *model, Effort effort) {
  const Engine *engine = engine_open(arena, model, effort);
  cr_assert_eq(engine_decide(arena, engine).status, STATUS_UNDECIDED);
  cr_assert_eq(engine_next_question(arena, engine, &(QuestionPolicy){0}).decision.status,
               STATUS_UNDECIDED);
  cr_assert(engine_partition(arena, engine, model->answers.items[0].test, 8).undecided);
  Census census = engine_census(arena, engine, 0);
  cr_assert_eq(census.count.kind, COUNT_AT_MOST);
  cr_assert_not(census.complete);
}

Test(hard_models, work_that_runs_out_or_is_cancelled_is_undecided) {
  Arena arena = {0};
  Random random = {3};
  Case item = case_random(&arena, 40, 3, 2, 6, &random);
  case_add_true_answer(&arena, &item, test_random(&arena, &item.model.machine, 600, &random));
  assert_claims_nothing(&arena, &item.model, (Effort){.budget = 1});
  assert_claims_nothing(&arena, &item.model, (Effort){.budget = 30});
  Watch watch = {.cancelled = true};
  assert_claims_nothing(&arena, &item.model, (Effort){.watch = &watch});
  arena_release(&arena);
}

Test(hard_models, resuming_from_the_answers_gives_the_same_questions) {
  Arena arena = {0};
  Case item = entangled_case(&arena, 7);
  ARRAY_PUSH(&arena, &item.model.tests, test_random(&arena, &item.model.machine, 12, &(Random){1}));
  Mining mining = mine_to_the_truth(&arena, item, (QuestionPolicy){.seed = 5});
  for (size_t count = item.model.answers.count; count < mining.model.answers.count; count++) {
    Model resumed = mining.model;
    resumed.answers.count = count;
    const Engine *engine = engine_open(&arena, &resumed, (Effort){0});
    Test asked = engine_next_question(&arena, engine, &(QuestionPolicy){.seed = 5}).question.test;
    Test before = mining.model.answers.items[count].test;
    cr_assert(asked.length == before.length && test_starts_with(asked, before));
  }
  arena_release(&arena);
}

Test(hard_models, a_draft_with_three_faults_is_repaired_by_three_transitions) {
  Arena arena = {0};
  Random random = {2};
  Case item = case_random(&arena, 20, 4, 4, 1, &random);
  for (int answer = 0; answer < 150; answer++)
    case_add_true_answer(&arena, &item, test_random(&arena, &item.model.machine, 8, &random));
  Machine *draft = &item.model.machine;
  Transition *faulty = ARENA_COPY(&arena, draft->transitions, draft->transition_count);
  faulty[1].output = (faulty[1].output + 1) % 4;
  faulty[6].target = (faulty[6].target + 1) % 20;
  faulty[11].output = (faulty[11].output + 1) % 4;
  draft->transitions = faulty;
  Repair repair = engine_repair(&arena, engine_open(&arena, &item.model, (Effort){0}), 4);
  cr_assert_eq(repair.outcome, REPAIR_FOUND);
  cr_assert_eq(repair.additions.count, 3);
  for (size_t at = 0; at < 3; at++)
    cr_assert_arr_eq(&repair.additions.items[at], &item.truth.machine->transitions[1 + 5 * at],
                     sizeof(Transition));
  arena_release(&arena);
}

Test(hard_models, thousands_of_states_that_all_respond_alike_are_resolved) {
  Arena arena = {0};
  Case item = case_random(&arena, 3000, 2, 1, 2, &(Random){1});
  const Engine *engine = engine_open(&arena, &item.model, (Effort){.budget = 50});
  cr_assert_eq(engine_decide(&arena, engine).status, STATUS_RESOLVED);
  arena_release(&arena);
}
