// Harmonised state identifiers: for each state, a few input sequences that tell it from the rest.
#pragma once

#include "base/budget.h"
#include "model/candidate.h"

// The sequences of each state. For any two states, some sequence that they respond to differently
// is a prefix of one in each list. `machine` must come from candidate_minimise. The arena owns the
// result, which is NULL if the budget ran out.
Tests *machine_identifiers(Arena *arena, const Machine *machine, Budget *budget);
