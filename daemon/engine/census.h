// The count of a model, and the standing of each of its picks.
#pragma once

#include "engine/internal.h"

// For any space that is known to hold a candidate. One component may take `allowance` steps.
Count census_count(Arena *arena, Call *call, const Space *space, uint64_t allowance);
// Sets `whole` to the same candidates with no answer deferred. False if that would cost more than a
// count with this allowance is worth.
bool census_unroll_all(Arena *arena, Call *call, const Space *space, uint64_t allowance,
                       Space *whole);
