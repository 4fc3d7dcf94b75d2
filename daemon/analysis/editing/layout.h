// The standard layout of a text. It changes white space, the case of keywords and `-->`, and
// nothing else. A broken line stays as it is.
#pragma once

#include "analysis/edit.h"
#include "syntax/tree.h"

// The edits replace whole lines, and any subset of them keeps the meaning. Returns NULL, or why
// there are none. The arena owns both.
const char *layout_edits(Arena *arena, const Tree *tree, Edits *edits);

// The text in that layout, or as it is if that would pass the limit. The arena owns it.
Text layout_text(Arena *arena, Text text);
// Likewise if the original has that layout, and otherwise the text as it is.
Text layout_like(Arena *arena, const Tree *original, Text text);

// Whether a space stands between these neighbours in a sound line.
bool layout_sets_apart(const Line *line, const Token *left, const Token *right);
