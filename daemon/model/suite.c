#include "model/suite.h"

#include "model/identifiers.h"
#include "model/minimise.h"
#include "model/separators.h"

enum { ROOT = 0, STEPS_PER_NODE = 16 };

// Children are listed by falling input, so adding them in order takes no search.
struct SuiteNode {
  uint32_t parent, input, depth;
  uint32_t child, sibling; // ROOT for none.
};

typedef struct {
  Arena *arena;
  Budget *budget;
  Suite *suite;
  const Tests *identifiers;
  uint32_t most_steps;
} Builder;

static bool may_go_on(const Builder *builder) {
  return builder->suite->step_count <= builder->most_steps && budget_holds(builder->budget);
}

static uint32_t add_step(Builder *builder, uint32_t parent, uint32_t input) {
  Suite *suite = builder->suite;
  ARRAY_RESERVE(builder->arena, &suite->nodes, 1);
  SuiteNode *nodes = suite->nodes.items;
  uint32_t *link = &nodes[parent].child;
  uint64_t steps = STEPS_PER_NODE;
  for (; *link != ROOT && nodes[*link].input > input; steps++)
    link = &nodes[*link].sibling;
  budget_spend(builder->budget, steps);
  if (*link != ROOT && nodes[*link].input == input)
    return *link;
  uint32_t depth = nodes[parent].depth + 1;
  suite->step_count += nodes[parent].child == ROOT ? 1 : depth; // A longer test, or a new one.
  nodes[suite->nodes.count] = (SuiteNode){parent, input, depth, ROOT, *link};
  *link = (uint32_t)suite->nodes.count++;
  return *link;
}

// NONE if the step cannot happen.
static uint32_t target_of(const Machine *machine, uint32_t state, uint32_t input) {
  Transition taken = candidate_step((Candidate){machine, machine->first}, state, input);
  return taken.output == machine->never ? NONE : taken.target;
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
  ARRAY_PUSH(builder->arena, &suite->nodes, (SuiteNode){0});
  access[0] = ROOT;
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

SuiteOutcome suite_build(Arena *arena, Candidate oracle, uint32_t extra_states, uint32_t most_steps,
                         Budget *budget, Suite *suite) {
  *suite = (Suite){.extra_states = extra_states};
  if (!candidate_minimise(arena, oracle, budget, &suite->minimal))
    return SUITE_UNDECIDED;
  suite->minimal.never = oracle.machine->never;
  find_states(arena, suite);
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
  if (!may_go_on(&builder))
    return suite->step_count > most_steps ? SUITE_TOO_LARGE : SUITE_UNDECIDED;
  for (uint32_t node = ROOT + 1; node < suite->nodes.count; node++)
    if (suite->nodes.items[node].child == ROOT)
      ARRAY_PUSH(arena, &suite->leaves, node);
  return SUITE_BUILT;
}

Answer suite_test(Arena *arena, const Suite *suite, size_t index) {
  const SuiteNode *node = &suite->nodes.items[suite->leaves.items[index]];
  uint32_t *inputs = ARENA_NEW(arena, uint32_t, node->depth);
  Test test = {.inputs = inputs, .length = node->depth};
  for (; node->depth > 0; node = &suite->nodes.items[node->parent])
    inputs[node->depth - 1] = node->input;
  Candidate oracle = {&suite->minimal, suite->minimal.first};
  return answer_of(VERDICT_EXPECT, test, candidate_run(arena, oracle, test));
}
