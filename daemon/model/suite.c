#include "model/suite.h"

#include "model/identifiers.h"
#include "model/minimise.h"
#include "model/s_method.h"
#include "model/separators.h"

// The most that the S-method may take, so that a large model does not wait long for HSI's suite.
enum { S_METHOD_MOST_STEPS = 300000000 };

typedef struct {
  Arena *arena;
  Budget *budget;
  Suite *suite;
  const Tests *identifiers;
  uint32_t most_steps;
} Builder;

static bool may_go_on(const Builder *builder) {
  return builder->suite->tree.step_count <= builder->most_steps && budget_holds(builder->budget);
}

static uint32_t add_step(Builder *builder, uint32_t parent, uint32_t input) {
  return tree_step(&builder->suite->tree, parent, input, builder->budget);
}

static uint32_t target_of(const Machine *machine, uint32_t state, uint32_t input) {
  return possible_step(machine, state, input).target;
}

static void find_states(Arena *arena, Suite *suite) {
  const Machine *machine = &suite->minimal;
  bool *met = ARENA_NEW(arena, bool, machine->state_count);
  met[0] = true;
  ARRAY_PUSH(arena, &suite->states, 0);
  for (size_t at = 0; at < suite->states.count; at++)
    for (uint32_t input = 0; input < machine->input_count; input++) {
      uint32_t target = target_of(machine, suite->states.items[at], input);
      suite->partial |= target == NONE;
      if (target != NONE && !met[target]) {
        met[target] = true;
        ARRAY_PUSH(arena, &suite->states, target);
      }
    }
}

// Identifies the state at the node, and at the end of every way on of up to `depth` inputs.
// NOLINTNEXTLINE(misc-no-recursion): no deeper than SUITE_MOST_EXTRA_STATES.
static void explore(Builder *builder, uint32_t node, uint32_t state, uint32_t depth) {
  const Machine *machine = &builder->suite->minimal;
  for (uint32_t input = 0; depth > 0 && input < machine->input_count && may_go_on(builder); input++)
    if (target_of(machine, state, input) != NONE)
      explore(builder, add_step(builder, node, input), target_of(machine, state, input), depth - 1);
  const Tests *sequences = &builder->identifiers[state];
  for (size_t at = 0; at < sequences->count && may_go_on(builder); at++) {
    uint32_t end = node;
    for (size_t step = 0; step < sequences->items[at].length; step++)
      end = add_step(builder, end, sequences->items[at].inputs[step]);
  }
}

// Reaches each state by a shortest way, and explores behind each transition that is on none.
static void cover(Builder *builder) {
  Suite *suite = builder->suite;
  const Machine *machine = &suite->minimal;
  uint32_t *access = indices_unset(builder->arena, machine->state_count);
  suite->tree = tree_start(builder->arena);
  access[0] = TREE_ROOT;
  for (size_t at = 0; at < suite->states.count && may_go_on(builder); at++) {
    uint32_t state = suite->states.items[at];
    for (uint32_t input = 0; input < machine->input_count && may_go_on(builder); input++) {
      uint32_t target = target_of(machine, state, input);
      if (target == NONE)
        continue;
      uint32_t node = add_step(builder, access[state], input);
      if (access[target] == NONE)
        access[target] = node;
      else
        explore(builder, node, target, suite->extra_states);
    }
    explore(builder, access[state], state, 0);
  }
}

// Counts only the ways that `cover` explores, each of which starts a test of its own.
static bool is_surely_too_large(const Suite *suite, uint32_t most_steps) {
  const Machine *machine = &suite->minimal;
  uint64_t ways = machine_start_pair(machine) - (machine->state_count - 1);
  uint64_t steps = ways * (suite->extra_states + 1);
  for (uint32_t depth = 0; depth < suite->extra_states && steps <= most_steps; depth++)
    steps *= machine->input_count;
  return steps > most_steps;
}

static SuiteOutcome build_by_hsi(Arena *arena, uint32_t most_steps, Budget *budget, Suite *suite) {
  if (!suite->partial && is_surely_too_large(suite, most_steps))
    return SUITE_TOO_LARGE;
  Tests *identifiers = machine_identifiers(arena, &suite->minimal, budget);
  if (!identifiers)
    return SUITE_UNDECIDED;
  if (suite->partial)
    suite->inseparable =
        identifiers_keep_possible(arena, &suite->minimal, &suite->states, identifiers, budget);
  Builder builder = {arena, budget, suite, identifiers, most_steps};
  cover(&builder);
  if (suite->tree.step_count > most_steps)
    return SUITE_TOO_LARGE;
  return budget_holds(budget) ? SUITE_BUILT : SUITE_UNDECIDED;
}

// Puts the S-method's tests in place of HSI's, which had this outcome, or else says why not.
static Fallback improve(Arena *arena, SuiteOutcome outcome, uint32_t most_steps, Budget *budget,
                        Suite *suite) {
  if (suite->inseparable)
    return FALLBACK_INSEPARABLE;
  TestTree tree = {0};
  uint64_t limit = budget_narrow(budget, S_METHOD_MOST_STEPS);
  bool built =
      s_method_build(arena, &suite->minimal, &suite->states, suite->extra_states, budget, &tree);
  budget_restore(budget, limit);
  if (!built)
    return FALLBACK_COSTLY;
  if (tree.step_count > most_steps ||
      (outcome == SUITE_BUILT && tree_size(&suite->tree) < tree_size(&tree)))
    return FALLBACK_SMALLER;
  suite->tree = tree;
  suite->method = SUITE_METHOD_S;
  return FALLBACK_NONE;
}

SuiteOutcome suite_build(Arena *arena, Candidate oracle, SuiteMethod method, uint32_t extra_states,
                         uint32_t most_steps, Budget *budget, Suite *suite) {
  *suite = (Suite){.extra_states = extra_states, .method = SUITE_METHOD_HSI};
  if (!candidate_minimise(arena, oracle, budget, &suite->minimal))
    return SUITE_UNDECIDED;
  suite->minimal.never = oracle.machine->never;
  find_states(arena, suite);
  // HSI is quick, so it goes first, and its suite is there if the S-method does not finish.
  SuiteOutcome outcome = build_by_hsi(arena, most_steps, budget, suite);
  if (method == SUITE_METHOD_S && outcome != SUITE_UNDECIDED)
    suite->fallback = improve(arena, outcome, most_steps, budget, suite);
  if (watch_cancelled(budget->watch))
    return SUITE_UNDECIDED;
  if (suite->method == SUITE_METHOD_HSI && outcome != SUITE_BUILT)
    return outcome;
  for (uint32_t node = TREE_ROOT + 1; node < suite->tree.nodes.count; node++)
    if (tree_is_leaf(&suite->tree, node))
      ARRAY_PUSH(arena, &suite->leaves, node);
  return SUITE_BUILT;
}

Answer suite_test(Arena *arena, const Suite *suite, size_t index) {
  Test test = tree_test(arena, &suite->tree, suite->leaves.items[index]);
  Candidate oracle = {&suite->minimal, suite->minimal.first};
  return answer_of(ANSWER_EXPECT, test, candidate_run(arena, oracle, test));
}
