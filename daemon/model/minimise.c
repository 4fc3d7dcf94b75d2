#include "model/minimise.h"

#include "base/key_map.h"

enum { STEPS_PER_STATE = 10 };

// Parts the states of a block that have different labels. Returns the number of blocks.
static size_t split_blocks(uint32_t *blocks, const uint32_t *labels, uint32_t state_count) {
  Arena scratch = {0};
  KeyMap firsts = {.arena = &scratch};
  for (uint32_t state = 0; state < state_count; state++)
    blocks[state] = key_map_add(&firsts, key_of(blocks[state], labels[state]), state);
  arena_release(&scratch);
  return firsts.count;
}

// Moore's refinement: by outputs first, and then by the blocks of targets until none splits.
uint32_t *candidate_first_equivalents(Arena *arena, Candidate candidate, Budget *budget) {
  const Machine *machine = candidate.machine;
  uint32_t *blocks = ARENA_NEW(arena, uint32_t, machine->state_count);
  uint32_t *labels = ARENA_NEW(arena, uint32_t, machine->state_count);
  for (size_t before = 0, count = 1; count != before && count < machine->state_count;) {
    before = count;
    for (uint32_t at = 0; at < 2 * machine->input_count; at++) {
      for (uint32_t state = 0; state < machine->state_count; state++) {
        Transition taken = candidate_step(candidate, state, at % machine->input_count);
        labels[state] = at < machine->input_count ? taken.output : blocks[taken.target];
      }
      count = split_blocks(blocks, labels, machine->state_count);
      if (!budget_spend(budget, (uint64_t)STEPS_PER_STATE * machine->state_count))
        return NULL;
    }
  }
  return blocks;
}

bool candidate_minimise(Arena *arena, Candidate candidate, Budget *budget, Machine *minimal) {
  const uint32_t *firsts = candidate_first_equivalents(arena, candidate, budget);
  if (!firsts)
    return false;
  uint32_t *numbers = indices_unset(arena, candidate.machine->state_count);
  Indices met = {0};
  ARRAY_PUSH(arena, &met, firsts[candidate_initial(candidate, 0)]);
  numbers[met.items[0]] = 0;
  MachineDraft draft = {arena, 0, candidate.machine->input_count, {0}};
  for (size_t at = 0; at < met.count; at++)
    for (uint32_t input = 0; input < draft.input_count; input++) {
      Transition taken = candidate_step(candidate, met.items[at], input);
      uint32_t target = firsts[taken.target];
      if (numbers[target] == NONE) {
        numbers[target] = (uint32_t)met.count;
        ARRAY_PUSH(arena, &met, target);
      }
      machine_draft_add(&draft, (uint32_t)at, input, taken.output, numbers[target]);
    }
  draft.state_count = (uint32_t)met.count;
  *minimal = machine_build(arena, &draft, 0, NULL);
  return true;
}
