// Tells a class from its rivals, by sequences that are chosen for how little they add to the suite.
#pragma once

#include "model/convergence.h"
#include "model/distances.h"

// How sequences are chosen. Prices are in sixteenths of a step.
typedef struct {
  uint32_t width;      // How many sequences of each length are followed up.
  uint32_t rival_step; // The price of a step added after a rival, where it may serve again.
  uint32_t rival_left; // The price of leaving a rival to a later sequence.
} SplitTuning;

// Adds tests until each rival of another state is told from the class, or the budget runs out.
// Possible steps must be able to do that. Uses up `rivals`.
void split_from_rivals(Convergence *known, const Distances *distances, SplitTuning tuning,
                       uint32_t class, Indices *rivals);
