// Names in the cells of a spreadsheet. An apostrophe in front escapes a name: it stays text, has no
// special meaning, and may hold `\n`, `\r`, `\t`, `\uXXXX`, or a backslash before punctuation.
// A Text that is returned is a view of the argument, or lives in the arena.
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

// Where the first of `bytes` stands that no backslash escapes, or else the length.
size_t cell_find(Text text, const char *bytes);
// Whether its letters and digits, in any case, spell one of the words in "one two three".
bool cell_is_one_of(Text text, const char *words);
// Nothing, or a dash.
bool cell_is_blank(Text text);

// The name that a trimmed text spells. Returns NULL, or the end of a sentence on why not.
const char *cell_unescape(Arena *arena, Text text, Text *name);
// The name itself, if neither a spreadsheet nor the reader would take it for anything else.
Text cell_escape(Arena *arena, Text name);
