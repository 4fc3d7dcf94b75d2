// A scenario as the rows of a table, in which a run of equal steps folds into one.
#pragma once

#include "model/model.h"

typedef struct {
  uint32_t input, output;
  size_t step, repeat; // Where the run starts, and its length.
} ScenarioRow;

typedef ARRAY(ScenarioRow) ScenarioRows;

// The last step is being asked, so it has a row of its own, with ANY_OUTPUT.
ScenarioRows scenario_rows(Arena *arena, Test test, const uint32_t *outputs);
