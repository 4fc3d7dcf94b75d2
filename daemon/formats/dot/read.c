// From a DOT graph to a statechart.
#include "formats/dot/dot.h"
#include "formats/dot/states.h"
#include "formats/dot/text.h"
#include "syntax/text.h"

typedef struct {
  Importer *importer;
  DotGraph graph;
  DotRoles roles;
  uint32_t *states, *groups; // The chart's node for each node and each cluster, or NONE.
  uint32_t *starts;          // The node that each cluster's own marker points at, or NONE.
  Names cluster_ids;
  Indices clusters_by_id;
  KeyMap label_numbers; // By place: a default label is read once, however many edges have it.
  ARRAY(DotSteps) labels;
  KeyMap joined; // The pairs of nodes that have an edge, in a strict graph.
  bool has_outer_marker, has_initial, noted_silence;
} Reader;

static DotRole role_at(const Reader *reader, DotMention end) {
  return reader->roles.parts[end.node].role;
}

static uint32_t cluster_at(const Reader *reader, DotMention end) {
  return reader->graph.nodes.items[end.node].cluster;
}

// The cluster at whose border `ltail` or `lhead` cuts the edge off. Graphviz does so only if it
// holds that end and not the other. Otherwise NONE.
static uint32_t border_of(const Reader *reader, const DotEdge *edge, DotAttribute key) {
  const DotToken *id = edge->attributes->values[key];
  uint32_t number = id ? names_find(&reader->cluster_ids, id->value) : NONE;
  if (number == NONE)
    return NONE;
  uint32_t cluster = reader->clusters_by_id.items[number];
  bool has_tail = dot_is_within(&reader->graph, cluster_at(reader, edge->tail), cluster);
  bool has_head = dot_is_within(&reader->graph, cluster_at(reader, edge->head), cluster);
  return has_tail != has_head && has_tail == (key == DOT_LTAIL) ? cluster : NONE;
}

static void index_clusters(Reader *reader) {
  const DotToken *compound = reader->graph.attributes.values[DOT_COMPOUND];
  if (!compound || !(text_is_word(compound->value, "true") ||
                     text_is_word(compound->value, "yes") || text_is(compound->value, "1")))
    return;
  Arena *arena = reader->importer->arena;
  for (uint32_t at = 0; at < reader->graph.clusters.count; at++)
    if (names_add(arena, &reader->cluster_ids, reader->graph.clusters.items[at].id.value) ==
        reader->clusters_by_id.count)
      ARRAY_PUSH(arena, &reader->clusters_by_id, at);
}

static FoundName group_name(Importer *importer, const DotCluster *cluster) {
  const DotToken *name = cluster->attributes.values[DOT_LABEL];
  if (!name || name->kind == DOT_HTML || dot_lines(importer->arena, name->value).count != 1)
    name = &cluster->id;
  return (FoundName){.text = dot_unescape_part(importer, name, name->value), .span = name->span};
}

// Most boxes only tidy the drawing. One is a state around others if an edge leaves its border.
static void add_groups(Reader *reader) {
  const DotGraph *graph = &reader->graph;
  Importer *importer = reader->importer;
  bool *is_left = ARENA_NEW(importer->arena, bool, graph->clusters.count);
  for (size_t at = 0; at < graph->edges.count; at++) {
    const DotEdge *edge = &graph->edges.items[at];
    uint32_t cluster = border_of(reader, edge, DOT_LTAIL);
    if (cluster != NONE && !dot_is_invisible(edge->attributes))
      is_left[cluster] = true;
  }
  reader->groups = indices_unset(importer->arena, graph->clusters.count);
  for (size_t at = 0; at < graph->clusters.count; at++)
    if (is_left[at])
      reader->groups[at] = importer_add_node(
          importer, (ChartNode){.parent = dot_group_around(graph, reader->groups,
                                                           graph->clusters.items[at].parent),
                                .name = group_name(importer, &graph->clusters.items[at])});
    else if (graph->clusters.items[at].attributes.values[DOT_LABEL])
      importer_note(importer, graph->clusters.items[at].id.span,
                    "No edge leaves this box's border, so it is no state of its own.");
}

