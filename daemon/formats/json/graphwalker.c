#include "formats/json/graphwalker.h"

#include <string.h>

#include "formats/assignments.h"
#include "formats/label/script.h"
#include "syntax/characters.h"
#include "syntax/text.h"

typedef struct {
  uint32_t node;
  uint32_t shared; // NONE if it is not.
} Vertex;

// Ids and variables belong to their model.
typedef struct {
  JsonValues members;
  Names ids;
  ARRAY(Vertex) vertices; // For each id.
  Names variables;
  ARRAY(Text) spellings; // For each variable, a name that no other model's has.
} WalkerModel;

typedef struct {
  Importer *importer;
  Names shared;
  ARRAY(Indices) sharers; // For each shared state, its nodes.
  Names twins;            // A shared state with a vertex's name.
  Indices twin_nodes;
  Names variables;
  uint32_t start; // The node before an edge without a source, or NONE.
  bool started;
} Reader;

static size_t word_end(Text code, size_t at) {
  while (at < code.length && character_is_in_word((unsigned char)code.bytes[at]))
    at++;
  return at;
}

static Text without(Text text, const char *start) {
  return text_starts_with(text, start) ? text_from(text, strlen(start)) : text;
}

// Guards and actions, with the names that their variables have in the whole machine.
static FoundName code_of(Reader *reader, const WalkerModel *graph, JsonValue value) {
  FoundName code = json_name(value);
  Buffer spelled = {.arena = reader->importer->arena};
  for (size_t at = 0, end = 0; at < code.text.length; at = end) {
    end = word_end(code.text, at);
    end += end == at;
    Text word = text_slice(code.text, at, end);
    uint32_t variable = names_find(&graph->variables, word);
    buffer_add(&spelled,
               variable == NONE ? without(word, "global.") : graph->spellings.items[variable]);
  }
  code.text = text_trimmed(buffer_text(&spelled));
  return code;
}

// Empty if the statement is no assignment.
static Text assigned_by(Text statement) {
  static const char *const OPERATORS[] = {"=", "+=", "-=", "*=", "/=", "++", "--"};
  Text bare = without(without(statement, "++"), "--");
  Text name = text_slice(bare, 0, word_end(bare, 0));
  Text rest = text_trimmed(text_from(bare, name.length));
  for (size_t at = 0; at < LENGTH_OF(OPERATORS); at++)
    if (text_starts_with(rest, OPERATORS[at]))
      return name;
  return bare.length < statement.length ? name : text_of("");
}

// Only the vertex is observed, so any other statement is left out. It may change what it names.
static void add_statement(Importer *importer, ChartActions *actions, FoundName statement) {
  Text code = statement.text, assigned = assigned_by(code);
  if (assigned.length) {
    ARRAY_PUSH(importer->arena, actions, (ChartAction){ACTION_CODE, statement, assigned});
    return;
  }
  importer_note(importer, statement.span, "The action %s is left out.",
                importer_quote(importer, code));
  for (size_t start = 0, end = 0; start < code.length; start = end + 1) {
    end = word_end(code, start);
    if (end > start)
      ARRAY_PUSH(importer->arena, actions,
                 (ChartAction){ACTION_OPAQUE, statement, text_slice(code, start, end)});
  }
}

static ChartActions actions_of(Reader *reader, const WalkerModel *graph,
                               const JsonValues *element) {
  JsonValues scripts = json_items(json_member(element, "actions"));
  ChartActions actions = {0};
  for (size_t at = 0; at < scripts.count; at++) {
    FoundName code = code_of(reader, graph, scripts.items[at]);
    ScriptParts statements = script_statements(reader->importer->arena, code.text);
    for (size_t part = 0; part < statements.count; part++)
      add_statement(reader->importer, &actions,
                    (FoundName){.text = statements.items[part], .span = code.span});
  }
  return actions;
}

