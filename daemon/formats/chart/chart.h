// A flat state diagram, while it is read from Mermaid or PlantUML. A state may get its name after
// its arrows, so nothing reaches the importer until chart_finish. Every Text is a view of the file,
// and the importer's arena owns the rest.
#pragma once

#include "formats/importer.h"

// How a language spells text. Each gives the length of what stands at the start of `text`, or 0.
typedef struct {
  size_t (*escape)(Text text, uint32_t *character);
  size_t (*line_break)(Text text);
} ChartSpelling;

// Stands for the start before an arrow, and for the end after one.
#define CHART_TERMINAL "[*]"

typedef struct {
  Text id;    // Where it is first mentioned.
  Text alias; // What it shows as, still escaped. Empty if that is its id.
} ChartState;

typedef struct {
  Text line, source, target, label;
} DrawnArrow;

// Set the first three fields and zero the rest.
typedef struct {
  Importer *importer;
  Text file;
  const ChartSpelling *spelling;
  Names ids;
  ARRAY(ChartState) states; // Numbered as their ids.
  ARRAY(DrawnArrow) arrows;
  ARRAY(Text) open_states; // The nested states around this line. They were refused.
  Text declared;           // The name in the latest line about a state.
  size_t outputs_assumed;  // How many labels have no output.
  Text first_assumed;
} Chart;

static inline Span chart_span(const Chart *chart, Text part) {
  uint32_t start = (uint32_t)(part.bytes - chart->file.bytes);
  return (Span){start, start + (uint32_t)part.length};
}

// `alias` may be empty.
void chart_add_state(Chart *chart, Text id, Text alias);
void chart_add_arrow(Chart *chart, DrawnArrow arrow);
void chart_finish(Chart *chart);
