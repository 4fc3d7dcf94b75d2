// Tells the beam search how far each state is from a pair in doubt, and which inputs are worth
// trying. A wide guide offers every input. A narrow one offers a bounded number, so that on a large
// machine the search looks at only a small part.
#pragma once

#include "engine/sampling/samples.h"

// What is known of a state's distance.
typedef struct {
  uint8_t at_least;
  bool settled;
} Distance;

// The operation's scratch arena owns the tables, and its budget pays for the work.
typedef struct {
  Operation *operation;
  Samples *samples;
  const bool *shunned;    // For each pair. May be NULL.
  uint32_t nearest_pairs; // How many disputed pairs it leads to, or 0 if it is wide.
  Distance *distances;    // For each state.
  Indices ways;         // The pairs that tests may take while the samples are together, ascending.
  KeyMap lead_places;   // For each state looked at, its index in `leads`.
  ARRAY(Indices) leads; // The inputs of a state that are in doubt, or lead to a state with some.
  Indices every_input, offered;
} Guide;

static inline bool guide_is_narrow(const Guide *guide) {
  return guide->nearest_pairs > 0;
}

Guide guide_start(Operation *operation, Samples *samples, const bool *shunned,
                  uint32_t nearest_pairs);
// Tells the guide of states at which tests start. It finds ways from them to the nearest doubts.
void guide_add_starts(Guide *guide, const Indices *states);

// Whether there are too many inputs to offer them all.
bool guide_picks_inputs(const Guide *guide);
// The inputs to try if all samples are in one state and have given the same outputs, and those to
// try if not. Both hold until the next call.
Indices guide_inputs_together(Guide *guide, uint32_t state);
Indices guide_inputs_apart(Guide *guide, const Indices *states);

// Only for `guide_distance`.
void guide_settle_distance(Guide *guide, uint32_t state);

// The steps to a state with a pair in doubt, up to a few: beyond them, all are equally bad.
static inline uint32_t guide_distance(Guide *guide, uint32_t state) {
  if (!guide->distances[state].settled)
    guide_settle_distance(guide, state);
  return guide->distances[state].at_least;
}