static bool marks_start(const Reader *reader, const DotEdge *edge) {
  return role_at(reader, edge->tail) == DOT_MARKER && reader->states[edge->head.node] != NONE &&
         border_of(reader, edge, DOT_LTAIL) == NONE &&
         (!dot_is_invisible(edge->attributes) ||
          dot_starts_like_marker(reader->graph.ids.texts.items[edge->tail.node]));
}

static void find_starts(Reader *reader) {
  reader->starts = indices_unset(reader->importer->arena, reader->graph.clusters.count);
  for (size_t at = 0; at < reader->graph.edges.count; at++) {
    const DotEdge *edge = &reader->graph.edges.items[at];
    uint32_t cluster = cluster_at(reader, edge->tail);
    if (marks_start(reader, edge) && cluster == NONE)
      reader->has_outer_marker = true;
    else if (marks_start(reader, edge))
      reader->starts[cluster] = edge->head.node;
  }
}

static Indices only(Arena *arena, uint32_t node) {
  return (Indices){ARENA_COPY(arena, &node, 1), 1, 1};
}

static Indices targets_of(const Reader *reader, const DotEdge *edge) {
  uint32_t cluster = border_of(reader, edge, DOT_LHEAD);
  uint32_t head = edge->head.node;
  if (cluster != NONE && reader->starts[cluster] != NONE)
    head = reader->starts[cluster];
  else if (cluster != NONE)
    importer_note(
        reader->importer, edge->span,
        "This edge ends at a box with no start marker, so it enters the node that it names.");
  return only(reader->importer->arena, reader->states[head]);
}

static DotSteps steps_of(Reader *reader, const DotToken *label) {
  uint32_t number =
      key_map_add(&reader->label_numbers, label->span.start, (uint32_t)reader->labels.count);
  if (number == reader->labels.count)
    ARRAY_PUSH(reader->importer->arena, &reader->labels,
               dot_label_steps(reader->importer, label, reader->roles.style));
  return reader->labels.items[number];
}

static ChartActions action_of(Reader *reader, DotStep step) {
  if (step.actions.count == 0 || step.actions.items[0].what.text.length > 0)
    return step.actions;
  ChartAction *action = &step.actions.items[0];
  if (!reader->noted_silence)
    importer_note(reader->importer, action->what.span,
                  "This label has no output, so it is `-`, for nothing. So is any other like it.");
  reader->noted_silence = true;
  action->kind = ACTION_OUTPUT;
  action->what.text = text_of(SILENT_NAME);
  return step.actions;
}

static void warn_of_drawing(Reader *reader, uint32_t number) {
  const DotEdge *edge = &reader->graph.edges.items[number];
  if (dot_is_set_to(edge->attributes, DOT_DIR, "back") ||
      dot_is_set_to(edge->attributes, DOT_DIR, "both"))
    importer_warn(
        reader->importer, edge->span,
        "This edge is drawn with an arrow backwards, but is read only the way that `->` points.");
  if (reader->graph.strict &&
      key_map_add(&reader->joined, key_of(edge->tail.node, edge->head.node), number) != number)
    importer_warn(reader->importer, edge->span,
                  "In a `strict` graph, Graphviz draws this edge in place of an earlier one, but "
                  "both are read. Delete `strict`.");
}

static void read_transitions(Reader *reader, const DotEdge *edge) {
  uint32_t border = border_of(reader, edge, DOT_LTAIL);
  ChartArrow arrow = {.span = edge->span,
                      .source =
                          border == NONE ? reader->states[edge->tail.node] : reader->groups[border],
                      .targets = targets_of(reader, edge)};
  const DotToken *label = dot_edge_label(edge);
  DotSteps steps = label ? steps_of(reader, label) : (DotSteps){&(DotStep){.actions = {0}}, 1, 1};
  for (size_t at = 0; at < steps.count && !importer_stopped(reader->importer); at++) {
    DotStep *step = &steps.items[at];
    bool has_event = step->event.text.length > 0;
    arrow.trigger = has_event ? TRIGGER_EVENT : TRIGGER_UNLABELLED;
    arrow.events = has_event ? (FoundNames){&step->event, 1, 1} : (FoundNames){0};
    arrow.guard = step->guard;
    arrow.actions = action_of(reader, *step);
    importer_add_arrow(reader->importer, arrow);
  }
}

