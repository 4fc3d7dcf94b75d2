// Changing parts of a statement without losing the comments within it. The arena owns the results.
#pragma once

#include "analysis/fixes/amend.h"

// Adds a stretch of one line. A comment within it becomes a space.
void restate_copy(Buffer *buffer, const Tree *tree, const Line *line, Span span);
// Makes these changes to the line's statement, which may be in any order, as one edit.
void restate_line(Amendment *amendment, const Line *line, Edits *changes);
// The span, together with what parts it from the item before it in a list.
Span restate_with_separator(const Tree *tree, const Line *line, Span span);
// The text after the edits, read again. NULL if it is not valid.
const Source *restate_read(Arena *arena, const Source *source, const Edits *edits);
