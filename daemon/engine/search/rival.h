// Searches for a rival: a candidate that some test tells from the witness.
#pragma once

#include "engine/space/operation.h"

// Sets `sharper` to the engine's space with fewer live picks and the same candidates, or returns
// false. It is called only if the search turns out to be hard.
typedef bool Sharpener(Operation *operation, Space *sharper);

// On EXISTENCE_SOME, sets `rival`, which lives in the operation's scratch arena. `sharpen` may be
// NULL.
Existence search_for_rival(Operation *operation, Sharpener *sharpen, Candidate *rival);
