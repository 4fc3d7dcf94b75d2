// An adaptive experiment on all states at once. States that have responded alike form a group, and
// get the same next inputs, which is what harmonises their identifiers. A sequence goes on for as
// long as it can split its group, since one more step costs less than one more test.
#include "model/identifiers.h"

#include <string.h>

#include "base/key_map.h"
#include "model/compare.h"
#include "model/distances.h"
#include "model/test_tree.h"

enum { MOST_RIVALS = 16, STEPS_PER_MEMBER = 16, STEPS_PER_KEPT_INPUT = 16 };
enum { MOST_TABULATED_STATES = 2048 };

typedef struct {
  uint32_t origin, state; // Where the group's sequence started, and where it has led.
} TrackedState;

typedef struct {
  ARRAY(TrackedState) members;
  Test applied;
} Group;

typedef struct {
  Arena *arena;
  Budget *budget;
  const Machine *machine;  // With every state as a possible initial one.
  uint32_t *left, *right;  // Its candidates, which differ only in that choice.
  uint64_t searching;      // Steps spent on searches for separating sequences.
  Distances distances;     // Empty until those have cost as much as this table, which ends them.
  uint64_t *met_at, clock; // For each state, the latest step at which a crowd came to it.
  ARRAY(Group) pending;
  Tests *identifiers;
} Experiment;

// What some inputs do to a group, up to the first at which its outputs differ.
typedef struct {
  Test inputs;
  size_t parts;     // Different outputs at the last step.
  size_t survivors; // Members that have not merged with another of their part.
} Split;

static Transition last_step(const Experiment *experiment, uint32_t state, Test inputs) {
  Candidate candidate = {experiment->machine, experiment->left};
  Transition taken = {.target = state};
  for (size_t step = 0; step < inputs.length; step++)
    taken = candidate_step(candidate, taken.target, inputs.inputs[step]);
  return taken;
}

// The different states to which some inputs, with outputs that were all alike, have led a group.
typedef struct {
  uint32_t *states;
  size_t count, length;
} ReachedStates;

// Goes on along the inputs, but stops before the last one and before any that parts the crowd.
static ReachedStates advance(Arena *arena, Experiment *experiment, ReachedStates reached,
                             Test inputs) {
  const Machine *machine = experiment->machine;
  reached.states = ARENA_COPY(arena, reached.states, reached.count);
  for (; reached.length + 1 < inputs.length; reached.length++) {
    uint32_t input = inputs.inputs[reached.length];
    uint32_t output = possible_step(machine, reached.states[0], input).output;
    for (size_t at = 1; at < reached.count; at++)
      if (possible_step(machine, reached.states[at], input).output != output)
        return reached;
    budget_spend(experiment->budget, reached.count);
    size_t kept = 0;
    experiment->clock++;
    for (size_t at = 0; at < reached.count; at++) {
      uint32_t target = possible_step(machine, reached.states[at], input).target;
      if (experiment->met_at[target] != experiment->clock)
        reached.states[kept++] = target;
      experiment->met_at[target] = experiment->clock;
    }
    reached.count = kept;
  }
  return reached;
}

// The inputs must start with those that the crowd has had, and go on.
static Split try_inputs(Experiment *experiment, ReachedStates reached, Test inputs) {
  Arena scratch = {0};
  reached = advance(&scratch, experiment, reached, inputs);
  KeyMap parts = {.arena = &scratch};
  KeyMap survivors = {.arena = &scratch};
  for (size_t at = 0; at < reached.count; at++) {
    Transition taken =
        possible_step(experiment->machine, reached.states[at], inputs.inputs[reached.length]);
    key_map_add(&parts, taken.output, 0);
    key_map_add(&survivors, key_of(taken.output, taken.target), 0);
  }
  arena_release(&scratch);
  budget_spend(experiment->budget, reached.count * (1 + STEPS_PER_MEMBER));
  return (Split){test_prefix(inputs, reached.length + 1), parts.count, survivors.count};
}

// Members that merge need another sequence, so avoiding that comes first.
static Split better(Split best, Split other) {
  if (other.parts < 2)
    return best;
  if (other.survivors != best.survivors)
    return other.survivors > best.survivors ? other : best;
  if (other.parts != best.parts)
    return other.parts > best.parts ? other : best;
  return other.inputs.length < best.inputs.length ? other : best;
}

static Test separate(Arena *arena, Experiment *experiment, uint32_t one, uint32_t other) {
  const Machine *machine = experiment->machine;
  Budget *budget = experiment->budget;
  Distances *distances = &experiment->distances;
  if (!distances->lengths && machine->state_count <= MOST_TABULATED_STATES &&
      experiment->searching > distances_cost(machine))
    distances_find(experiment->arena, machine, budget, distances);
  if (distances->lengths) {
    budget_spend(budget, (uint64_t)distance_between(distances, one, other) * machine->input_count);
    return distances_separator(arena, distances, one, other);
  }
  uint32_t start = machine_start_pair(machine);
  experiment->left[start] = machine->first[start] + one;
  experiment->right[start] = machine->first[start] + other;
  uint64_t before = budget->spent;
  Test test = candidates_distinguish(arena, (Candidate){machine, experiment->left},
                                     (Candidate){machine, experiment->right}, &(Tests){0}, budget);
  experiment->searching += budget->spent - before;
  return test;
}

