// Where a state, a group, an input, an output or a word is named. Names are compared as text, so
// all this holds for unknown names too. The arena owns the results, which are in the order of the
// text.
#pragma once

#include "analysis/editing/name_pieces.h"

typedef struct {
  uint32_t line, token;
  NamePiece piece;
  bool declares;
  bool writes; // It declares, is a source, or is assigned to.
} Occurrence;

typedef struct {
  SymbolKind kind;
  Text name;
  ARRAY(Occurrence) all;
  // These three are places in `all`, and NONE only if that is empty.
  // A state's first use as a source. Else the first declaration, the first use in the machine, or
  // the first use.
  uint32_t definition;
  uint32_t declaration;  // The first, or else the definition.
  uint32_t asked;        // The one at the cursor, or else the first.
  uint32_t unclear_line; // A broken line where the name has no kind, or NONE.
} Occurrences;

Occurrences occurrences_of(Arena *arena, const Source *source, SymbolKind kind, Text name);
// Those of the name at the cursor. There are none if no name is there.
Occurrences occurrences_under(Arena *arena, const Source *source, const Cursor *cursor);
// Such as "state", "group" or "doubt".
const char *occurrences_noun(const Source *source, const Occurrences *found);
