// A breadth-first walk backwards from the couples of states that one step tells apart.
#include "model/distances.h"

#include "model/test_tree.h"

enum { STEPS_PER_COUPLE = 24 };

typedef struct {
  uint32_t one, other;
} Couple;

typedef struct {
  Arena scratch;
  Distances *distances;
  ARRAY(Couple) queue;
  // The states that an input takes to a target, as lists: by the target's pair, then the source's.
  uint32_t *first_source, *next_source;
} DistanceWalk;

static void meet(DistanceWalk *walk, Couple couple, uint32_t length) {
  Distances *distances = walk->distances;
  size_t count = distances->machine->state_count;
  if (distance_between(distances, couple.one, couple.other) > 0)
    return;
  distances->lengths[couple.one * count + couple.other] = length;
  distances->lengths[couple.other * count + couple.one] = length;
  distances->longest = length;
  ARRAY_PUSH(&walk->scratch, &walk->queue, couple);
}

// Whether the input starts a sequence of this length that tells the two apart.
static bool starts_separator(const Distances *distances, Couple couple, uint32_t input,
                             uint32_t length) {
  Transition one = possible_step(distances->machine, couple.one, input);
  Transition other = possible_step(distances->machine, couple.other, input);
  if (one.target == NONE || other.target == NONE)
    return false;
  return length == 1 ? one.output != other.output
                     : distance_between(distances, one.target, other.target) == length - 1;
}

static void list_sources(DistanceWalk *walk, const Machine *machine) {
  walk->first_source = indices_unset(&walk->scratch, machine->pair_count);
  walk->next_source = indices_unset(&walk->scratch, machine->pair_count);
  for (uint32_t state = 0; state < machine->state_count; state++)
    for (uint32_t input = 0; input < machine->input_count; input++) {
      uint32_t target = possible_step(machine, state, input).target;
      if (target == NONE)
        continue;
      uint32_t *first = &walk->first_source[machine_pair(machine, target, input)];
      walk->next_source[machine_pair(machine, state, input)] = *first;
      *first = state;
    }
}

static void meet_sources(DistanceWalk *walk, Couple couple, uint32_t input) {
  const Machine *machine = walk->distances->machine;
  uint32_t length = distance_between(walk->distances, couple.one, couple.other) + 1;
  for (uint32_t one = walk->first_source[machine_pair(machine, couple.one, input)]; one != NONE;
       one = walk->next_source[machine_pair(machine, one, input)])
    for (uint32_t other = walk->first_source[machine_pair(machine, couple.other, input)];
         other != NONE; other = walk->next_source[machine_pair(machine, other, input)])
      meet(walk, (Couple){one, other}, length);
}

uint64_t distances_cost(const Machine *machine) {
  return (uint64_t)machine->state_count * machine->state_count *
         (STEPS_PER_COUPLE + machine->input_count);
}

bool distances_find(Arena *arena, const Machine *machine, Budget *budget, Distances *distances) {
  uint64_t couples = (uint64_t)machine->state_count * machine->state_count;
  if (!budget_spend(budget, distances_cost(machine)))
    return false;
  *distances = (Distances){machine, ARENA_NEW(arena, uint32_t, couples), 0};
  DistanceWalk walk = {.distances = distances};
  list_sources(&walk, machine);
  for (uint32_t one = 0; one < machine->state_count; one++)
    for (uint32_t other = 0; other < one; other++)
      for (uint32_t input = 0; input < machine->input_count; input++)
        if (starts_separator(distances, (Couple){one, other}, input, 1)) {
          meet(&walk, (Couple){one, other}, 1);
          break;
        }
  for (size_t at = 0; at < walk.queue.count; at++)
    for (uint32_t input = 0; input < machine->input_count; input++)
      meet_sources(&walk, walk.queue.items[at], input);
  arena_release(&walk.scratch);
  return true;
}

Test distances_separator(Arena *arena, const Distances *distances, uint32_t one, uint32_t other) {
  uint32_t length = distance_between(distances, one, other);
  uint32_t *inputs = ARENA_NEW(arena, uint32_t, length);
  for (uint32_t at = 0; at < length; at++) {
    while (!starts_separator(distances, (Couple){one, other}, inputs[at], length - at))
      inputs[at]++;
    one = possible_step(distances->machine, one, inputs[at]).target;
    other = possible_step(distances->machine, other, inputs[at]).target;
  }
  return (Test){.inputs = inputs, .length = length};
}
