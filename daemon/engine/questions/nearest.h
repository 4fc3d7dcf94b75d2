// Finds the shortest sure ways to the nearest few pairs on which the samples disagree.
#pragma once

#include "engine/sampling/samples.h"

// Adds to `ways` those pairs and the ones on the way from any of the `starts`, with repeats, in the
// operation's scratch arena. It passes over pairs that are marked in `shunned`, which may be NULL.
void add_ways_to_nearest(Operation *operation, Samples *samples, const bool *shunned,
                         const Indices *starts, uint32_t pair_count, Indices *ways);
