// The shortest sure ways to the nearest few pairs on which the samples disagree.
#pragma once

#include "engine/samples.h"

// Adds to `ways` those pairs and the ones on the way from any of the `starts`, with repeats, in the
// call's scratch arena. It passes over pairs that are marked in `shunned`, which may be NULL.
void add_ways_to_nearest(Call *call, Samples *samples, const bool *shunned, const Indices *starts,
                         Indices *ways);
