// Finds a minimal set of answers that leaves no candidate.
#pragma once

#include "engine/space/operation.h"

// The model's answers must be known to leave no candidate of `base`, which may be a space of
// another machine with the same states and inputs.
Blame blame_answers(Arena *arena, Operation *operation, const Space *base);
