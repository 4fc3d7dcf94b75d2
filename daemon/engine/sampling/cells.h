// Runs a test on all samples, an input at a time, and measures how well it tells them apart.
#pragma once

#include "engine/sampling/samples.h"

// The samples that have given the same outputs and are in the same state.
typedef struct {
  SampleSet members;
  uint32_t state;
  uint32_t size;  // Of `members`, or 0 if they have yet to be counted.
  uint32_t group; // Cells with the same outputs share a group, and are neighbours.
} SampleCell;

typedef ARRAY(SampleCell) SampleCells;

// Borrows the samples. The arena owns the working room, and the cells that are added.
typedef struct {
  Arena *arena;
  Samples *samples;
  uint32_t most_groups;                 // That a test may have.
  double information[SAMPLE_COUNT + 1]; // The term of the entropy for a group of each size.
  double logarithm[SAMPLE_COUNT + 1];
  Indices outputs; // The output of each part of the group that was moved last.
  uint64_t steps;  // Of work, for the caller to charge.
} Mover;

void mover_start(Mover *mover, Arena *arena, Samples *samples, uint32_t most_groups);

// Adds the cells of the empty test in a setting, as group 0.
void cells_add_start(Mover *mover, uint32_t setting, SampleCells *cells);
// Moves the group that starts at `cell` by an input, and returns where it ends. Its parts are added
// to `next`, which must not hold it, as groups numbered from `first_group`.
const SampleCell *cells_move_group(Mover *mover, const SampleCell *cell, const SampleCell *end,
                                   uint32_t input, uint32_t first_group, SampleCells *next);

// All in bits, but for the fingerprint.
typedef struct {
  double entropy;   // Of the response.
  double hidden;    // Of the state, given the response: what later steps may yet reveal.
  double potential; // The most entropy that a longer test can have.
  uint64_t fingerprint;
} Measures;

// The cells are all those of one test. It fills in their sizes.
Measures cells_measure(const Mover *mover, SampleCell *cell, const SampleCell *end);
