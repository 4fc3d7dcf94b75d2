// The outputs that may end a half-typed answer, judged by the rest of the text.
#pragma once

#include "analysis/editing/slot.h"
#include "base/budget.h"

typedef struct {
  Text name;
  bool everywhere; // In all the settings that the answer speaks of, and not only in some.
} PlausibleOutput;

typedef struct {
  ARRAY(PlausibleOutput) outputs;
  bool exact; // False if some may not be plausible, or some settings were not tried.
} Plausible;

// The slot is for an answer's output. False if errors leave the steps or the machine in doubt. The
// arena owns the result.
bool plausible_at(Arena *arena, const Source *source, const Slot *slot, Watch *watch,
                  Plausible *plausible);
