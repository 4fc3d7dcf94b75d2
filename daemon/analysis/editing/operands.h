// What an expression may use at a slot. The arena owns the result.
#pragma once

#include "analysis/editing/slot.h"

typedef struct {
  Indices words; // In the order to show.
  bool truths;   // `yes` and `no` fit.
  bool negation; // `not` fits.
} Operands;

// The slot is for a value or a variable.
Operands operands_at(Arena *arena, const Source *source, const CursorSlot *slot);
