// A valid text as a graph of what was written: its states and groups, and the transitions that its
// lines spell out. The arena owns the results.
#pragma once

#include "analysis/analysis.h"

// "certain", "uncertain" or "ruled-out".
const char *standing_name(Standing standing);

// What a line says for one source, target, input and output.
typedef struct {
  uint32_t scope, input; // Both NONE for an initial state.
  uint32_t target;       // As in an Alternative, but a state that stays is its own target.
  uint32_t output;       // NONE if the line gives none.
  // Phrases, or NONE: `[n < 3]`, and what follows the output's name, as in `(n) { n = 0 }`.
  uint32_t guard, effect;
} Rule;

// A rule in one of its cases. Those of a flat model are numbered like its machine's transitions.
typedef struct {
  uint32_t rule, alternative;
  uint32_t choice; // Its case.
  uint32_t line;   // The first that gives it, or NONE if it is implied.
} GraphEdge;

typedef struct {
  const Source *source;
  Names phrases; // Ready to be shown.
  ARRAY(Rule) rules;
  ARRAY(GraphEdge) edges;     // By alternative. What `otherwise never` implies has none.
  const uint32_t *first_edge; // For each alternative, and one more.
  uint32_t first_initial;     // The edges from here on are the initial states.
} Graph;

// The fewest edges that the graph has, without the initial states. It is much quicker to find.
size_t graph_least_edges(const Specification *spec);
Graph graph_make(Arena *arena, const Source *source);

static inline const Rule *graph_rule(const Graph *graph, uint32_t edge) {
  return &graph->rules.items[graph->edges.items[edge].rule];
}

// Whether the text lets a candidate do without the edge: it has a rival, or hangs on a doubt.
bool graph_is_choice(const Graph *graph, uint32_t edge);
// For each edge. On a conflict no share is known, and only what is no choice is certain.
const Usage *graph_usage(Arena *arena, const Graph *graph, const Analysis *analysis);
// The edges that these transitions of the machine come from, in ascending order.
Indices graph_edges_of(Arena *arena, const Graph *graph, const Indices *transitions);
