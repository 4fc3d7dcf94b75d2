// The actions that settle a doubt or give it a name.
#pragma once

#include "analysis/asking/actions.h"

// Those for a cursor or a selection within one line. There are none if `usage` is NULL.
Actions doubts_actions(Arena *arena, const Source *source, const Usage *usage, Span range);
