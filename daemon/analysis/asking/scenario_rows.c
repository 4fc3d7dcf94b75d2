#include "analysis/asking/scenario_rows.h"

ScenarioRows scenario_rows(Arena *arena, Test test, const uint32_t *outputs) {
  ScenarioRows rows = {0};
  for (size_t step = 0; step < test.length; step++) {
    ScenarioRow row = {test.inputs[step], step + 1 < test.length ? outputs[step] : ANY_OUTPUT, step,
                       1};
    ScenarioRow *last = rows.count ? &rows.items[rows.count - 1] : NULL;
    if (last && last->input == row.input && last->output == row.output)
      last->repeat++;
    else
      ARRAY_PUSH(arena, &rows, row);
  }
  return rows;
}
