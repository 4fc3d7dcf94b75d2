// Finds a smallest set of pairs that has a member in each of some given sets.
#pragma once

#include "base/array.h"
#include "base/budget.h"

typedef ARRAY(Indices) IndexSets;

// No set may be empty, and members are below `bound`. The result must be known to have at least
// `least` members. Members that come early in their sets are preferred. False if the budget ran
// out.
bool hitting_set_find(Arena *arena, const IndexSets *sets, uint32_t bound, size_t least,
                      Budget *budget, Indices *hitting);
