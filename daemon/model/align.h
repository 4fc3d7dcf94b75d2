// Giving the states of several machines places, so that their union has few transitions and few
// uncertain pairs. It is a search, not a proof: better places may exist.
#pragma once

#include "base/budget.h"
#include "model/unite.h"

// Sets each member's places, in the arena, and returns how many places there are. They are
// numbered in the order of the members' states. A small budget gives worse places, but valid ones.
uint32_t members_align(Arena *arena, UnionMember *members, uint32_t count, Budget *budget);
