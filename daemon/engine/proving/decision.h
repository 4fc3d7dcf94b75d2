// Decides the status. If the witness has a rival the model is open, and if not it is resolved.
#pragma once

#include "engine/space/operation.h"

// As search_for_rival, with the help of a census.
Existence find_rival(Operation *operation, Candidate *rival);

// What is known before any search for a second candidate: conflict, or else undecided.
Decision decision_without_rival(const Engine *engine);
// The decision that follows from a search for a candidate that differs from the witness.
Decision decision_after_rival(Arena *arena, const Engine *engine, Existence rival);
