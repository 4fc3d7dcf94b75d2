// Completeness, judged by running each suite on other machines and comparing those with the oracle.
#include <criterion/criterion.h>

#include "model/compare.h"
#include "model/generate.h"
#include "model/suite.h"

TestSuite(conformance, .timeout = 120);

enum { MOST_STEPS = 1000000, OUTPUTS = 2, MODELS = 150, MUTANTS = 400 };

static Candidate only(const Machine *machine) {
  return (Candidate){machine, machine->first};
}

static Suite build(Arena *arena, const Machine *machine, SuiteMethod method, uint32_t extra) {
  Budget budget = budget_start((Effort){0});
  Suite suite;
  cr_assert_eq(suite_build(arena, only(machine), method, extra, MOST_STEPS, &budget, &suite),
               SUITE_BUILT);
  return suite;
}

static Answers tests_of(Arena *arena, const Suite *suite) {
  Answers tests = {0};
  for (size_t at = 0; at < suite->leaves.count; at++)
    ARRAY_PUSH(arena, &tests, suite_test(arena, suite, at));
  return tests;
}

static bool passes(const Machine *machine, const Answers *tests) {
  for (size_t at = 0; at < tests->count; at++)
    if (!candidate_agrees(only(machine), &tests->items[at]))
      return false;
  return true;
}

static bool equivalent(const Machine *left, const Machine *right) {
  Arena arena = {0};
  Budget budget = budget_start((Effort){0});
  Test test = candidates_distinguish(&arena, only(left), only(right), &(Tests){0}, &budget);
  arena_release(&arena);
  return test.length == 0;
}

// Each extra state copies another and takes over a transition into it. Then up to three
// transitions change. So the faults hide well, and some mutants are equivalent.
static Machine mutate(Arena *arena, const Machine *minimal, uint32_t extra, Random *random) {
  uint32_t inputs = minimal->input_count;
  uint32_t states = minimal->state_count + extra;
  uint32_t pairs = states * inputs;
  Transition *moves = ARENA_NEW(arena, Transition, pairs);
  for (uint32_t pair = 0; pair < machine_start_pair(minimal); pair++)
    moves[pair] = minimal->transitions[pair];
  for (uint32_t state = minimal->state_count; state < states; state++) {
    Transition *entry = &moves[random_below(random, state * inputs)];
    for (uint32_t input = 0; input < inputs; input++)
      moves[state * inputs + input] = moves[entry->target * inputs + input];
    entry->target = state;
  }
  for (uint32_t faults = 1 + random_below(random, 3); faults > 0; faults--) {
    Transition *move = &moves[random_below(random, pairs)];
    if (random_below(random, 3) == 0)
      move->output = random_below(random, OUTPUTS);
    else
      move->target = random_below(random, states);
  }
  MachineDraft draft = {arena, states, inputs, {0}};
  for (uint32_t pair = 0; pair < pairs; pair++)
    machine_draft_add(&draft, pair / inputs, pair % inputs, moves[pair].output, moves[pair].target);
  return machine_build(arena, &draft, 0, NULL);
}

typedef enum { INTACT, ONE_STATE_SHORT, ONE_STEP_SHORT, HALF_THE_TESTS } Weakening;

// How many mutants the suites judge wrongly.
static unsigned misjudged(SuiteMethod method, uint32_t extra, Weakening weakening) {
  unsigned wrong = 0;
  for (uint64_t seed = 0; seed < MODELS; seed++) {
    Arena arena = {0};
    Random random = {seed};
    uint32_t states = 1 + random_below(&random, 9);
    Machine oracle = machine_random(&arena, states, 1 + random_below(&random, 3), OUTPUTS, &random);
    Suite suite = build(&arena, &oracle, method, extra - (weakening == ONE_STATE_SHORT));
    Answers tests = tests_of(&arena, &suite);
    for (size_t at = 0; weakening == ONE_STEP_SHORT && at < tests.count; at++)
      tests.items[at].test.length--;
    tests.count /= weakening == HALF_THE_TESTS ? 2 : 1;
    for (unsigned round = 0; round < MUTANTS; round++) {
      Machine mutant = mutate(&arena, &suite.minimal, extra, &random);
      wrong += passes(&mutant, &tests) != equivalent(&mutant, &oracle);
    }
    arena_release(&arena);
  }
  return wrong;
}

