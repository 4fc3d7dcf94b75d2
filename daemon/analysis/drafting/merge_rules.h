// The flat model that stands for a source in a merge. The arena owns it, and it borrows the source.
#pragma once

#include "base/budget.h"
#include "syntax/source.h"

typedef struct {
  NamedModel named; // With the tests, and the answers that hold in the setting.
  const char *note; // NULL, or how it differs from the source, to follow the file's name.
  bool widened;     // It may have behaviours that the source rules out.
} Flattened;

// A flat source stays as it is. One with rules gives its oracle, or else all its transitions.
Flattened merge_flatten(Arena *arena, const Source *source, Setting setting, Effort effort);
