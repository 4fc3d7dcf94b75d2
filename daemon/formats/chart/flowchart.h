// Mermaid's flowcharts, read as state diagrams: nodes are states, and diamonds are choices.
#pragma once

#include "formats/chart/chart.h"

// `body` is what follows `flowchart` and its direction.
void flowchart_read(Chart *chart, Text body);
