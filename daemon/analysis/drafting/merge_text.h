// A merge as `.nfsm` text, with comments that say where each part came from.
#pragma once

#include "analysis/drafting/merge.h"

// In the standard layout. The arena owns it. It may pass the limits of the language.
Text merge_text(Arena *arena, const Merge *merge);
