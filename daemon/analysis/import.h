// Reading a text of any format as a model. A foreign one is translated to `.nfsm` text, so all that
// follows is shared. The arena owns the result, which borrows the given text.
#pragma once

#include "formats/translation.h"
#include "syntax/source.h"

typedef struct {
  const Format *format;
  Text text;               // As it was given.
  const Source *source;    // Of that text, or of its translation in the standard layout.
  Translation translation; // Empty unless the format is foreign.
} Import;

// Goes by the extension, and else by the content. `path` may be NULL.
const Format *import_format(const char *path, Text text);

// Never fails, but the source may be invalid.
Import import_text(Arena *arena, const Format *format, Text text, Observe observe);

// Diagnostics of the source, placed in the given text and joined with those of its reader.
Diagnostics import_diagnostics(Arena *arena, const Import *import, const Diagnostics *diagnostics);
