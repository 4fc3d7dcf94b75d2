// Which pairs are tied: their transitions cannot be chosen without regard to anything else.
#pragma once

#include "model/machine.h"

// For each pair. One that is not tied is certain, or has a choice of its own: no doubt, asked by no
// other pair, and with a pick for each transition, in order.
bool *tied_pairs(Arena *arena, const Machine *machine);
bool has_tied_pair(const Machine *machine);
