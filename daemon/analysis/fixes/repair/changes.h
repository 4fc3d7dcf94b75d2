// Repairing a model with rules by one small change: another reading of a doubt, a comparison moved
// by one, another output or target of a line, or another line.
#pragma once

#include "analysis/asking/actions.h"

// A change near where the blamed answers fail that is proved to leave a candidate for all answers.
// Its title is NULL if none was found, which proves nothing. The arena owns it.
Action changes_search(Arena *arena, const Source *source, const Indices *blamed, Effort effort);
