#include "engine/twins/twin_outputs.h"

#include <stdlib.h>

#include "base/names.h"
#include "engine/diagrams/ties.h"

enum { FEW_TRANSITIONS = 8, STEPS_PER_TRANSITION = 40 };

static int by_output_target_and_pair(const void *left, const void *right) {
  int order = transitions_by_output_and_target(left, right);
  uint32_t one = ((const Transition *)left)->pair;
  uint32_t other = ((const Transition *)right)->pair;
  return order ? order : (one > other) - (one < other);
}

static void match_outputs(KeyMap *twins, const Machine *machine, const bool *tied, uint32_t input,
                          Budget *budget) {
  Arena scratch = {0};
  ARRAY(Transition) moves = {0};
  for (uint32_t pair = input; pair < machine_start_pair(machine); pair += machine->input_count)
    for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++)
      ARRAY_PUSH(&scratch, &moves, machine->transitions[at]);
  if (!budget_spend(budget, STEPS_PER_TRANSITION * moves.count))
    moves.count = 0;
  if (moves.count)
    qsort(moves.items, moves.count, sizeof *moves.items, by_output_target_and_pair);
  Names kinds = {0};
  for (size_t first = 0, end = 0; first < moves.count; first = end) {
    uint32_t output = moves.items[first].output;
    bool any_tied = false;
    for (; end < moves.count && moves.items[end].output == output; end++) {
      any_tied |= tied[moves.items[end].pair];
      moves.items[end].output = 0;
    }
    Text givers = {(const char *)(moves.items + first), (end - first) * sizeof *moves.items};
    if (!any_tied)
      key_map_add(twins, key_of(input, output), names_add(&scratch, &kinds, givers));
  }
  arena_release(&scratch);
}

const KeyMap *twin_outputs_find(Arena *arena, const Machine *machine, Budget *budget) {
  Arena scratch = {0};
  Indices inputs = {0};
  for (uint32_t pair = 0; pair < machine_start_pair(machine); pair++)
    if (machine_degree(machine, pair) > FEW_TRANSITIONS)
      ARRAY_PUSH(&scratch, &inputs, pair % machine->input_count);
  indices_sort(&inputs);
  const bool *tied = inputs.count ? tied_pairs(&scratch, machine) : NULL;
  KeyMap twins = {.arena = arena};
  for (size_t at = 0; at < inputs.count && budget_holds(budget); at++)
    match_outputs(&twins, machine, tied, inputs.items[at], budget);
  arena_release(&scratch);
  return twins.count ? ARENA_COPY(arena, &twins, 1) : NULL;
}

static void mention(FreshOutputs *fresh, Test test, const uint32_t *outputs) {
  for (size_t step = 0; step < test.length; step++)
    if (test.inputs[step] == fresh->input)
      key_map_add(&fresh->mentioned, outputs[step], 0);
}

FreshOutputs fresh_outputs(Arena *arena, const KeyMap *twins, const Answers *answers, Test test,
                           const uint32_t *before, Budget *budget) {
  FreshOutputs fresh = {twins, test.inputs[test.length - 1], {.arena = arena}, false};
  if (!twins)
    return fresh;
  mention(&fresh, test_prefix(test, test.length - 1), before);
  uint64_t steps = 0;
  for (size_t at = 0; at < answers->count; at++) {
    for (const Answer *part = &answers->items[at]; part; part = part->also) {
      mention(&fresh, part->test, part->outputs);
      fresh.any_reject |= part->kind == ANSWER_REJECT;
      steps += part->test.length;
    }
  }
  budget_spend(budget, steps);
  return fresh;
}

uint32_t fresh_output_kind(const FreshOutputs *fresh, uint32_t output) {
  if (!fresh->twins || key_map_find(&fresh->mentioned, output) != NONE)
    return NONE;
  return key_map_find(fresh->twins, key_of(fresh->input, output));
}
