// A foreign text, spelled as `.nfsm` text. The arena owns it.
#pragma once

#include "formats/formats.h"
#include "syntax/diagnostic.h"

// Where a token of the `.nfsm` text comes from.
typedef struct {
  Span name;      // Its own place, or else that of its statement.
  Span statement; // The edge, row, cell or line.
  bool derived;   // Its line was worked out from several arrows or states.
} Origin;

typedef struct {
  Text text; // One statement a line, not aligned. Empty if the diagnostics have an error.
  ARRAY(Origin) origins;   // One a token.
  Diagnostics diagnostics; // Finished, and placed in the foreign text.
  bool assumes_outputs;    // Only outputs are observed, although nobody asked for that.
} Translation;

// The format must be foreign. Never fails, whatever the bytes.
Translation translate(Arena *arena, const Format *format, Text foreign, Observe observe);
