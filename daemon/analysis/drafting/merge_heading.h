// The comments at the top of a merge, which name its files: writing them, and reading them back to
// say which files a mined model has turned out to be. The arena owns every result.
#pragma once

#include "analysis/drafting/merge.h"
#include "syntax/source.h"

void merge_heading_add(Buffer *text, const Merge *merge);
// "lacks the inputs a and b, so it is taken to …". NULL if it lacks none.
const char *merge_missing_inputs(Arena *arena, const Merge *merge, const MergedFile *file);

// The paths of the files that have the behaviour of a resolved source, in the heading's order.
// There are none unless `merge --one-of` wrote it. Control characters other than tabs and line
// ends, and invalid bytes, are spelled as escapes.
Names merge_heading_matches(Arena *arena, const Source *source, Effort effort);
