// Finding values for which an input has lines, but none is enabled. The arena owns the result.
#pragma once

#include "syntax/source.h"

typedef struct {
  uint32_t pair;
  // For each doubt, the rank of its reading on the way there, or NONE. NULL if there is no gap.
  const uint32_t *readings;
} Gap;

// For each case of a valid text, a step that comes to it if it is implied. Steps that are reached
// only by changing a doubt's reading on the way are left out, unless there are too many to follow.
const Gap *gaps_find(Arena *arena, const Source *source);
