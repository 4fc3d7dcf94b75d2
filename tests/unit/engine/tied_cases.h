// Models whose pairs share choices. The arena owns everything.
#pragma once

#include "cases.h"

// Few enough candidates to list. It may have nested forks, doubts, assumptions, settings, answers
// of several parts and steps that cannot happen.
Case case_tied(Arena *arena, Random *random);
// States that look like twins, of which ties and assumptions tell some apart.
Case case_tied_twins(Arena *arena, Random *random);
// Each location has a counter from 0 to 5, and each of its inputs depends on one binary doubt or on
// whether the counter has come to a doubted limit.
Case case_counter(Arena *arena, uint32_t locations, uint32_t inputs, uint32_t doubts,
                  Random *random);
// A flat machine in which each pair asks the choice of its leader: itself, or an earlier leader of
// the same degree. The choices of the pairs from `first_doubt` on are doubts.
Machine machine_tied(Arena *arena, const Machine *flat, const uint32_t *leaders,
                     uint32_t first_doubt);
