// The states of a candidate that no test tells apart.
#pragma once

#include "base/budget.h"
#include "model/candidate.h"

// For each state, the lowest-numbered one that responds like it to every test. NULL if the budget
// ran out.
uint32_t *candidate_first_equivalents(Arena *arena, Candidate candidate, Budget *budget);

// The smallest machine that responds like the candidate in its first setting. Its states are
// numbered as a breadth-first walk meets them, trying inputs in order, so state 0 is initial. False
// if the budget ran out.
bool candidate_minimise(Arena *arena, Candidate candidate, Budget *budget, Machine *minimal);
