// Names that a spreadsheet or a keyboard may have made of one: `1` and `1.0`, `idle` and `idle.`,
// full-width letters, or an accent stored in two ways. The importer's arena owns the memory.
#pragma once

#include "formats/importer.h"

// Of one kind of name. `{0}` is empty and ready.
typedef struct {
  Names seen, keys;
  Indices firsts; // For each key, the first name that had it.
} Lookalikes;

// Warns if the name is new, and looks like an earlier one.
void lookalikes_check(Importer *importer, Lookalikes *lookalikes, FoundName name);
