#include "formats/assignments.h"

#include "formats/label/code.h"

static void drop_among(Importer *importer, const ChartCode *code, const ChartActions *actions) {
  for (size_t at = 0; at < actions->count; at++) {
    ChartAction *action = &actions->items[at];
    if (action->kind != ACTION_CODE || !action->assigned.length)
      continue;
    CodeAssignments assignments = {0};
    FoundNames outputs = {0};
    code_action(code, action, &assignments, &outputs);
    if (assignments.count)
      continue;
    action->kind = ACTION_OPAQUE;
    importer_note(importer, action->what.span,
                  "This assignment is left out, as no guard reads %s or its values cannot be "
                  "modelled.",
                  importer_quote(importer, action->assigned));
  }
}

void assignments_drop_unmodelled(Importer *importer) {
  // The notes of the study are given when the chart gets its meaning.
  Importer quiet = {.arena = importer->arena, .chart = importer->chart};
  ChartCode code = code_study(&quiet);
  for (size_t at = 0; at < importer->chart.nodes.count; at++) {
    drop_among(importer, &code, &importer->chart.nodes.items[at].entry);
    drop_among(importer, &code, &importer->chart.nodes.items[at].exit);
  }
  for (size_t at = 0; at < importer->chart.arrows.count; at++)
    drop_among(importer, &code, &importer->chart.arrows.items[at].actions);
}
