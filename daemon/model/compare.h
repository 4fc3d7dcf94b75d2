// Telling two candidates apart.
#pragma once

#include "base/budget.h"
#include "model/candidate.h"

// A shortest test, in any setting, to which the two respond differently, and which starts with no
// test in `avoid`. They must number their inputs, outputs and settings alike. The test is empty if
// there is none, or if the budget ran out.
Test candidates_distinguish(Arena *arena, Candidate left, Candidate right, const Tests *avoid,
                            Budget *budget);
