// Searches for candidates that take certain transitions, the goals, from an initial state.
#pragma once

#include "engine/space/operation.h"

// For each state, the fewest inputs that end with a goal over the live transitions, or NONE.
uint32_t *goal_distances(Arena *arena, const Engine *engine, const bool *goals);
// How the candidate first comes to each state. `taken` receives the transition of each pair.
Access candidate_access(Arena *arena, Candidate candidate, const bool **taken);
// On EXISTENCE_SOME, `chosen` is a candidate that takes a goal. It must start as some candidate.
Existence find_reaching(Operation *operation, const bool *goals, uint32_t *chosen);