static Test common_prefix(Test one, Test other) {
  size_t length = 0;
  while (length < one.length && length < other.length && one.inputs[length] == other.inputs[length])
    length++;
  return test_prefix(one, length);
}

// Empty if all members are in one state, or if the budget ran out.
static Test choose_inputs(Arena *arena, Experiment *experiment, const Group *group) {
  ReachedStates reached = {ARENA_NEW(arena, uint32_t, group->members.count), group->members.count,
                           0};
  for (size_t at = 0; at < reached.count; at++)
    reached.states[at] = group->members.items[at].state;
  Test separators[MOST_RIVALS];
  size_t count = 0;
  Test shared = {0};
  for (size_t at = 1; at < reached.count && count < MOST_RIVALS; at++) {
    if (reached.states[at] == reached.states[at - 1])
      continue;
    Test separator = separate(arena, experiment, reached.states[at - 1], reached.states[at]);
    if (separator.length == 0)
      return separator;
    shared = count == 0 ? separator : common_prefix(shared, separator);
    separators[count++] = separator;
  }
  ReachedStates ahead =
      advance(arena, experiment, reached, shared); // In a counter, that is most of the way.
  Split best = {0};
  for (size_t at = 0; at < count; at++)
    best = better(best, try_inputs(experiment, ahead, separators[at]));
  for (uint32_t input = 0; best.parts > 0 && input < experiment->machine->input_count &&
                           budget_holds(experiment->budget);
       input++)
    best = better(best, try_inputs(experiment, reached,
                                   (Test){.inputs = ARENA_COPY(arena, &input, 1), .length = 1}));
  return best.inputs;
}

static void split_group(Arena *scratch, Experiment *experiment, const Group *group, Test inputs) {
  size_t before = group->applied.length;
  size_t length = before + inputs.length;
  uint32_t *applied = ARENA_NEW(experiment->arena, uint32_t, length);
  if (before > 0)
    memcpy(applied, group->applied.inputs, before * sizeof *applied);
  memcpy(applied + before, inputs.inputs, inputs.length * sizeof *applied);
  budget_spend(experiment->budget, length * STEPS_PER_KEPT_INPUT);
  KeyMap parts = {.arena = scratch};
  for (size_t at = 0; at < group->members.count; at++) {
    TrackedState member = group->members.items[at];
    Transition taken = last_step(experiment, member.state, inputs);
    uint32_t part = key_map_add(&parts, taken.output, (uint32_t)experiment->pending.count);
    if (part == experiment->pending.count)
      ARRAY_PUSH(experiment->arena, &experiment->pending, (Group){.applied = {applied, length}});
    ARRAY_PUSH(experiment->arena, &experiment->pending.items[part].members,
               (TrackedState){member.origin, taken.target});
  }
}

// Keeps the sequence, and starts another for members that are not yet told apart.
static void end_sequence(Experiment *experiment, Group group) {
  for (size_t at = 0; at < group.members.count; at++) {
    TrackedState *member = &group.members.items[at];
    ARRAY_PUSH(experiment->arena, &experiment->identifiers[member->origin], group.applied);
    member->state = member->origin;
  }
  group.applied = (Test){0};
  if (group.members.count > 1)
    ARRAY_PUSH(experiment->arena, &experiment->pending, group);
}

static Machine starting_anywhere(Arena *arena, const Machine *machine) {
  MachineDraft draft = {arena, machine->state_count, machine->input_count, {0}};
  for (uint32_t state = 0; state < machine->state_count; state++) {
    machine_draft_add_initial(&draft, state);
    for (uint32_t input = 0; input < machine->input_count; input++) {
      Transition taken = candidate_step((Candidate){machine, machine->first}, state, input);
      machine_draft_add(&draft, state, input, taken.output, taken.target);
    }
  }
  return machine_build(arena, &draft, 0, NULL);
}

Tests *machine_identifiers(Arena *arena, const Machine *machine, Budget *budget) {
  Machine anywhere = starting_anywhere(arena, machine);
  Experiment experiment = {.arena = arena,
                           .budget = budget,
                           .machine = &anywhere,
                           .left = ARENA_COPY(arena, anywhere.first, anywhere.pair_count),
                           .right = ARENA_COPY(arena, anywhere.first, anywhere.pair_count),
                           .met_at = ARENA_NEW(arena, uint64_t, machine->state_count),
                           .identifiers = ARENA_NEW(arena, Tests, machine->state_count)};
  Group all = {0};
  for (uint32_t state = 0; state < machine->state_count; state++)
    ARRAY_PUSH(arena, &all.members, (TrackedState){state, state});
  ARRAY_PUSH(arena, &experiment.pending, all);
  while (experiment.pending.count > 0 && budget_holds(budget)) {
    Group group = experiment.pending.items[--experiment.pending.count];
    Arena scratch = {0};
    Test inputs = choose_inputs(&scratch, &experiment, &group);
    if (inputs.length > 0)
      split_group(&scratch, &experiment, &group, inputs);
    else
      end_sequence(&experiment, group);
    arena_release(&scratch);
  }
  return budget_holds(budget) ? experiment.identifiers : NULL;
}
