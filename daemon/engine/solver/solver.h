// The SAT solver, working on a formula that may grow between calls. Its models depend on all its
// earlier calls, so a solver never outlives one operation.
#pragma once

#include "engine/solver/encode.h"
#include "engine/space/space.h"

typedef struct Solver Solver;

// Borrows the encoder, and takes the clauses out of it as they come. Close it before the
// encoder's arena is released.
Solver *solver_open(Encoder *encoder);
// Accepts NULL.
void solver_close(Solver *solver);

// `assumed` is a literal that must hold for this call alone, or 0.
Existence solver_solve(Solver *solver, int32_t assumed, Budget *budget);
// After EXISTENCE_SOME: the value of a variable, and the pick of an encoded choice.
bool solver_holds(const Solver *solver, int32_t variable);
uint32_t solver_pick(const Solver *solver, uint32_t choice);
// Sets `chosen` for every encoded choice.
void solver_read(const Solver *solver, uint32_t *chosen);