Test(conformance, exactly_the_equivalent_mutants_pass) {
  for (SuiteMethod method = SUITE_METHOD_S; method <= SUITE_METHOD_HSI; method++)
    for (uint32_t extra = 0; extra <= 2; extra++)
      cr_expect_eq(misjudged(method, extra, INTACT), 0, "method %u, %u extra", method, extra);
}

Test(conformance, the_same_mutants_get_past_a_weakened_suite) {
  for (SuiteMethod method = SUITE_METHOD_S; method <= SUITE_METHOD_HSI; method++) {
    cr_expect_gt(misjudged(method, 0, ONE_STEP_SHORT), 0);
    cr_expect_gt(misjudged(method, 0, HALF_THE_TESTS), 0);
    cr_expect_gt(misjudged(method, 1, ONE_STATE_SHORT), 0);
    cr_expect_gt(misjudged(method, 2, ONE_STATE_SHORT), 0);
  }
}

// Every machine with three states, two inputs and two outputs has a number below 6^6.
Test(conformance, no_machine_at_all_within_the_bound_gets_past) {
  enum { STATES = 3, INPUTS = 2, MOVES = STATES * OUTPUTS, MACHINES = 46656 };
  for (uint32_t seed = 0; seed < 48; seed++) {
    Arena arena = {0};
    SuiteMethod method = seed < 24 ? SUITE_METHOD_HSI : SUITE_METHOD_S;
    Machine oracle = machine_random(&arena, 1 + seed % STATES, INPUTS, OUTPUTS, &(Random){seed});
    uint32_t extra = STATES - build(&arena, &oracle, method, 0).minimal.state_count;
    Suite suite = build(&arena, &oracle, method, extra);
    Answers tests = tests_of(&arena, &suite);
    unsigned passed = 0;
    for (uint32_t number = 0; number < MACHINES; number++) {
      MachineDraft draft = {&arena, STATES, INPUTS, {0}};
      for (uint32_t pair = 0, rest = number; pair < STATES * INPUTS; pair++, rest /= MOVES)
        machine_draft_add(&draft, pair / INPUTS, pair % INPUTS, rest % OUTPUTS,
                          rest % MOVES / OUTPUTS);
      Machine other = machine_build(&arena, &draft, 0, NULL);
      if (!passes(&other, &tests))
        continue;
      passed++;
      cr_assert(equivalent(&other, &oracle), "seed %u, machine %u", seed, number);
    }
    cr_assert_gt(passed, 0);
    arena_release(&arena);
  }
}

Test(conformance, no_test_is_a_prefix_of_another_and_the_limit_is_exact) {
  for (uint64_t seed = 0; seed < 30; seed++) {
    Arena arena = {0};
    Machine oracle = machine_random(&arena, 7, 3, OUTPUTS, &(Random){seed});
    uint32_t extra = seed % 2;
    SuiteMethod method = seed < 15 ? SUITE_METHOD_HSI : SUITE_METHOD_S;
    Suite suite = build(&arena, &oracle, method, extra);
    Answers tests = tests_of(&arena, &suite);
    uint32_t steps = 0;
    size_t prefixes = 0;
    for (size_t at = 0; at < tests.count; at++) {
      steps += (uint32_t)tests.items[at].test.length;
      for (size_t other = 0; other < tests.count; other++)
        prefixes += other != at && test_starts_with(tests.items[at].test, tests.items[other].test);
    }
    cr_assert_eq(prefixes, 0);
    cr_assert_eq(steps, suite.tree.step_count);
    Budget budget = budget_start((Effort){0});
    cr_assert_eq(suite_build(&arena, only(&oracle), method, extra, steps, &budget, &suite),
                 SUITE_BUILT);
    cr_assert_eq(suite_build(&arena, only(&oracle), method, extra, steps - 1, &budget, &suite),
                 SUITE_TOO_LARGE);
    arena_release(&arena);
  }
}

