// Why the model expects what a failure lacks: its line, and the doubts and answers behind it.
#pragma once

#include "analysis/points.h"
#include "analysis/testing/live.h"

// A doubt or an uncertain line on which one of the failure's steps depends.
typedef struct {
  size_t step; // The last such step, from 0.
  Point point;
  uint32_t pick;   // The oracle's.
  Indices answers; // They rule the other picks out. There are none if that was not shown.
} DecidedPoint;

typedef struct {
  const uint32_t *expected;
  uint32_t line;               // Of the tree, for the last step. NONE if no line covers that step.
  ARRAY(DecidedPoint) decided; // A few, from the last step backwards.
} FailureExplanation;

// One for each finding, in the arena of `live`.
FailureExplanation *live_explain(const LiveRun *live);
