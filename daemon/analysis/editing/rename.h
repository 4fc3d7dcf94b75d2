// Renaming anything that has a name, never with a change of meaning. Each function returns
// NULL, or else the reason for refusing, in words for the user. The arena owns the results.
#pragma once

#include "analysis/edit.h"
#include "analysis/editing/occurrences.h"

// The part of the refusal that does not depend on the new name.
const char *rename_check(Arena *arena, const Source *source, const Occurrences *old);
// `typed` is the new name, with or without the language's quotes.
const char *rename_edits(Arena *arena, const Source *source, const Occurrences *old, Text typed,
                         Edits *edits);
