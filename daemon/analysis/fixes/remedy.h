// The ways out of a conflict: retracting an answer, or repairing the model. A flat one gets the
// fewest transitions, and one with rules a small change. The arena owns every result.
#pragma once

#include <stdbool.h>

#include "analysis/asking/actions.h"

enum { RETRACTIONS_MOST = 32 };

typedef struct {
  bool consistent; // Proved: there is no conflict, so the rest is empty.
  Blame blame;     // It has no answers unless the conflict was proved.
  Repair repair;   // It has additions only for a flat model.
  // "Add `p -> q : a / 0`" or another change, with its edits. Its title is NULL unless there is
  // such an edit.
  Action addition;
  const char *message; // A sentence that says what was proved about repairs.
} Remedy;

// The source must be valid.
Remedy remedy_find(Arena *arena, const Source *source, Effort effort);
// "consistent", "found", "contradictory", "impossible" or "undecided".
const char *remedy_outcome_name(const Remedy *remedy);
// Deletes the answer's line, but not its comment.
Action remedy_retraction(Arena *arena, const Source *source, uint32_t answer);

// For an `expect` that no candidate fits even without the other answers: the first step, from 0,
// that none can follow. NONE if the budget ran out.
uint32_t remedy_failing_step(const Model *model, uint32_t answer, Effort effort);
