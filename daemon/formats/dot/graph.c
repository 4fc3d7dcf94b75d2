#include "formats/dot/graph.h"

#include "model/machine.h"
#include "syntax/text.h"

enum { MOST_DEPTH = 100, MOST_SUBGRAPHS = 250000, MOST_STEPS = 4 * MACHINE_MOST_TRANSITIONS };

// A stretch of the parser's mentions.
typedef struct {
  size_t first, end;
} Stretch;

typedef ARRAY(Stretch) Stretches;
typedef ARRAY(DotMention) Mentions;

typedef struct {
  DotAttributes nodes, edges;
} Defaults;

// A subgraph with a name may be opened again, and keeps its nodes and its own defaults.
typedef struct {
  Defaults own;
  Stretches bodies;
  uint32_t cluster; // Itself, or the innermost around it.
} Subgraph;

typedef struct {
  uint32_t subgraph, cluster, depth;
  Defaults defaults;
  bool is_cluster;
} Scope;

// One end of an edge: a list of nodes, or else a subgraph.
typedef struct {
  Stretch list;
  uint32_t subgraph;
} EdgeEnd;

typedef ARRAY(EdgeEnd) EdgeEnds;

typedef struct {
  Importer *importer;
  Arena *arena;
  DotLexer lexer;
  DotToken token;
  uint32_t previous_end;
  DotGraph *graph;
  Mentions mentions;
  Names subgraph_keys;
  ARRAY(Subgraph) subgraphs; // The first is the graph itself.
  Names edge_keys;
  Indices keyed_edges;
  size_t steps; // Taken to write out subgraphs and lists.
} DotParser;

static void advance(DotParser *parser) {
  parser->previous_end = parser->token.span.end;
  parser->token = dot_next_token(&parser->lexer);
}

static bool accept(DotParser *parser, int kind) {
  if (parser->token.kind != kind)
    return false;
  advance(parser);
  return true;
}

static bool accept_keyword(DotParser *parser, const char *keyword) {
  return dot_is_keyword(parser->token, keyword) && accept(parser, DOT_BARE);
}

// Returns false.
static bool expected(DotParser *parser, const char *what) {
  DotToken token = parser->token;
  if (token.kind == DOT_END)
    importer_error(parser->importer, (Span){parser->previous_end, parser->previous_end},
                   "The text ends where DOT needs %s.", what);
  else if (token.kind != DOT_BROKEN)
    importer_error(parser->importer, token.span, "DOT needs %s here, not %s.", what,
                   importer_quote(parser->importer, span_text(parser->lexer.text, token.span)));
  return false;
}

static bool take_id(DotParser *parser, const char *what, DotToken *id) {
  *id = parser->token;
  return dot_is_id(*id) ? accept(parser, id->kind) : expected(parser, what);
}

static void overlay(DotAttributes *under, const DotAttributes *over) {
  for (size_t at = 0; at < DOT_ATTRIBUTE_COUNT; at++)
    if (over->values[at])
      under->values[at] = over->values[at];
}

static bool parse_value(DotParser *parser, DotToken key, DotAttributes *attributes) {
  static const char *const KEYS[DOT_ATTRIBUTE_COUNT] = {"label", "xlabel", "taillabel", "headlabel",
                                                        "shape", "style",  "dir",       "key",
                                                        "ltail", "lhead",  "compound"};
  DotToken value;
  if (!take_id(parser, "a value", &value))
    return false;
  for (size_t at = 0; at < DOT_ATTRIBUTE_COUNT; at++)
    if (text_is(key.value, KEYS[at]))
      attributes->values[at] = ARENA_COPY(parser->arena, &value, 1);
  return true;
}

static bool parse_attribute(DotParser *parser, DotAttributes *attributes) {
  DotToken key;
  if (!take_id(parser, "an attribute or `]`", &key) ||
      !(accept(parser, '=') || expected(parser, "`=`")) || !parse_value(parser, key, attributes))
    return false;
  if (!accept(parser, ','))
    accept(parser, ';');
  return true;
}