Test(conformance, work_that_is_cut_short_gives_no_suite) {
  Arena arena = {0};
  Machine oracle = machine_random(&arena, 9, 2, OUTPUTS, &(Random){1});
  Budget whole = budget_start((Effort){0});
  Suite suite;
  cr_assert_eq(suite_build(&arena, only(&oracle), SUITE_METHOD_HSI, 1, MOST_STEPS, &whole, &suite),
               SUITE_BUILT);
  for (uint64_t steps = 0; steps < whole.spent; steps += 1 + whole.spent / 200) {
    Budget budget = budget_start((Effort){0});
    budget_narrow(&budget, steps);
    cr_assert_eq(
        suite_build(&arena, only(&oracle), SUITE_METHOD_HSI, 1, MOST_STEPS, &budget, &suite),
        SUITE_UNDECIDED);
  }
  Budget cancelled = budget_start((Effort){.watch = &(Watch){.cancelled = true}});
  cr_assert_eq(
      suite_build(&arena, only(&oracle), SUITE_METHOD_S, 1, MOST_STEPS, &cancelled, &suite),
      SUITE_UNDECIDED);
  arena_release(&arena);
}

Test(conformance, hsi_stands_in_for_an_s_method_that_is_cut_short) {
  Arena arena = {0};
  Machine oracle = machine_random(&arena, 9, 2, OUTPUTS, &(Random){1});
  Budget whole = budget_start((Effort){0});
  Suite hsi;
  suite_build(&arena, only(&oracle), SUITE_METHOD_HSI, 1, MOST_STEPS, &whole, &hsi);
  unsigned made[2] = {0};
  for (uint64_t more = 0; more < MOST_STEPS; more += 100 + more / 8) {
    Budget budget = budget_start((Effort){0});
    budget_narrow(&budget, whole.spent + more);
    Suite suite;
    cr_assert_eq(suite_build(&arena, only(&oracle), SUITE_METHOD_S, 1, MOST_STEPS, &budget, &suite),
                 SUITE_BUILT);
    made[suite.method]++;
    if (suite.method == SUITE_METHOD_HSI)
      cr_assert(suite.fallback == FALLBACK_COSTLY &&
                tree_size(&suite.tree) == tree_size(&hsi.tree));
    else
      cr_assert_lt(tree_size(&suite.tree), tree_size(&hsi.tree));
  }
  cr_assert(made[SUITE_METHOD_S] > 0 && made[SUITE_METHOD_HSI] > 0);
  arena_release(&arena);
}

enum { MOST_STATES = 10, MOST_INPUTS = 3 };

// A search through every implementation of some size. It fixes each transition when a test first
// takes it, so it needs to try only those that pass so far.
typedef struct {
  const Machine *oracle;
  Answers tests;
  uint32_t most_states;
  Transition moves[MOST_STATES][MOST_INPUTS];
  bool fixed[MOST_STATES][MOST_INPUTS];
  unsigned right, wrong; // Those that pass.
} ReachSearch;

