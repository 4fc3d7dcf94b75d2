// A DOT text as Graphviz sees it: nodes and edges, with defaults applied, and with chains and
// subgraphs written out. The importer's arena owns it.
#pragma once

#include "formats/dot/lexer.h"

// The attributes that bear on the machine.
typedef enum {
  DOT_LABEL,
  DOT_XLABEL,
  DOT_TAILLABEL,
  DOT_HEADLABEL,
  DOT_SHAPE,
  DOT_STYLE,
  DOT_DIR,
  DOT_KEY,
  DOT_LTAIL,
  DOT_LHEAD,
  DOT_COMPOUND,
  DOT_ATTRIBUTE_COUNT
} DotAttribute;

typedef struct {
  const DotToken *values[DOT_ATTRIBUTE_COUNT]; // NULL where not set.
} DotAttributes;

// One place where a node is named.
typedef struct {
  uint32_t node;
  Span span;
} DotMention;

typedef struct {
  Span span; // Of its first mention.
  DotAttributes attributes;
  uint32_t cluster; // The innermost that it is drawn in, or NONE.
} DotNode;

// A subgraph that is drawn as a box.
typedef struct {
  DotToken id;
  uint32_t parent; // An earlier cluster, or NONE.
  DotAttributes attributes;
} DotCluster;

typedef struct {
  DotMention tail, head;
  Span span;                       // Of its statement.
  const DotAttributes *attributes; // The edges of one statement share them.
} DotEdge;

typedef struct {
  bool strict;
  DotAttributes attributes;
  ARRAY(DotCluster) clusters;
  Names ids; // One a node.
  ARRAY(DotNode) nodes;
  ARRAY(DotEdge) edges;
} DotGraph;

// Whether `inner` is `outer` or lies in it. NONE is the whole graph.
bool dot_is_within(const DotGraph *graph, uint32_t inner, uint32_t outer);
bool dot_is_set_to(const DotAttributes *attributes, DotAttribute key, const char *value);

// False after the first error, which goes to the importer.
bool dot_parse(Importer *importer, Text text, DotGraph *graph);
