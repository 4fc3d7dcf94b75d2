// The picks that propagation has not struck out. The arena owns the tables.
#pragma once

#include "model/machine.h"

typedef struct {
  const Machine *machine;
  Indices uncertain_choices, uncertain_pairs; // Before any pick is struck. Copies share them.
  bool is_flat;                               // Picks are numbered like transitions.
  bool *live;                                 // For each pick.
  uint32_t *degree;                           // For each choice, how many of its picks are live.
} Picks;

Picks picks_all(Arena *arena, const Machine *machine);
Picks picks_copy(Arena *arena, const Picks *picks);
// log2 of the number of ways to choose.
double picks_bits(const Picks *picks);
// For each transition, whether live picks lead to it. It may borrow from the picks.
const bool *picks_live_transitions(Arena *arena, const Picks *picks);

static inline void picks_strike(Picks *picks, uint32_t pick) {
  picks->degree[picks->machine->choices.choice_of[pick]] -= picks->live[pick];
  picks->live[pick] = false;
}
