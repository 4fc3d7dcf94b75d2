// The analysis of a text: its status, its count and all its diagnostics.
//
// Like every function of this layer, it only reads the source, may run on any thread, and puts
// its result in the arena that it is given. The result may borrow from the source.
#pragma once

#include <stdbool.h>

#include "engine/engine.h"
#include "syntax/source.h"

typedef struct {
  const Source *source;
  Status status;
  Count count;             // Its digits are NULL if the text is invalid.
  const char *summary;     // As summary_text gives it. NULL if the text is invalid.
  Diagnostics diagnostics; // In order of place, those of the source included.
  const Usage *usage;      // As usage_census gives it. NULL if the text is invalid or in conflict.
  const Engine *engine;    // For engine_with_effort alone. NULL if the text is invalid.
  bool refinable;          // The next precision may give a better count.
  bool confirmable;        // Whether it is confirmed is left to analysis_confirm.
  Confirmation confirmation;
} Analysis;

// `max_options` is as in Asking. Only the summary depends on it.
Analysis analysis_run(Arena *arena, const Source *source, Effort effort, unsigned precision,
                      uint32_t max_options);
// The same analysis, which it borrows from, with whether the model is confirmed and which answers
// stand alone. That may take many proofs, so it is not for every keystroke.
Analysis analysis_confirm(Arena *arena, const Analysis *analysis, Effort effort);
// Likewise, if the confirmation of the same source is known already.
Analysis analysis_with_confirmation(Arena *arena, const Analysis *analysis,
                                    Confirmation confirmation);
