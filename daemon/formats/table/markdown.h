// The tables of GitHub's Markdown. Every Text is a view of the page, or lives in the arena.
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

// Moves the next line out of `rest`, without its indent and the marks of a quotation.
bool markdown_next_line(Text *rest, Text *line);
// Moves the next cell out of a row, as it is written. `row` starts as markdown_row of a line.
bool markdown_next_cell(Text *row, Text *cell);
Text markdown_row(Text line);
// Whether the line is the `|---|:-:|` under a table's header.
bool markdown_is_rule(Text line);
// The cell as it is shown, without its markup. `<br>` is a line break.
Text markdown_plain(Arena *arena, Text cell);