// Whether the two respond alike to all steps that can happen.
// NOLINTNEXTLINE(misc-no-recursion): no deeper than there are couples of states.
static bool conforms(const ReachSearch *search, uint32_t state, uint32_t own,
                     bool seen[][MOST_STATES]) {
  if (seen[state][own])
    return true;
  seen[state][own] = true;
  for (uint32_t input = 0; input < search->oracle->input_count; input++) {
    Transition wanted = possible_step(search->oracle, state, input);
    Transition move = search->moves[own][input];
    if (wanted.target != NONE && (!search->fixed[own][input] || move.output != wanted.output ||
                                  !conforms(search, wanted.target, move.target, seen)))
      return false;
  }
  return true;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than there are transitions.
static void hunt_from(ReachSearch *search, size_t test, size_t step, uint32_t state,
                      uint32_t states) {
  for (; test < search->tests.count; test++, step = 0, state = 0)
    for (const Answer *answer = &search->tests.items[test]; step < answer->test.length; step++) {
      uint32_t input = answer->test.inputs[step];
      Transition *move = &search->moves[state][input];
      if (!search->fixed[state][input]) {
        search->fixed[state][input] = true;
        for (uint32_t target = 0; target <= states && target < search->most_states; target++) {
          *move = (Transition){.output = answer->outputs[step], .target = target};
          hunt_from(search, test, step + 1, target, states + (target == states));
        }
        search->fixed[state][input] = false;
        return;
      }
      if (move->output != answer->outputs[step])
        return;
      state = move->target;
    }
  bool seen[MOST_STATES][MOST_STATES] = {0};
  *(conforms(search, 0, 0, seen) ? &search->right : &search->wrong) += 1;
}

// Some steps of a random machine cannot happen, and lead to one more state.
static Machine with_gaps(Arena *arena, const Machine *whole, Random *random) {
  uint32_t end = whole->state_count;
  MachineDraft draft = {arena, end + 1, whole->input_count, {0}};
  for (uint32_t state = 0; state < end; state++)
    for (uint32_t input = 0; input < whole->input_count; input++) {
      Transition move = possible_step(whole, state, input);
      bool is_gap = random_below(random, 5) == 0;
      machine_draft_add(&draft, state, input, is_gap ? OUTPUTS : move.output,
                        is_gap ? end : move.target);
    }
  Machine machine = machine_build(arena, &draft, OUTPUTS, NULL);
  machine.never = OUTPUTS;
  return machine;
}

Test(conformance, a_search_of_all_implementations_finds_a_wrong_one_only_past_the_bound) {
  enum { SEEDS = 600, BOUND = 5 };
  unsigned by_s_method[2] = {0};
  unsigned past_the_bound = 0;
  for (uint32_t seed = 0; seed < SEEDS; seed++) {
    Arena arena = {0};
    Random random = {seed};
    uint32_t extra = seed % 3;
    uint32_t states = 2 + random_below(&random, BOUND - 1 - extra);
    Machine oracle = machine_random(&arena, states, extra < 2 ? 2 + random_below(&random, 2) : 2,
                                    OUTPUTS, &random);
    if (seed % 2)
      oracle = with_gaps(&arena, &oracle, &random);
    Suite suite = build(&arena, &oracle, seed % 5 ? SUITE_METHOD_S : SUITE_METHOD_HSI, extra);
    by_s_method[suite.partial] += suite.method == SUITE_METHOD_S;
    ReachSearch search = {.oracle = &suite.minimal,
                          .tests = tests_of(&arena, &suite),
                          .most_states = (uint32_t)suite.states.count + extra};
    for (size_t at = 0; at < search.tests.count; at++)
      cr_assert_neq(search.tests.items[at].outputs[search.tests.items[at].test.length - 1],
                    OUTPUTS);
    hunt_from(&search, 0, 0, 0, 1);
    cr_assert(suite.inseparable || (search.right > 0 && search.wrong == 0), "seed %u", seed);
    if (!suite.inseparable && search.most_states++ < BOUND - 1)
      hunt_from(&search, 0, 0, 0, 1);
    past_the_bound += !suite.inseparable && search.wrong > 0;
    arena_release(&arena);
  }
  cr_assert(by_s_method[false] > SEEDS / 4 && by_s_method[true] > SEEDS / 20);
  cr_assert_gt(past_the_bound, 0);
}
