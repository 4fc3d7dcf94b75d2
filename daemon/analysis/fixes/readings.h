// Dropping readings from doubts, and tidying what that leaves without a purpose. The edits replace
// whole lines of a valid source, and the arena owns them.
#pragma once

#include "analysis/edit.h"
#include "syntax/source.h"

// `dropped` has an entry for each pick, and must leave every doubt a reading. What this settles
// leaves the guards, and so does a comparison that has no value in common any more from any
// expression. A guard that is now false becomes `[no]`.
Edits readings_drop(Arena *arena, const Source *source, const bool *dropped);
// Takes `[else]` from each line that is the only one for its sources and inputs.
Edits readings_drop_lone_else(Arena *arena, const Source *source);
// Deletes the declaration of a word that nothing reads, and any assignments to it.
Edits readings_delete_word(Arena *arena, const Source *source, uint32_t word);