static bool parse_attributes(DotParser *parser, DotAttributes *attributes) {
  while (accept(parser, '['))
    while (!accept(parser, ']'))
      if (!parse_attribute(parser, attributes))
        return false;
  return true;
}

static bool parse_defaults(DotParser *parser, DotAttributes *current, DotAttributes *own) {
  if (parser->token.kind != '[')
    return expected(parser, "`[`, or quotes around the keyword before it,");
  if (!parse_attributes(parser, own))
    return false;
  overlay(current, own);
  return true;
}

bool dot_is_within(const DotGraph *graph, uint32_t inner, uint32_t outer) {
  while (inner != outer && inner != NONE)
    inner = graph->clusters.items[inner].parent;
  return inner == outer;
}

bool dot_is_set_to(const DotAttributes *attributes, DotAttribute key, const char *value) {
  return attributes->values[key] && text_is(attributes->values[key]->value, value);
}

static void mention_node(DotParser *parser, const Scope *scope, DotToken id) {
  DotGraph *graph = parser->graph;
  uint32_t node = names_add(parser->arena, &graph->ids, id.value);
  if (node == graph->nodes.count)
    ARRAY_PUSH(parser->arena, &graph->nodes, (DotNode){id.span, scope->defaults.nodes, NONE});
  if (dot_is_within(graph, scope->cluster, graph->nodes.items[node].cluster))
    graph->nodes.items[node].cluster = scope->cluster;
  ARRAY_PUSH(parser->arena, &parser->mentions, (DotMention){node, id.span});
}

// `id` was taken already.
static bool parse_node_list(DotParser *parser, const Scope *scope, DotToken id, EdgeEnd *end) {
  *end = (EdgeEnd){{parser->mentions.count, 0}, NONE};
  do {
    mention_node(parser, scope, id);
    end->list.end = parser->mentions.count;
    for (int parts = 0; parts < 2 && accept(parser, ':'); parts++)
      if (!take_id(parser, "a port", &id))
        return false;
    if (!accept(parser, ','))
      return true;
  } while (take_id(parser, "a node", &id));
  return false;
}

// A name holds only within its parent. Without one, the place tells subgraphs apart.
static uint32_t find_subgraph(DotParser *parser, const Scope *parent) {
  DotToken id = parser->token;
  Buffer key = {.arena = parser->arena};
  if (dot_is_id(parser->token)) {
    buffer_format(&key, "%u ", parent->subgraph);
    buffer_add(&key, parser->token.value);
    advance(parser);
  } else {
    buffer_format(&key, "@%u", parser->token.span.start);
  }
  uint32_t number = names_add(parser->arena, &parser->subgraph_keys, buffer_text(&key));
  if (number < parser->subgraphs.count)
    return number;
  Subgraph subgraph = {.cluster = parent->cluster};
  if (number > 0 && dot_is_id(id) && text_starts_with(id.value, "cluster")) {
    subgraph.cluster = (uint32_t)parser->graph->clusters.count;
    ARRAY_PUSH(parser->arena, &parser->graph->clusters,
               (DotCluster){.id = id, .parent = parent->cluster});
  }
  ARRAY_PUSH(parser->arena, &parser->subgraphs, subgraph);
  return number;
}

static bool spend(DotParser *parser, Span span, uint64_t steps) {
  if (steps <= MOST_STEPS - parser->steps) {
    parser->steps += steps;
    return true;
  }
  diagnostics_add(parser->arena, &parser->importer->diagnostics, CODE_LIMIT, span,
                  "With its chains and subgraphs written out, the graph is too large for the limit "
                  "of %d transitions.",
                  MACHINE_MOST_TRANSITIONS);
  return false;
}

// A subgraph has each of its nodes once.
static bool gather_nodes(DotParser *parser, Arena *scratch, Span span, EdgeEnd end,
                         Mentions *nodes) {
  Stretches stretches = end.subgraph == NONE ? (Stretches){&end.list, 1, 1}
                                             : parser->subgraphs.items[end.subgraph].bodies;
  KeyMap seen = {.arena = scratch};
  for (size_t index = 0; index < stretches.count; index++) {
    Stretch stretch = stretches.items[index];
    if (!spend(parser, span, stretch.end - stretch.first))
      return false;
    for (size_t at = stretch.first; at < stretch.end; at++)
      if (end.subgraph == NONE ||
          key_map_add(&seen, parser->mentions.items[at].node, (uint32_t)at) == at)
        ARRAY_PUSH(scratch, nodes, parser->mentions.items[at]);
  }
  return true;
}

