// Which nodes of a DOT graph are states, and how its labels are written. The arena owns the result.
#pragma once

#include "formats/dot/graph.h"
#include "formats/dot/label.h"

typedef enum {
  DOT_STATE,
  DOT_MARKER,    // It only points at the initial state.
  DOT_ANY_STATE, // `*` or `any`, which edges only leave.
  DOT_JUNCTION,  // A point that edges pass through.
  DOT_CAPTION,   // Text, or an unseen aid to the layout, that no visible edge touches.
} DotRole;

typedef struct {
  DotRole role;
  bool is_entered, is_left;
  bool has_transition; // An edge that leaves it may have an input and an output.
  bool leads_to_like;  // An edge leads to a node that is drawn as little as it is.
} DotPart;

typedef struct {
  DotPart *parts; // One a node.
  DotStyle style;
} DotRoles;

DotRoles dot_roles(Arena *arena, const DotGraph *graph);
// The only double circle, if it leads to every state. Otherwise NONE.
uint32_t dot_circled_start(Arena *arena, const DotGraph *graph, const DotRoles *roles);

bool dot_is_invisible(const DotAttributes *attributes);
// NULL if it has none.
const DotToken *dot_edge_label(const DotEdge *edge);
