// What is known of the line, state, doubt, answer or other word under the cursor.
#pragma once

#include "analysis/analysis.h"
#include "analysis/editing/cursor.h"

typedef struct {
  Span span;
  Text text; // Empty if there is nothing to say.
} Hover;

// `analysis` is that of the source, or NULL if there is none yet. The engine gets only a small part
// of the effort, and the text says what that left unproved.
Hover hover_at(Arena *arena, const Source *source, const Cursor *cursor, const Analysis *analysis,
               Effort effort, bool markdown);
