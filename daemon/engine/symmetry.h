// Symmetry breaking. States are twins if the same transitions enter them and the same leave them,
// as with `?`, and none of those is tied. No answer names a state, so renaming twins turns a
// candidate into an equivalent one.
#pragma once

#include "engine/encode.h"

// The arena owns the tables.
typedef struct {
  uint32_t *elder;   // For each state, the nearest twin before it, or NONE.
  bool *has_younger; // For each state.
  bool *enters;      // For each pick, whether it leads to a twin that has an elder.
  bool any;
} Twins;

// If the budget runs out it may miss some.
Twins twins_find(Arena *arena, const Machine *machine, Budget *budget);
// Whether a live pick of one of the choices leads to a twin.
bool twins_entered_by(const Twins *twins, const Picks *picks, const Indices *choices);

// Adds clauses that keep at least one renaming of every candidate, and few more. They suit only a
// search for a behaviour, and not one for a transition or a count. If there are twins, it encodes
// the choice of every pair that is not tied, at least. False if the budget ran out first.
bool encode_twins_in_order(Encoder *encoder, const Twins *twins, Budget *budget);