static void add_initial(Reader *reader, Span span, Indices targets, ChartActions actions) {
  reader->has_initial = true;
  importer_add_arrow(reader->importer, (ChartArrow){.span = span,
                                                    .source = NONE,
                                                    .targets = targets,
                                                    .trigger = TRIGGER_INITIAL,
                                                    .actions = actions});
}

// Beside a marker that is outside all boxes, one in a box only says where that box is entered.
static void read_start(Reader *reader, const DotEdge *edge) {
  Importer *importer = reader->importer;
  if (reader->has_outer_marker && cluster_at(reader, edge->tail) != NONE) {
    importer_note(importer, edge->span,
                  "This edge marks where its box is entered, and no initial state.");
    return;
  }
  const DotToken *label = dot_edge_label(edge);
  ChartActions actions = {0};
  if (label && label->kind != DOT_HTML && text_trimmed(label->value).bytes[0] == '/')
    actions = action_of(reader, steps_of(reader, label).items[0]);
  else if (label && reader->roles.style.is_drawn)
    importer_note(importer, label->span,
                  "This edge marks the initial state, so its label is left out.");
  add_initial(reader, edge->head.span, targets_of(reader, edge), actions);
}

static void read_edge(Reader *reader, uint32_t number) {
  Importer *importer = reader->importer;
  const DotEdge *edge = &reader->graph.edges.items[number];
  if (marks_start(reader, edge)) {
    read_start(reader, edge);
  } else if (dot_is_invisible(edge->attributes)) {
    importer_note(importer, edge->span, "This edge is invisible, so it is no transition.");
  } else if (role_at(reader, edge->head) == DOT_MARKER) {
    importer_error(importer, edge->head.span,
                   "A node named `" DOT_START
                   "…` only marks the initial state, so no edge may enter it. Rename it.");
  } else {
    warn_of_drawing(reader, number);
    read_transitions(reader, edge);
  }
}

static void read_double_circle(Reader *reader) {
  Importer *importer = reader->importer;
  uint32_t node = dot_circled_start(importer->arena, &reader->graph, &reader->roles);
  if (node == NONE)
    return;
  Span span = reader->graph.nodes.items[node].span;
  if (reader->roles.style.is_drawn)
    importer_note(
        importer, span,
        "This is the only double circle, and it leads to every state, so it is the initial one.");
  add_initial(reader, span, only(importer->arena, reader->states[node]), (ChartActions){0});
}

void dot_read(Importer *importer, Text text) {
  Reader reader = {.importer = importer,
                   .label_numbers.arena = importer->arena,
                   .joined.arena = importer->arena};
  if (!dot_parse(importer, text, &reader.graph))
    return;
  reader.roles = dot_roles(importer->arena, &reader.graph);
  importer->chart.dialect.exact_names = reader.roles.style.is_learned;
  index_clusters(&reader);
  add_groups(&reader);
  reader.states = dot_add_states(importer, &reader.graph, &reader.roles, reader.groups);
  if (diagnostics_have_error(&importer->diagnostics))
    return;
  find_starts(&reader);
  for (uint32_t at = 0; at < reader.graph.edges.count && !importer_stopped(importer); at++)
    read_edge(&reader, at);
  if (!reader.has_initial)
    read_double_circle(&reader);
}

bool dot_recognises(Text text) {
  Arena scratch = {0};
  DotLexer lexer = {&(Importer){.arena = &scratch}, text, 0};
  DotToken token = dot_next_token(&lexer);
  if (dot_is_keyword(token, "strict"))
    token = dot_next_token(&lexer);
  bool is_graph = dot_is_keyword(token, "digraph") || dot_is_keyword(token, "graph");
  if (is_graph) {
    token = dot_next_token(&lexer);
    is_graph = (dot_is_id(token) ? dot_next_token(&lexer) : token).kind == '{';
  }
  arena_release(&scratch);
  return is_graph;
}
