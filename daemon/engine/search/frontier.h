// Sweeps a component's search tree level by level, to count and to sample. When a level outgrows
// the width, a random part of it is kept and made heavier, so that the solved cubes still weigh, on
// average, what all of them would.
#pragma once

#include "engine/search/cubes.h"

typedef struct {
  bool finished;      // False if the budget ran out, in which case the cubes visited mean nothing.
  bool thinned;       // If not, every solved cube was visited, with its true weight.
  uint64_t steps;     // What it took.
  double whole_steps; // An estimate of what the whole tree would take.
} Sweep;

// The width is lowered if it would take too much memory.
Sweep frontier_sweep(const CubeSearch *search, size_t width, Random *random, Budget *budget,
                     CubeVisitor visitor);

// The greatest width, up to `most`, that a sweep is sure to afford with about this many steps.
size_t frontier_affordable_width(const CubeSearch *search, uint64_t steps, size_t most);
