// The lines that Mermaid and PlantUML share. Each language also gets the other's arrows and
// decorations, since writers mix them up and none changes its meaning. Lines come trimmed, and
// every Text is a view of the file.
#pragma once

#include "formats/chart/chart.h"

// Whether the line is an arrow between two states. What follows the target is left in `label`.
bool statement_is_arrow(const Chart *chart, Text line, DrawnArrow *arrow);
// Takes such an arrow, from whose `label` the language has cut its comments.
void statement_read_arrow(Chart *chart, DrawnArrow arrow);
// Reads any other line: a state, its description or a part of a nested state. Reports all else.
void statement_read(Chart *chart, Text line);
// Passes over a line of styling or a title, with a warning if it looks like a transition.
void statement_ignore(Chart *chart, Text line);
// Passes over a note, with its further lines in `rest`. False if the line starts none.
bool statement_skip_note(Chart *chart, Text line, Text *rest);
// Drops lines from `rest` up to one that says `end` and the word.
void statement_skip_block(Chart *chart, Text line, Text *rest, const char *word);
// Makes `rest` go on after the first such mark from the start of `line`.
void statement_skip_past(Chart *chart, Text line, Text *rest, const char *mark);
