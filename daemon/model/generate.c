#include "model/generate.h"

#include "base/key_map.h"

Machine machine_random(Arena *arena, uint32_t state_count, uint32_t input_count,
                       uint32_t output_count, Random *random) {
  Arena scratch = {0};
  MachineDraft draft = {.arena = &scratch, .state_count = state_count, .input_count = input_count};
  Indices unused = {0}; // Pairs of earlier states that are not yet the way to a later one.
  ARRAY_RESERVE(&scratch, &unused, (size_t)state_count * input_count);
  ARRAY_RESERVE(&scratch, &draft.added, (size_t)state_count * input_count);
  for (uint32_t state = 0; state < state_count; state++) {
    if (state > 0) {
      uint32_t *pair = &unused.items[random_below(random, (uint32_t)unused.count)];
      draft.added.items[*pair].target = state;
      *pair = unused.items[--unused.count];
    }
    for (uint32_t input = 0; input < input_count; input++) {
      uint32_t output = random_below(random, output_count);
      machine_draft_add(&draft, state, input, output, random_below(random, state_count));
      ARRAY_PUSH(&scratch, &unused, state * input_count + input);
    }
  }
  Machine machine = machine_build(arena, &draft, 0, NULL);
  arena_release(&scratch);
  return machine;
}

// A first transition whose output or target lies beyond those to draw from may also keep it.
static uint32_t outputs_to_draw(const Widening *widening, Transition first) {
  return widening->changes_output
             ? widening->output_count + (first.output >= widening->output_count)
             : 1;
}

static uint32_t targets_to_draw(const Machine *machine, const Widening *widening,
                                Transition first) {
  return widening->changes_target ? machine->state_count + (first.target >= machine->state_count)
                                  : 1;
}

static bool can_be_drawn(const Machine *machine, const Widening *widening, Transition first,
                         Transition move) {
  return (move.output == first.output ||
          (widening->changes_output && move.output < widening->output_count)) &&
         (move.target == first.target ||
          (widening->changes_target && move.target < machine->state_count));
}

uint64_t machine_widest_degree(const Machine *machine, const Widening *widening, uint32_t pair) {
  Transition first = machine->transitions[machine->first[pair]];
  uint64_t degree =
      (uint64_t)outputs_to_draw(widening, first) * targets_to_draw(machine, widening, first);
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++)
    degree += !can_be_drawn(machine, widening, first, machine->transitions[at]);
  return degree;
}

static uint32_t widened_degree(const Machine *machine, const Widening *widening, uint32_t pair) {
  uint32_t degree = machine_degree(machine, pair);
  if (pair == machine_start_pair(machine) || (widening->pairs && !widening->pairs[pair]))
    return degree;
  uint64_t possible = machine_widest_degree(machine, widening, pair);
  uint32_t wanted = widening->degree < possible ? widening->degree : (uint32_t)possible;
  return wanted > degree ? wanted : degree;
}

uint64_t machine_widened_size(const Machine *machine, const Widening *widening) {
  uint64_t size = 0;
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    size += widened_degree(machine, widening, pair);
  return size;
}

static Transition draw_variant(const Machine *machine, const Widening *widening, Transition first,
                               Random *random) {
  Transition move = first;
  if (widening->changes_output) {
    uint32_t output = random_below(random, outputs_to_draw(widening, first));
    move.output = output < widening->output_count ? output : first.output;
  }
  if (widening->changes_target) {
    uint32_t target = random_below(random, targets_to_draw(machine, widening, first));
    move.target = target < machine->state_count ? target : first.target;
  }
  return move;
}

static void widen_pair(MachineDraft *draft, const Machine *machine, const Widening *widening,
                       uint32_t pair, Random *random) {
  Arena scratch = {0};
  KeyMap present = {.arena = &scratch};
  ARRAY(Transition) moves = {0};
  const Transition *own = &machine->transitions[machine->first[pair]];
  uint32_t degree = widened_degree(machine, widening, pair);
  while (moves.count < degree) {
    Transition move = moves.count < machine_degree(machine, pair)
                          ? own[moves.count]
                          : draw_variant(machine, widening, own[0], random);
    if (key_map_add(&present, key_of(move.output, move.target), (uint32_t)moves.count) ==
        moves.count)
      ARRAY_PUSH(&scratch, &moves, move);
  }
  uint32_t *order = ARENA_NEW(&scratch, uint32_t, degree);
  for (uint32_t at = 0; at < degree; at++)
    order[at] = at;
  if (degree > machine_degree(machine, pair))
    random_shuffle(random, order, degree);
  for (uint32_t at = 0; at < degree; at++)
    ARRAY_PUSH(draft->arena, &draft->added, moves.items[order[at]]);
  arena_release(&scratch);
}

Machine machine_widen(Arena *arena, const Machine *machine, const Widening *widening,
                      Random *random) {
  Arena scratch = {0};
  MachineDraft draft = {
      .arena = &scratch, .state_count = machine->state_count, .input_count = machine->input_count};
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    widen_pair(&draft, machine, widening, pair, random);
  Machine widened = machine_build(arena, &draft, 0, NULL);
  arena_release(&scratch);
  return widened;
}
