// Reduction: the user's own text without the readings and alternatives that have lost. Comments and
// answers stay, and the result is formatted if the text was. The arena owns it.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "analysis/edit.h"
#include "engine/engine.h"
#include "syntax/source.h"

typedef struct {
  // Replace whole lines. There are none if the text is invalid or in conflict.
  Edits edits;
  size_t removed;  // Alternatives and initial states, and lines whose guard no longer holds.
  size_t readings; // Those dropped from doubts.
  bool conflict;
  bool complete; // False if the budget ran out, so that more may be ruled out than was removed.
} Reduction;

// Deletes what is ruled out, so that exactly the same behaviours remain. Some of it may have to
// stay, as needed_mentions.h says. A doubt that nothing depends on any more becomes a comment.
Reduction reduce_source(Arena *arena, const Source *source, Effort effort);
// The same with the source's usage at hand. The engine runs only if a reading is ruled out, or if
// something had to stay.
Reduction reduce_by_usage(Arena *arena, const Source *source, Effort effort, const Usage *usage);
// Drops only these readings, and what depends on them. `dropped` has an entry for each pick.
Edits reduce_readings(Arena *arena, const Source *source, const bool *dropped);

// The text with exactly one candidate left, which is the oracle. Options stay. False unless the
// source is proved to be resolved and that text is valid.
bool oracle_text(Arena *arena, const Source *source, Effort effort, Text *text);
// The same as edits that replace whole lines.
bool oracle_edits(Arena *arena, const Source *source, Effort effort, Edits *edits);
