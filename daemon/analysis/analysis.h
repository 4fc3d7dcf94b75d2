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
} Analysis;

// `max_options` is as in Asking. Only the summary depends on it.
Analysis analysis_run(Arena *arena, const Source *source, Effort effort, unsigned precision,
                      uint32_t max_options);
