// Searching for candidates that take certain transitions, the goals, from an initial state.
#pragma once

#include "engine/internal.h"

// For each state, the fewest inputs that end with a goal over the live transitions, or NONE.
uint32_t *goal_distances(Arena *arena, const Engine *engine, const bool *goals);
// How the candidate first comes to each state. `taken` receives the transition of each pair.
Access candidate_access(Arena *arena, Candidate candidate, const bool **taken);
// On POSSIBLE, `chosen` is a candidate that takes a goal. It must start as some candidate.
Outcome find_reaching(Call *call, const bool *goals, uint32_t *chosen);
