// Replays a space's deferred answers, so that a search unrolls only those that its finds fail.
#pragma once

#include "engine/solver/solver.h"

// Up to `most` deferred answers that the picks fail, in the arena. A long one is cut short some
// steps after it fails.
Answers replay_failing(Arena *arena, const Space *space, const uint32_t *chosen, size_t most,
                       Budget *budget);

// Has the solver find a candidate of the space, and sets `chosen` to it. The encoder must be the
// solver's, and have the space's diagrams and open choices. It gains the answers that were needed.
Existence replay_solve(Solver *solver, Encoder *encoder, const Space *space, Budget *budget,
                       uint32_t *chosen);
