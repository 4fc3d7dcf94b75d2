// Counts a folding's candidates. Each naming that the search meets stands for all its renamings.
#pragma once

#include "engine/engine.h"
#include "engine/twins/folding.h"

// Exact if the search ends within about `allowance` steps. Otherwise it is an upper bound, from
// what the folding has settled. Unless `usage` is NULL, it is set for each pick of an uncertain
// pair: to ruled out, or else to uncertain with what is known of its share.
Count folded_count(Arena *arena, const Folding *folding, uint64_t allowance, Budget *budget,
                   Usage *usage);
