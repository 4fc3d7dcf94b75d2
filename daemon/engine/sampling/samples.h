// The samples' transitions, stored so that a test runs on all samples at once: each transition has
// the set of samples that use it. A pair is worked out when it is first looked at.
#pragma once

#include "engine/responses/partition.h"
#include "engine/sampling/draws.h"

typedef struct {
  uint32_t output, target;
  SampleSet users; // Never empty.
} SampledMove;

// Those of one pair. Each sample uses exactly one.
typedef struct {
  const SampledMove *first, *end;
} SampledMoves;

// The operation's scratch arena owns the tables.
typedef struct {
  const Machine *machine;
  Draws draws;
  uint32_t *place; // For each pair, its index in `known`, or NONE.
  ARRAY(SampledMoves) known;
  // Working room, for each fork and then each leaf of one selector. Empty between pairs.
  ARRAY(SampleSet) arrivals;
} Samples;

Samples samples_draw(Operation *operation);
// The distinct responses that the samples give.
Responses samples_respond(Arena *arena, Samples *samples, Test test);

// Only for `samples_moves`.
void samples_work_out(Samples *samples, uint32_t pair);

static inline SampledMoves samples_moves(Samples *samples, uint32_t pair) {
  if (samples->place[pair] == NONE)
    samples_work_out(samples, pair);
  return samples->known.items[samples->place[pair]];
}

static inline bool samples_dispute(Samples *samples, uint32_t pair) {
  if (machine_degree(samples->machine, pair) == 1)
    return false;
  SampledMoves moves = samples_moves(samples, pair);
  return moves.end - moves.first > 1;
}
