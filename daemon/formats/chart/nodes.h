// The statechart's nodes for a diagram's states and regions. The importer's arena owns them.
#pragma once

#include "formats/chart/chart.h"

typedef struct {
  uint32_t *of_state;  // NONE for a named start, and ANY_NODE for one that stands for every state.
  uint32_t *of_region; // That of its owner, if it is the only one. NONE for a plain top.
} ChartNodes;

// Call this once all arrows are counted. The nodes have no names yet.
ChartNodes nodes_add(Chart *chart);
void nodes_name(Chart *chart, const ChartNodes *nodes);