static void declare_variable(Reader *reader, WalkerModel *graph, Text statement, Span span) {
  Importer *importer = reader->importer;
  Text bare = text_trimmed(without(without(without(statement, "var "), "let "), "const "));
  Text written = text_slice(bare, 0, word_end(bare, 0));
  Text rest = text_trimmed(text_from(bare, written.length));
  if (!written.length || !text_starts_with(rest, "=") ||
      names_find(&graph->variables, written) != NONE) {
    importer_note(importer, span, "%s gives no variable its first value, so it is left out.",
                  importer_quote(importer, statement));
    return;
  }
  Text name = without(written, "global.");
  if (names_find(&reader->variables, name) != NONE) {
    if (name.length < written.length)
      return;
    name = text_of(arena_format(importer->arena, "%.*s_%u", (int)name.length, name.bytes,
                                names_count(&reader->variables) + 1));
    importer_note(importer, span, "Another model has its own %s, so this one is called %s.",
                  importer_quote(importer, written), importer_quote(importer, name));
  }
  names_add(importer->arena, &reader->variables, name);
  names_add(importer->arena, &graph->variables, written);
  ARRAY_PUSH(importer->arena, &graph->spellings, name);
  ARRAY_PUSH(importer->arena, &importer->chart.variables,
             (ChartVariable){{.text = name, .span = span},
                             {.text = text_trimmed(text_from(rest, 1)), .span = span}});
}

static void declare_variables(Reader *reader, WalkerModel *graph) {
  JsonValues actions = json_items(json_member(&graph->members, "actions"));
  for (size_t at = 0; at < actions.count; at++) {
    FoundName code = json_name(actions.items[at]);
    ScriptParts statements = script_statements(reader->importer->arena, code.text);
    for (size_t part = 0; part < statements.count; part++)
      declare_variable(reader, graph, statements.items[part], code.span);
  }
}

// Vertices with one shared state and one name are one node, unless they have actions.
static Vertex add_vertex(Reader *reader, ChartNode node, Text shared) {
  Arena *arena = reader->importer->arena;
  if (!shared.length)
    return (Vertex){importer_add_node(reader->importer, node), NONE};
  Vertex vertex = {.shared = names_add(arena, &reader->shared, shared)};
  if (vertex.shared == reader->sharers.count)
    ARRAY_PUSH(arena, &reader->sharers, (Indices){0});
  Buffer key = {.arena = arena};
  buffer_format(&key, "%u %u ", vertex.shared, node.entry.count ? node.name.span.start : 0);
  buffer_add(&key, node.name.text);
  uint32_t twin = names_add(arena, &reader->twins, buffer_text(&key));
  if (twin == reader->twin_nodes.count) {
    uint32_t added = importer_add_node(reader->importer, node);
    ARRAY_PUSH(arena, &reader->twin_nodes, added);
    ARRAY_PUSH(arena, &reader->sharers.items[vertex.shared], added);
  }
  vertex.node = reader->twin_nodes.items[twin];
  return vertex;
}

static void read_vertex(Reader *reader, WalkerModel *graph, JsonValue value) {
  Importer *importer = reader->importer;
  JsonValues members = json_members(value);
  FoundName id = json_name(json_member(&members, "id"));
  FoundName name = json_name(json_member(&members, "name"));
  if (!id.text.length || names_add(importer->arena, &graph->ids, id.text) < graph->vertices.count) {
    importer_error(importer, value.span, "This vertex needs an \"id\" of its own.");
    return;
  }
  ChartNode node = {.parent = NONE,
                    .name = name.text.length ? name : id,
                    .entry = actions_of(reader, graph, &members)};
  Vertex vertex = add_vertex(reader, node, json_name(json_member(&members, "sharedState")).text);
  ARRAY_PUSH(importer->arena, &graph->vertices, vertex);
}

static const Vertex *find_vertex(Reader *reader, const WalkerModel *graph, FoundName id) {
  uint32_t number = names_find(&graph->ids, id.text);
  if (number != NONE)
    return &graph->vertices.items[number];
  importer_error(reader->importer, id.span, "This model has no vertex with the id %s.",
                 importer_quote(reader->importer, id.text));
  return NULL;
}

static void start_at(Reader *reader, uint32_t node, Span span) {
  ChartArrow arrow = {.span = span, .source = NONE, .trigger = TRIGGER_INITIAL};
  ARRAY_PUSH(reader->importer->arena, &arrow.targets, node);
  if (reader->started)
    importer_note(reader->importer, span, "The machine starts in an earlier model, and not here.");
  else
    importer_add_arrow(reader->importer, arrow);
  reader->started = true;
}

