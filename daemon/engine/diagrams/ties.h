// Finds the tied pairs, whose transitions cannot be chosen without regard to anything else.
#pragma once

#include "model/machine.h"

// For each pair. One that is not tied is certain, or has a choice of its own: no doubt, asked by no
// other pair, and with a pick for each transition, in order.
bool *tied_pairs(Arena *arena, const Machine *machine);
bool has_tied_pair(const Machine *machine);
// Whether the pair asks one choice, with a pick for each of its transitions, in order.
bool selects_by_rank(const Machine *machine, uint32_t pair);

// For an uncertain pair that is not tied.
static inline uint32_t own_choice(const Machine *machine, uint32_t pair) {
  return machine->choices.forks[machine->selectors[pair].first].choice;
}

// The pick for a transition of such a pair.
static inline uint32_t own_pick(const Machine *machine, uint32_t transition) {
  uint32_t pair = machine->transitions[transition].pair;
  return machine->choices.first_pick[own_choice(machine, pair)] + transition - machine->first[pair];
}