// An edge with the ends and the `key` of an earlier one only adds its own attributes to that.
static void add_edge(DotParser *parser, DotEdge edge, const DotAttributes *own) {
  DotGraph *graph = parser->graph;
  if (own->values[DOT_KEY]) {
    Buffer key = {.arena = parser->arena};
    buffer_format(&key, "%u %u ", edge.tail.node, edge.head.node);
    buffer_add(&key, own->values[DOT_KEY]->value);
    uint32_t number = names_add(parser->arena, &parser->edge_keys, buffer_text(&key));
    if (number < parser->keyed_edges.count) {
      DotEdge *earlier = &graph->edges.items[parser->keyed_edges.items[number]];
      DotAttributes *merged = ARENA_COPY(parser->arena, earlier->attributes, 1);
      overlay(merged, own);
      earlier->attributes = merged;
      importer_note(parser->importer, edge.span,
                    "This edge has the `key` of an earlier one, so they are one edge.");
      return;
    }
    ARRAY_PUSH(parser->arena, &parser->keyed_edges, (uint32_t)graph->edges.count);
  }
  ARRAY_PUSH(parser->arena, &graph->edges, edge);
}

static bool add_edges(DotParser *parser, EdgeEnd from, EdgeEnd to, DotEdge edge,
                      const DotAttributes *own) {
  Arena scratch = {0};
  Mentions tails = {0}, heads = {0};
  bool fits = gather_nodes(parser, &scratch, edge.span, from, &tails) &&
              gather_nodes(parser, &scratch, edge.span, to, &heads) &&
              spend(parser, edge.span, 2 * (uint64_t)tails.count * heads.count);
  for (size_t at = 0; fits && at < tails.count * heads.count; at++) {
    edge.tail = tails.items[at / heads.count];
    edge.head = heads.items[at % heads.count];
    add_edge(parser, edge, own);
  }
  arena_release(&scratch);
  return fits;
}

static bool finish_statement(DotParser *parser, const Scope *scope, uint32_t start,
                             const EdgeEnds *ends) {
  if (parser->token.kind == DOT_LINE)
    return expected(parser, "`->`");
  DotAttributes attributes = {0};
  if (!parse_attributes(parser, &attributes))
    return false;
  if (ends->count == 1) {
    for (size_t at = ends->items[0].list.first; at < ends->items[0].list.end; at++)
      overlay(&parser->graph->nodes.items[parser->mentions.items[at].node].attributes, &attributes);
    return true;
  }
  DotAttributes *all = ARENA_COPY(parser->arena, &scope->defaults.edges, 1);
  overlay(all, &attributes);
  DotEdge edge = {.span = {start, parser->previous_end}, .attributes = all};
  for (size_t at = 1; at < ends->count; at++)
    if (!add_edges(parser, ends->items[at - 1], ends->items[at], edge, &attributes))
      return false;
  return true;
}

// Where the scope's own attributes go: to `unread`, unless it is the graph or a cluster.
static DotAttributes *attributes_of(DotParser *parser, const Scope *scope, DotAttributes *unread) {
  if (scope->subgraph == 0)
    return &parser->graph->attributes;
  return scope->is_cluster ? &parser->graph->clusters.items[scope->cluster].attributes : unread;
}

// NOLINTBEGIN(misc-no-recursion): subgraphs nest, up to MOST_DEPTH.
static bool parse_statement(DotParser *parser, Scope *scope);

