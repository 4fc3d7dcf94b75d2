// Random machines, and uncertain machines made by adding wrong transitions to a true one.
#pragma once

#include "base/random.h"
#include "model/machine.h"

// Complete and deterministic, with every state reachable from state 0.
Machine machine_random(Arena *arena, uint32_t state_count, uint32_t input_count,
                       uint32_t output_count, Random *random);

typedef struct {
  uint32_t degree;       // How many transitions a pair should have, if that many can be made.
  uint32_t output_count; // New outputs are drawn from those below this.
  // What a new transition may change in its pair's first one.
  bool changes_output, changes_target;
  const bool *pairs; // Borrowed: which pairs to widen. NULL means all but the start pair.
} Widening;

// How many transitions the pair has once it has every new one that it can.
uint64_t machine_widest_degree(const Machine *machine, const Widening *widening, uint32_t pair);
// How many transitions the widened machine will have at most. Check it before widening.
uint64_t machine_widened_size(const Machine *machine, const Widening *widening);
// Keeps every transition, and shuffles each widened pair so that its order gives nothing away.
Machine machine_widen(Arena *arena, const Machine *machine, const Widening *widening,
                      Random *random);
