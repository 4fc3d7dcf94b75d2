// The share of the candidates that use what a part of a line spells out. The arena owns results.
#pragma once

#include "analysis/editing/cursor.h"
#include "engine/engine.h"

// The alternatives that the cursor's token, or else its line, takes part in. They ascend.
Indices shares_transitions(Arena *arena, const Source *source, const Cursor *cursor);
// The share that uses one of these alternatives, as share_text gives it. If they belong to several
// cases, it is the range over those, such as "25%–50%". NULL if it is not known.
const char *shares_of_alternatives(Arena *arena, const Source *source, const Usage *usage,
                                   const Indices *alternatives);
