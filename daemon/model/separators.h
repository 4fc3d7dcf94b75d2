// State identifiers for a machine in which some steps cannot happen.
#pragma once

#include "base/budget.h"
#include "model/candidate.h"

// Cuts each of the states' sequences before its first impossible step, and adds more until they are
// harmonised again, as far as possible steps allow. Returns how many pairs of these states only
// impossible steps tell apart. The machine is deterministic. The caller checks the budget.
uint64_t identifiers_keep_possible(Arena *arena, const Machine *machine, const Indices *states,
                                   Tests *identifiers, Budget *budget);
