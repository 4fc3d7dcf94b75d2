// Finds interchangeable states. States are twins if the same transitions enter them and the same
// leave them, as with `?`, and none of those is tied. No answer names a state, so renaming twins
// turns a candidate into an equivalent one.
#pragma once

#include "base/budget.h"
#include "model/machine.h"

typedef struct {
  uint32_t eldest; // The first of its twins, which may be itself.
  uint32_t elder;  // The nearest twin before it, or NONE.
  uint32_t rank;   // How many twins come before it.
  uint32_t count;  // Of it and its twins.
} Twin;

// The arena owns the tables.
typedef struct {
  const Twin *states;
  uint32_t most; // The largest count.
  // The numbers of each pair's transitions, by output and then target.
  const uint32_t *sorted;
  bool any_tied; // Some pair of the machine is tied.
} Twins;

// NULL if no two states are twins. If the budget runs out it may miss some.
const Twins *twins_find(Arena *arena, const Machine *machine, Budget *budget);
