// Why a step is asked, and how far the interview has come, in the terms of a valid text. The arena
// owns the results.
#pragma once

#include "analysis/edit.h"
#include "engine/engine.h"
#include "syntax/source.h"

typedef struct {
  uint32_t rank; // Among the doubt's readings.
  Text value;    // `3`, `yes` or `eco`.
  Text guard;    // `limit == 3`, as an `assume` line has it.
} StakeReading;

typedef struct {
  // That of the doubt, or the comment at the uncertain line or above its paragraph. May be empty.
  // Like the other texts here it is the user's, so it is not yet safe to show.
  Text wording;
  uint32_t line;  // Of the tree: the doubt's, or the uncertain one. NONE if nothing is at stake.
  uint32_t state; // The written state before the step, or NONE unless all candidates agree on it.
  uint32_t doubt; // Its word, or NONE.
  ARRAY(StakeReading) readings; // Those of the doubt that are not ruled out.
} Stake;

// What the last step of the test tells most about, given `outputs` at the steps before. The engine
// is one of the source's machine.
Stake stake_of(Arena *arena, const Source *source, const Engine *engine, Test test,
               const uint32_t *outputs);
// Adds the `assume` line that says that this reading is right.
Edits stake_assume(Arena *arena, const Source *source, const StakeReading *reading);

typedef struct {
  size_t settled, total;
} DoubtCount;

// Counts doubts and uncertain lines. `usage` is that of usage_census. One that makes no difference
// stays unsettled, so a resolved model may have some.
DoubtCount doubts_settled(const Source *source, const Usage *usage);
