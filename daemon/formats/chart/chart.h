// A state diagram, while it is read from Mermaid or PlantUML. A state may get its name, kind and
// place after its arrows, so nothing reaches the importer until chart_finish. Every Text is a view
// of the file, and the importer's arena owns the rest.
#pragma once

#include "formats/importer.h"

// What sets a language apart. Each function gives the length of what starts `text`, or 0.
typedef struct {
  size_t (*escape)(Text text, uint32_t *character);
  size_t (*line_break)(Text text);
  bool is_mermaid;
} ChartSpelling;

// Stands for the start before an arrow, and for the end after one.
#define CHART_TERMINAL "[*]"

enum { CHART_TOP = 0, CHART_MOST_DEPTH = 64 };

// How firmly a line says that a state belongs to the block around it.
typedef enum { CLAIM_NONE, CLAIM_MENTION, CLAIM_DECLARATION } Claim;

typedef struct {
  Text id;    // Where it is first mentioned.
  Text alias; // What it shows as, still escaped. Empty if that is its id.
  NodeKind kind;
  uint32_t region;       // The one that holds it.
  uint32_t first_region; // Of those that it holds, or NONE.
  Claim claim;
  bool is_declared;
  bool spans_regions; // History that is written with its owner's id, as in `on[H]`.
  bool is_initial;    // An arrow from `[*]` leads to it.
  bool is_start;      // A named `[*]`.
  // These are known once all is read.
  bool is_entered, is_left;
  bool awaits_end; // An arrow with no label leaves it.
  bool holds_end;  // In each of its regions.
} ChartState;

// The inside of a state or of the diagram, or one of its parallel parts.
typedef struct {
  uint32_t owner; // NONE at the top.
  uint32_t next;  // Of the same owner, or NONE.
} ChartRegion;

typedef struct {
  Text line, source, target, label;
} DrawnArrow;

// An arrow, or a line of text in its source.
typedef struct {
  bool is_description;
  DrawnArrow drawn;
  uint32_t source, target; // NONE for `[*]`, if no state stands for it yet. ANY_NODE for `?`.
  uint32_t region;         // Where it is written.
} ChartLink;

typedef struct {
  Text line;
  uint32_t outer; // The region to go back to.
} OpenBlock;

typedef struct {
  Importer *importer;
  Text file;
  const ChartSpelling *spelling;
  Names ids;
  ARRAY(ChartState) states; // Numbered as their ids.
  ARRAY(ChartRegion) regions;
  ARRAY(ChartLink) links;
  ARRAY(OpenBlock) blocks; // Those around this line.
  uint32_t region;         // That of this line.
  uint32_t declared;       // The state of the latest line about one, or NONE.
  bool numbered;           // A label may start with its rank, as in StateSmith.
  bool refused;            // An error was reported, after which nothing more can be read.
} Chart;

static inline Span chart_span(const Chart *chart, Text part) {
  uint32_t start = (uint32_t)(part.bytes - chart->file.bytes);
  return (Span){start, start + (uint32_t)part.length};
}

static inline bool chart_stopped(const Chart *chart) {
  return chart->refused || importer_stopped(chart->importer);
}

Chart chart_start(Importer *importer, Text file, const ChartSpelling *spelling);
// The number of the state that this line means by `id`, which may be new.
uint32_t chart_state(Chart *chart, Text id, Claim claim);
// The state that `[*]` stands for at the end of an arrow in this region.
uint32_t chart_end(Chart *chart, uint32_t region, Text mention);
// `alias` may be empty.
void chart_name(Chart *chart, uint32_t state, Text alias);
// The first region inside a state.
uint32_t chart_inside(Chart *chart, uint32_t state);
// Moves a state into a region, unless that lies in the state itself.
void chart_place(Chart *chart, uint32_t state, uint32_t region);
// False, with an error at `place`, if nesting this deep passes the limit.
bool chart_allows_depth(Chart *chart, size_t depth, Text place);
// The lines that follow are inside the state, in its next parallel region, or outside it again.
void chart_open(Chart *chart, uint32_t state, Text line);
void chart_divide(Chart *chart);
void chart_close(Chart *chart);
// Returns the link, which is valid until the next is added, or NULL after an error.
const ChartLink *chart_add_arrow(Chart *chart, DrawnArrow arrow);
void chart_add_link(Chart *chart, ChartLink link);