static bool parse_body(DotParser *parser, const Scope *parent, EdgeEnd *end) {
  uint32_t number = find_subgraph(parser, parent);
  Scope scope = {number, parser->subgraphs.items[number].cluster, number ? parent->depth + 1 : 0,
                 parent->defaults, parser->subgraphs.items[number].cluster != parent->cluster};
  if (scope.depth > MOST_DEPTH || number > MOST_SUBGRAPHS) {
    diagnostics_add(parser->arena, &parser->importer->diagnostics, CODE_LIMIT, parser->token.span,
                    "There may be only %d subgraphs, and they may nest only %d deep.",
                    MOST_SUBGRAPHS, MOST_DEPTH);
    return false;
  }
  overlay(&scope.defaults.nodes, &parser->subgraphs.items[scope.subgraph].own.nodes);
  overlay(&scope.defaults.edges, &parser->subgraphs.items[scope.subgraph].own.edges);
  if (!accept(parser, '{'))
    return expected(parser, "`{`");
  size_t first = parser->mentions.count;
  while (!accept(parser, '}'))
    if (!accept(parser, ';') && !parse_statement(parser, &scope))
      return false;
  if (parser->mentions.count > first)
    ARRAY_PUSH(parser->arena, &parser->subgraphs.items[scope.subgraph].bodies,
               (Stretch){first, parser->mentions.count});
  *end = (EdgeEnd){.subgraph = scope.subgraph};
  return true;
}

static bool parse_end(DotParser *parser, const Scope *scope, EdgeEnd *end) {
  if (parser->token.kind == '{' || accept_keyword(parser, "subgraph"))
    return parse_body(parser, scope, end);
  DotToken id;
  return take_id(parser, "a node", &id) && parse_node_list(parser, scope, id, end);
}

static bool parse_chain(DotParser *parser, const Scope *scope, uint32_t start, EdgeEnd end) {
  EdgeEnds ends = {&end, 1, 1};
  while (accept(parser, DOT_ARROW)) {
    EdgeEnd next = {0};
    if (!parse_end(parser, scope, &next))
      return false;
    ARRAY_PUSH(parser->arena, &ends, next);
  }
  return finish_statement(parser, scope, start, &ends);
}

static bool parse_statement(DotParser *parser, Scope *scope) {
  Defaults *own = &parser->subgraphs.items[scope->subgraph].own;
  if (accept_keyword(parser, "node"))
    return parse_defaults(parser, &scope->defaults.nodes, &own->nodes);
  if (accept_keyword(parser, "edge"))
    return parse_defaults(parser, &scope->defaults.edges, &own->edges);
  if (accept_keyword(parser, "graph"))
    return parse_defaults(parser, attributes_of(parser, scope, &(DotAttributes){0}),
                          &(DotAttributes){0});
  DotToken id = parser->token;
  EdgeEnd end = {0};
  if (id.kind == '{' || dot_is_keyword(id, "subgraph"))
    return parse_end(parser, scope, &end) && parse_chain(parser, scope, id.span.start, end);
  if (!take_id(parser, "a node, an edge or `}`", &id))
    return false;
  if (accept(parser, '='))
    return parse_value(parser, id, attributes_of(parser, scope, &(DotAttributes){0}));
  return parse_node_list(parser, scope, id, &end) && parse_chain(parser, scope, id.span.start, end);
}
// NOLINTEND(misc-no-recursion)

bool dot_parse(Importer *importer, Text text, DotGraph *graph) {
  *graph = (DotGraph){0};
  DotParser parser = {
      .importer = importer, .arena = importer->arena, .lexer = {importer, text, 0}, .graph = graph};
  advance(&parser);
  graph->strict = accept_keyword(&parser, "strict");
  if (dot_is_keyword(parser.token, "graph")) {
    importer_error(importer, parser.token.span,
                   "The edges of a `graph` have no direction. Write `digraph`, and `->` for `--`.");
    return false;
  }
  if (!accept_keyword(&parser, "digraph"))
    return expected(&parser, "`digraph`");
  EdgeEnd whole;
  if (!parse_body(&parser, &(Scope){.subgraph = NONE, .cluster = NONE}, &whole))
    return false;
  accept(&parser, ';');
  return parser.token.kind == DOT_END ||
         expected(&parser, "the end of the file, which may hold only one graph,");
}
