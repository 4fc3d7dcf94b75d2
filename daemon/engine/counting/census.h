// Counts a model's candidates, and finds which picks are ruled out or certain.
#pragma once

#include "engine/space/operation.h"

// For any space that is known to hold a candidate. One component may take `allowance` steps.
Count census_count(Arena *arena, Operation *operation, const Space *space, uint64_t allowance);
// Sets `whole` to the same candidates with no answer deferred. False if that would cost more than a
// count with this allowance is worth.
bool census_unroll_all(Arena *arena, Operation *operation, const Space *space, uint64_t allowance,
                       Space *whole);
