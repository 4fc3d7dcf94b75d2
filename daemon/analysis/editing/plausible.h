// The outputs that may end a half-typed answer, judged by the rest of the text.
#pragma once

#include "analysis/editing/slot.h"
#include "base/budget.h"

typedef struct {
  Text name;
  bool everywhere; // In all the settings that the answer speaks of, and not only in some.
} PlausibleName;

typedef struct {
  ARRAY(PlausibleName) outputs;
  bool exact; // False if some may not be plausible, or some settings were not tried.
} PlausibleNames;

// The slot is for an answer's output. False if errors leave the steps or the machine in doubt. The
// arena owns the result.
bool plausible_names_at(Arena *arena, const Source *source, const CursorSlot *slot, Watch *watch,
                        PlausibleNames *plausible);
