// The lines of PlantUML's preprocessor. Nothing is fetched or expanded: what can only style the
// diagram is skipped, and what decides its states or arrows is refused.
#pragma once

#include "formats/chart/chart.h"

// `Macros macros = {0}` is ready.
typedef struct {
  Names names;
  bool includes; // So there may be macros that the file does not show.
} Macros;

// Takes a directive, with the further lines of its block in `rest`, or the call of a macro. False
// if the line is neither.
bool macros_read(Chart *chart, Macros *macros, Text line, Text *rest);
// Warns if an arrow's text is a macro, and so is drawn as something else.
void macros_check(Chart *chart, const Macros *macros, Text text);
