// The text of DOT's names and labels, as Graphviz shows it. The importer's arena owns the results.
#pragma once

#include "formats/dot/lexer.h"

typedef ARRAY(Text) DotLines;

// The inverse of dot_escape.
Text dot_unescape(Importer *importer, Span span, Text text);
// The same for a part of a label, trimmed.
Text dot_unescape_part(Importer *importer, const DotToken *label, Text part);

// Adds the line, trimmed, unless it is empty.
void dot_end_line(Arena *arena, DotLines *lines, Text line);
// The lines of a text that is not HTML, with their escapes.
DotLines dot_lines(Arena *arena, Text text);
// The lines from `first` on, with a space between them.
Text dot_joined(Arena *arena, const DotLines *lines, size_t first);
