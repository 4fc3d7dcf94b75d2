// Inlay hints: the share of each alternative and reading, and the candidates left after each
// answer.
#pragma once

#include "analysis/analysis.h"

typedef struct {
  uint32_t offset;
  const char *label, *meaning;
} Hint;

typedef ARRAY(Hint) Hints;

// Those that stand in the span, in order. The analysis must be that of the source. The work is
// bounded whatever the span, so a very large one may not get all of its hints.
Hints hints_in(Arena *arena, const Source *source, const Analysis *analysis, Span span,
               Effort effort);
