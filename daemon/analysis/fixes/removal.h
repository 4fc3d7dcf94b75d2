// Deleting alternatives and lines from a text without changing what the rest of it means.
#pragma once

#include <stdbool.h>

#include "analysis/edit.h"
#include "syntax/source.h"

// `removed` has an entry for each mention of the valid source. Those that must stay are cleared, as
// needed_mentions.h says. A combination that goes from only some of its line's cases gets a
// narrower guard.
//
// The edits replace whole lines, and the arena owns them. There are none if the text would not be
// valid. Comments stay. A state or an output that nothing names or covers any more leaves the
// model.
Edits removal_of_mentions(Arena *arena, const Source *source, bool *removed);
// The same for a line whose guard never holds, or for all such lines if it is NONE.
Edits removal_of_dead_lines(Arena *arena, const Source *source, uint32_t line);
