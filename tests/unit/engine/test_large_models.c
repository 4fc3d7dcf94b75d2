// Machines with so many pairs that the search for a test is narrowed.
#include <criterion/criterion.h>
#include <math.h>

#include "cases.h"

TestSuite(large_models, .timeout = 120);

enum { OUTPUTS = 5, DEGREE = 3, UNCERTAIN_PAIRS = 60 };

static Case case_sparse(Arena *arena, uint32_t states, uint32_t inputs, Random *random) {
  Machine truth = machine_random(arena, states, inputs, OUTPUTS, random);
  bool *pairs = ARENA_NEW(arena, bool, truth.pair_count);
  for (uint32_t count = 0; count < UNCERTAIN_PAIRS;) {
    bool *pair = &pairs[random_below(random, states * inputs)];
    count += !*pair;
    *pair = true;
  }
  Widening widening = {DEGREE, OUTPUTS, true, true, pairs};
  return case_of(arena, machine_widen(arena, &truth, &widening, random), truth);
}

static void mine_near_the_floor(uint32_t states, uint32_t inputs) {
  Arena arena = {0};
  Case item = case_sparse(&arena, states, inputs, &(Random){1});
  Mining mining = mine_to_the_truth(&arena, item, (QuestionPolicy){.strategy = STRATEGY_BEST});
  cr_assert_leq((double)mining.option_counts.count, 1.2 * UNCERTAIN_PAIRS * log2(DEGREE) / 3);
  mine_to_the_truth(&arena, item, (QuestionPolicy){.strategy = STRATEGY_STEPWISE});
  arena_release(&arena);
}

Test(large_models, many_states_need_few_questions) {
  mine_near_the_floor(500, 10);
}

Test(large_models, many_inputs_need_few_questions) {
  mine_near_the_floor(25, 200);
}

// Input 0 walks a corridor. The other inputs of its first state lead to either of two states that
// are alike, and the doubts that matter are at its far end.
Test(large_models, doubts_that_no_test_shows_do_not_hide_those_further_on) {
  enum { INPUTS = 200, FAR_DOUBTS = 3 };
  enum { LAST = 20, LEFT, RIGHT, STATES };
  Arena arena = {0};
  MachineDraft draft = {.arena = &arena, .state_count = STATES, .input_count = INPUTS};
  for (uint32_t state = 0; state < LAST; state++)
    machine_draft_add(&draft, state, 0, 0, state + 1);
  for (uint32_t input = 1; input < INPUTS; input++) {
    machine_draft_add(&draft, 0, input, 0, LEFT);
    machine_draft_add(&draft, 0, input, 0, RIGHT);
  }
  for (uint32_t input = 0; input < FAR_DOUBTS; input++) {
    machine_draft_add(&draft, LAST, input, 0, LAST);
    machine_draft_add(&draft, LAST, input, 1, LAST);
  }
  Model model = {.machine = machine_build(&arena, &draft, 0, NULL)};
  NextQuestion next = engine_next_question(&arena, engine_open(&arena, &model, (Effort){0}),
                                           &(QuestionPolicy){.strategy = STRATEGY_BEST});
  cr_assert_eq(next.question.options.count, 1 << FAR_DOUBTS);
  cr_assert_eq(next.question.test.length, LAST + FAR_DOUBTS);
  arena_release(&arena);
}
