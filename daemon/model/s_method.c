// The argument for completeness is in docs/algorithms.md.
#include "model/s_method.h"

#include "model/splitting.h"

// No taste suits every machine, so small ones get several attempts.
enum { STEPS_FOR_ATTEMPTS = 20000000 };
static const SplitTuning TUNINGS[] = {{2, 4, 8}, {8, 4, 16}, {8, 16, 32}, {8, 8, 16}};

typedef struct {
  Convergence known;
  const Distances *distances;
  SplitTuning tuning;
  uint32_t extra_states;
  Indices way; // The classes on the way from the transition that is being verified.
  Indices rivals;
} Attempt;

// Tells the class from the homes of the first `homes` states, and from the classes on the way.
static void identify(Attempt *attempt, uint32_t class, size_t homes) {
  Convergence *known = &attempt->known;
  attempt->rivals.count = 0;
  for (size_t at = 0; at < homes; at++)
    ARRAY_PUSH(known->arena, &attempt->rivals, known->states->items[at]);
  for (size_t at = 0; at < attempt->way.count; at++)
    if (!class_is_home(known, attempt->way.items[at]))
      ARRAY_PUSH(known->arena, &attempt->rivals, attempt->way.items[at]);
  split_from_rivals(known, attempt->distances, attempt->tuning, class, &attempt->rivals);
}

static uint32_t take_step(Attempt *attempt, uint32_t class, uint32_t input) {
  return convergence_extend(&attempt->known, class, (Test){.inputs = &input, .length = 1});
}

// Identifies two classes of one state, and those after each way on of up to `depth` inputs. The
// farthest come first, since their tests often identify the nearer ones too.
// NOLINTNEXTLINE(misc-no-recursion): no deeper than the extra states.
static void explore(Attempt *attempt, uint32_t one, uint32_t other, uint32_t depth) {
  Convergence *known = &attempt->known;
  ARRAY_PUSH(known->arena, &attempt->way, one);
  ARRAY_PUSH(known->arena, &attempt->way, other);
  for (uint32_t input = 0;
       depth > 0 && input < known->machine->input_count && budget_holds(known->budget); input++) {
    if (possible_step(known->machine, class_state(known, one), input).target == NONE)
      continue;
    uint32_t next = take_step(attempt, one, input);
    explore(attempt, next, take_step(attempt, other, input), depth - 1);
  }
  attempt->way.count -= 2;
  if (!class_is_home(known, one))
    identify(attempt, one, known->states->count);
  if (!class_is_home(known, other))
    identify(attempt, other, known->states->count);
}

// The pair of the next transition to verify, or NONE. Those that tests already take come first,
// since merging them lets other tests go on from there. Then the cheapest to get to.
static uint32_t next_unverified(Convergence *known) {
  const Machine *machine = known->machine;
  uint32_t best = NONE;
  uint64_t least = UINT64_MAX;
  for (size_t at = 0; at < known->states->count; at++) {
    uint32_t state = known->states->items[at];
    uint32_t cost = class_cost(known, state);
    for (uint32_t input = 0; input < machine->input_count; input++) {
      uint32_t next = class_after(known, state, input);
      if (class_is_home(known, next))
        continue;
      uint64_t rank = next == NONE ? (uint64_t)NONE + cost : class_cost_after(known, next, cost);
      if (rank < least && possible_step(machine, state, input).target != NONE) {
        least = rank;
        best = machine_pair(machine, state, input);
      }
    }
  }
  budget_spend(known->budget, known->states->count * machine->input_count);
  return best;
}

static bool verify_all(Attempt *attempt) {
  Convergence *known = &attempt->known;
  for (size_t at = 1; at < known->states->count && budget_holds(known->budget); at++)
    identify(attempt, known->states->items[at], at);
  for (uint32_t pair = next_unverified(known); pair != NONE && budget_holds(known->budget);
       pair = next_unverified(known)) {
    uint32_t state = pair / known->machine->input_count;
    uint32_t input = pair % known->machine->input_count;
    uint32_t class = take_step(attempt, state, input);
    explore(attempt, class, class_state(known, class), attempt->extra_states);
    convergence_merge(known, state, input);
  }
  return budget_holds(known->budget);
}

// An estimate, which saves starting what cannot be finished: each way after each transition is
// compared with every state, over every input or along a separating sequence.
static bool is_affordable(const Machine *machine, const Indices *states, uint32_t extra_states,
                          uint32_t longest, const Budget *budget) {
  uint64_t possible = 0;
  for (size_t at = 0; at < states->count; at++)
    for (uint32_t input = 0; input < machine->input_count; input++)
      possible += possible_step(machine, states->items[at], input).target != NONE;
  if (possible == 0)
    return true;
  uint64_t steps = possible * states->count * (possible / states->count + longest);
  for (uint32_t depth = 0; depth < extra_states && steps <= budget_left(budget); depth++)
    steps = steps * possible / states->count;
  return steps <= budget_left(budget);
}

bool s_method_build(Arena *arena, const Machine *machine, const Indices *states,
                    uint32_t extra_states, Budget *budget, TestTree *tree) {
  Arena scratch = {0};
  Distances distances = {0};
  uint64_t before = budget->spent;
  bool built = false;
  bool may_try = is_affordable(machine, states, extra_states, 0, budget) &&
                 distances_find(&scratch, machine, budget, &distances) &&
                 is_affordable(machine, states, extra_states, distances.longest, budget);
  for (size_t at = 0; may_try && at < LENGTH_OF(TUNINGS); at++) {
    Arena room = {0};
    Attempt attempt = {.known = convergence_start(&room, machine, states, budget),
                       .distances = &distances,
                       .tuning = TUNINGS[at],
                       .extra_states = extra_states};
    const TestTree *made = &attempt.known.tree;
    if (verify_all(&attempt) && (!built || tree_size(made) < tree_size(tree))) {
      *tree = *made;
      tree->arena = arena;
      tree->nodes.items = ARENA_COPY(arena, made->nodes.items, made->nodes.count);
      tree->nodes.capacity = made->nodes.count;
      built = true;
    }
    arena_release(&room);
    may_try = budget_holds(budget) && budget->spent - before < STEPS_FOR_ATTEMPTS;
  }
  arena_release(&scratch);
  return built;
}
