// Draws the samples, which are a few hundred near-uniform candidates. A choice is drawn when it is
// first looked at, from random numbers of its own, so the order of looking changes nothing.
#pragma once

#include "base/key_map.h"
#include "engine/sampling/sample_set.h"
#include "engine/space/operation.h"

typedef struct {
  uint32_t pick;
  SampleSet users; // Never empty.
} DrawnPick;

// By ascending pick. Each sample uses exactly one.
typedef struct {
  const DrawnPick *items;
  uint32_t count;
} DrawnPicks;

// The operation's scratch arena owns the tables, and its budget pays for the drawing.
typedef struct {
  Operation *operation;
  uint64_t seed;
  KeyMap places; // For each choice drawn, its index in `drawn`.
  ARRAY(DrawnPicks) drawn;
  uint32_t *component_of; // For each choice that is in one. NULL until it is needed.
  ARRAY(SampleSet) users; // Working room, for each live pick of one choice. Empty between choices.
  Indices live;           // Working room.
  // A rough log2 of the share of the ways to choose that the components drawn so far allow.
  double share_bits;
} Draws;

Draws draws_start(Operation *operation);
DrawnPicks draws_of(Draws *draws, uint32_t choice);
