// Complete suites that verify one transition after another, and let each shorten the later tests.
#pragma once

#include "model/test_tree.h"

// `machine` is minimal. `states` are those that possible steps reach, nearest first, and such steps
// must tell every two apart. False if it would take more than the budget. The arena owns the tree.
bool s_method_build(Arena *arena, const Machine *machine, const Indices *states,
                    uint32_t extra_states, Budget *budget, TestTree *tree);