static uint32_t start_node(Reader *reader, Span span) {
  if (reader->start == NONE)
    reader->start = importer_add_node(
        reader->importer,
        (ChartNode){.parent = NONE, .name = {.text = text_of("Start"), .span = span}});
  return reader->start;
}

// Returns the node that the edge leaves, or NONE after an error.
static uint32_t read_edge(Reader *reader, const WalkerModel *graph, const JsonValues *edge,
                          Span span) {
  Importer *importer = reader->importer;
  FoundName name = json_name(json_member(edge, "name"));
  FoundName from = json_name(json_member(edge, "sourceVertexId"));
  FoundName to = json_name(json_member(edge, "targetVertexId"));
  to.span = to.text.length ? to.span : span;
  Vertex start = {from.text.length ? NONE : start_node(reader, span), NONE};
  const Vertex *source = from.text.length ? find_vertex(reader, graph, from) : &start;
  const Vertex *target = find_vertex(reader, graph, to);
  if (!source || !target)
    return NONE;
  FoundName guard = code_of(reader, graph, json_member(edge, "guard"));
  if (guard.text.length && guard.text.bytes[guard.text.length - 1] == ';')
    guard.text.length--;
  ChartActions actions = actions_of(reader, graph, edge);
  const Indices *sharers = source->shared == NONE ? NULL : &reader->sharers.items[source->shared];
  for (size_t at = 0; at < (sharers ? sharers->count : 1) && !importer_stopped(importer); at++) {
    ChartArrow arrow = {.span = span,
                        .source = sharers ? sharers->items[at] : source->node,
                        .trigger = name.text.length ? TRIGGER_EVENT : TRIGGER_UNLABELLED,
                        .guard = guard,
                        .actions = actions};
    ARRAY_PUSH(importer->arena, &arrow.targets, target->node);
    if (name.text.length)
      ARRAY_PUSH(importer->arena, &arrow.events, name);
    importer_add_arrow(importer, arrow);
  }
  return source->node;
}

static void read_edges(Reader *reader, const WalkerModel *graph) {
  FoundName start = json_name(json_member(&graph->members, "startElementId"));
  uint32_t vertex = names_find(&graph->ids, start.text);
  uint32_t first = vertex == NONE ? NONE : graph->vertices.items[vertex].node;
  JsonValues edges = json_items(json_member(&graph->members, "edges"));
  for (size_t at = 0; at < edges.count && !importer_stopped(reader->importer); at++) {
    JsonValues edge = json_members(edges.items[at]);
    uint32_t source = read_edge(reader, graph, &edge, edges.items[at].span);
    if (first == NONE && start.text.length &&
        text_equal(json_name(json_member(&edge, "id")).text, start.text))
      first = source;
  }
  if (first != NONE)
    start_at(reader, first, start.span);
  else if (start.text.length)
    importer_warn(reader->importer, start.span, "This model has no element %s to start at.",
                  importer_quote(reader->importer, start.text));
}

void graphwalker_read(Importer *importer, JsonValue models) {
  importer->chart.dialect =
      (Dialect){.missing_never = true, .exact_names = true, .observe = OBSERVE_STATE};
  Reader reader = {.importer = importer, .start = NONE};
  JsonValues values = json_items(models);
  WalkerModel *graphs = ARENA_NEW(importer->arena, WalkerModel, values.count);
  for (size_t at = 0; at < values.count && !importer_stopped(importer); at++) {
    graphs[at].members = json_members(values.items[at]);
    declare_variables(&reader, &graphs[at]);
    JsonValues vertices = json_items(json_member(&graphs[at].members, "vertices"));
    for (size_t vertex = 0; vertex < vertices.count; vertex++)
      read_vertex(&reader, &graphs[at], vertices.items[vertex]);
  }
  for (size_t at = 0; at < values.count; at++)
    read_edges(&reader, &graphs[at]);
  if (!reader.started && reader.start != NONE)
    start_at(&reader, reader.start, importer->chart.nodes.items[reader.start].name.span);
  assignments_drop_unmodelled(importer);
}
