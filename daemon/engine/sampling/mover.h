// Runs a test on all samples, an input at a time, and measures how well it tells them apart.
#pragma once

#include "engine/sampling/samples.h"

// The samples that are in one state, or that have given the same outputs.
typedef struct {
  SampleSet members; // Never empty.
  uint32_t key;      // The state, or the last output.
  uint32_t size;
} SamplePart;

typedef ARRAY(SamplePart) SampleParts;

// Where a test leaves the samples, as two partitions that follow one another in some SampleParts:
// by state, and into groups by response.
typedef struct {
  uint32_t first_state, first_group, end;
} Spread;

static inline uint32_t spread_state_count(Spread spread) {
  return spread.first_group - spread.first_state;
}

static inline uint32_t spread_group_count(Spread spread) {
  return spread.end - spread.first_group;
}

// Unites the sets that have the same key. It is empty between steps.
typedef struct {
  Indices places; // For each key, 1 more than its index in `parts`, or 0.
  SampleParts parts;
} PartSorter;

// Borrows the samples. The arena owns the working room, and the parts that are added.
typedef struct {
  Arena *arena;
  Samples *samples;
  uint32_t most_groups;                 // That a test may have.
  uint32_t max_options;                 // That a prompt should have.
  double information[SAMPLE_COUNT + 1]; // The term of the entropy for a part of each size.
  double logarithm[SAMPLE_COUNT + 1];
  PartSorter by_state, by_output;
  SampleParts outputs; // Working room.
  // In the last step, the samples whose group split, and those of them with too many options.
  uint32_t prompted, crowded;
  uint64_t steps; // Of work, for the caller to charge.
} Mover;

void mover_start(Mover *mover, Arena *arena, Samples *samples, uint32_t most_groups,
                 uint32_t max_options);

// Adds the spread of the empty test in a setting.
Spread mover_begin(Mover *mover, uint32_t setting, SampleParts *parts);
// Adds the spread after one more input to `next`, which must not be `parts`. False if that makes
// too many groups. A single group may split into any number.
bool mover_step(Mover *mover, const SamplePart *parts, Spread from, uint32_t input,
                SampleParts *next, Spread *to);

// In bits.
typedef struct {
  double entropy;   // Of the response.
  double potential; // The most entropy that a longer test can have.
} Measures;

Measures mover_measure(const Mover *mover, const SamplePart *parts, Spread spread);
// The entropy of the response and the state together. Sets `cell_count` to the number of ways in
// which they combine. This is the costliest measure.
double mover_joint_entropy(Mover *mover, const SamplePart *parts, Spread spread,
                           uint32_t *cell_count);
// It does not depend on the order of the parts.
uint64_t spread_fingerprint(const SamplePart *parts, Spread spread);
