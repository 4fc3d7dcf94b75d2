// How to draw a valid text's graph: one arrow for all edges from a scope to a state, with a few
// rows of text. It depends on no answer, so answering never moves the picture. The arena owns it.
#pragma once

#include "analysis/diagram/graph.h"

enum {
  DRAWING_MOST_STATES = 100,
  DRAWING_MOST_GROUPS = 100,
  DRAWING_MOST_ARROWS = 300,
  DRAWING_MOST_TRANSITIONS = 10000,
};

typedef enum {
  ROW_CHOICE,  // One rule that a candidate may do without, or rivals in one case.
  ROW_FIXED,   // Every candidate has them.
  ROW_IMPLIED, // What no line covers.
  ROW_REST,    // All that did not fit in the rows above.
} RowKind;

typedef struct {
  RowKind kind;
  Indices edges;
  const char *text;
} ArrowRow;

// What stays, or cannot happen, is a loop: its target is its source, even if that is no state.
typedef struct {
  uint32_t source, target; // The source of an arrow to an initial state is NONE.
  Indices edges;           // Ascending.
  ARRAY(ArrowRow) rows;    // They hold each edge once. A sole initial state's arrow has none.
} Arrow;

typedef struct {
  Graph graph;
  // The scopes that have a box are those below this: the states, the groups, and `*` if it is used.
  uint32_t box_count;
  ARRAY(Arrow) arrows;
  bool brief; // The rows leave out outputs and assignments, to save room.
  Text dot;
} Drawing;

// Returns NULL, or which limit the model is past.
const char *drawing_make(Arena *arena, const Source *source, Drawing *drawing);

// Each of these takes the usage that graph_usage gives.
// Uncertain if one of the row's edges is, else certain if one is, and else ruled out.
Standing drawing_row_standing(const Usage *usage, const ArrowRow *row);
// Certain if one of its edges is, else uncertain if one is, and else ruled out.
Standing drawing_arrow_standing(const Usage *usage, const Arrow *arrow);
// The row's text, followed by its share if it is an open choice. The DOT text leaves room for that.
const char *drawing_caption(Arena *arena, const Graph *graph, const Usage *usage,
                            const ArrowRow *row);
