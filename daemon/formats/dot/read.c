// From a DOT graph to a machine.
#include <string.h>

#include "formats/dot/dot.h"
#include "formats/dot/graph.h"
#include "formats/dot/label.h"
#include "syntax/text.h"
#include "syntax/tree.h"

typedef struct {
  Text name;
  bool is_marker; // It is no state, and only points at the initial one.
  bool is_entered, is_left, has_transition;
} Node;

typedef struct {
  Importer *importer;
  DotGraph graph;
  Node *nodes;
  KeyMap label_numbers; // By place: a default label is read once, however many edges have it.
  ARRAY(DotSteps) labels;
  KeyMap joined; // The pairs of nodes that have an edge, in a strict graph.
  bool has_initial, noted_silence;
} Reader;

static bool is_set_to(const DotAttributes *attributes, DotAttribute key, const char *value) {
  return attributes->values[key] && text_is(attributes->values[key]->value, value);
}

static bool is_invisible(const DotAttributes *attributes) {
  return is_set_to(attributes, DOT_STYLE, "invis") || is_set_to(attributes, DOT_STYLE, "invisible");
}

// NULL if it has none.
static const DotToken *label_of(const DotEdge *edge) {
  for (DotAttribute key = DOT_LABEL; key <= DOT_XLABEL; key++) {
    const DotToken *label = edge->attributes->values[key];
    if (label && label->value.length)
      return label;
  }
  return NULL;
}

static bool looks_like_marker(Text id, const DotAttributes *attributes) {
  static const char *const SHAPES[] = {"point", "none", "plaintext", "plain"};
  for (size_t at = 0; at < LENGTH_OF(SHAPES); at++)
    if (is_set_to(attributes, DOT_SHAPE, SHAPES[at]))
      return true;
  return id.length == 0 || is_invisible(attributes) || is_set_to(attributes, DOT_LABEL, "");
}

static bool may_be_transition(const DotToken *label) {
  return label && (label->kind == DOT_HTML || label->value.length > NAME_MOST_BYTES ||
                   memchr(label->value.bytes, '/', label->value.length));
}

static void find_markers(Reader *reader) {
  const DotGraph *graph = &reader->graph;
  for (size_t at = 0; at < graph->edges.count; at++) {
    const DotEdge *edge = &graph->edges.items[at];
    Node *tail = &reader->nodes[edge->tail.node];
    reader->nodes[edge->head.node].is_entered = true;
    tail->is_left = tail->is_left || !is_invisible(edge->attributes);
    tail->has_transition = tail->has_transition || may_be_transition(label_of(edge));
  }
  for (size_t at = 0; at < graph->nodes.count; at++) {
    Node *node = &reader->nodes[at];
    Text id = graph->ids.texts.items[at];
    node->is_marker = dot_starts_like_marker(id) ||
                      (node->is_left && !node->is_entered && !node->has_transition &&
                       looks_like_marker(id, &graph->nodes.items[at].attributes));
  }
}

static void declare_states(Reader *reader) {
  Importer *importer = reader->importer;
  Names seen = {0};
  for (size_t at = 0; at < reader->graph.nodes.count && !importer_stopped(importer); at++) {
    Node *node = &reader->nodes[at];
    Span span = reader->graph.nodes.items[at].span;
    if (node->is_marker)
      continue;
    node->name = dot_unescape(importer, span, reader->graph.ids.texts.items[at]);
    uint32_t known = names_count(&seen);
    if (names_add(importer->arena, &seen, node->name) < known)
      importer_error(importer, span,
                     "To Graphviz this is a new node, but an earlier one is also shown as %s. "
                     "Spell them alike, or rename one.",
                     importer_quote(importer, node->name));
    if (!node->is_entered && node->has_transition &&
        is_set_to(&reader->graph.nodes.items[at].attributes, DOT_SHAPE, "point"))
      importer_warn(importer, span,
                    "This point is read as a state, as its edge has an input and an output. If it "
                    "marks the initial state, name it `" DOT_START "0`.");
    importer_declare(importer, NAME_STATE, (FoundName){.text = node->name, .span = span});
  }
}

static FoundName state_at(const Reader *reader, DotMention mention) {
  return (FoundName){.text = reader->nodes[mention.node].name, .span = mention.span};
}

static DotSteps steps_of(Reader *reader, const DotToken *label) {
  uint32_t number =
      key_map_add(&reader->label_numbers, label->span.start, (uint32_t)reader->labels.count);
  if (number == reader->labels.count)
    ARRAY_PUSH(reader->importer->arena, &reader->labels, dot_label_steps(reader->importer, label));
  return reader->labels.items[number];
}

static FoundName output_of(Reader *reader, const DotToken *label, Text output) {
  if (output.length == 0 && !reader->noted_silence) {
    reader->noted_silence = true;
    importer_note(reader->importer, label->span,
                  "This label has no output, so it is `-`, for nothing. So is any other like it.");
  }
  return (FoundName){.text = output.length ? output : text_of(SILENT_NAME), .span = label->span};
}

static void warn_of_drawing(Reader *reader, uint32_t number) {
  const DotEdge *edge = &reader->graph.edges.items[number];
  if (is_set_to(edge->attributes, DOT_DIR, "back") || is_set_to(edge->attributes, DOT_DIR, "both"))
    importer_warn(
        reader->importer, edge->span,
        "This edge is drawn with an arrow backwards, but is read only the way that `->` points.");
  if (reader->graph.strict &&
      key_map_add(&reader->joined, key_of(edge->tail.node, edge->head.node), number) != number)
    importer_warn(reader->importer, edge->span,
                  "In a `strict` graph, Graphviz draws this edge in place of an earlier one, but "
                  "both are read. Delete `strict`.");
}

static void read_transitions(Reader *reader, const DotEdge *edge, const DotToken *label) {
  DotSteps steps = steps_of(reader, label);
  for (size_t at = 0; at < steps.count && !importer_stopped(reader->importer); at++)
    importer_transition(
        reader->importer,
        (TermTransition){.span = edge->span,
                         .source = state_at(reader, edge->tail),
                         .input = {.text = steps.items[at].input, .span = label->span},
                         .output = output_of(reader, label, steps.items[at].output),
                         .target = state_at(reader, edge->head)});
}

static void read_edge(Reader *reader, uint32_t number) {
  Importer *importer = reader->importer;
  const DotEdge *edge = &reader->graph.edges.items[number];
  const DotToken *label = label_of(edge);
  if (reader->nodes[edge->head.node].is_marker) {
    importer_error(importer, edge->head.span,
                   "A node named `" DOT_START
                   "…` only marks the initial state, so no edge may enter it. Rename it.");
  } else if (reader->nodes[edge->tail.node].is_marker) {
    reader->has_initial = true;
    importer_initial(importer, state_at(reader, edge->head));
  } else if (label) {
    warn_of_drawing(reader, number);
    read_transitions(reader, edge, label);
  } else if (is_invisible(edge->attributes)) {
    importer_note(importer, edge->span,
                  "This edge is invisible and has no label, so it is no transition.");
  } else {
    importer_error(
        importer, edge->span,
        "This edge has no label. Add `[label=\"input / output\"]`, or let it leave `" DOT_START
        "0` if it marks the initial state.");
  }
}

static void read_double_circles(Reader *reader) {
  size_t count = 0;
  for (uint32_t at = 0; at < reader->graph.nodes.count; at++) {
    const DotNode *node = &reader->graph.nodes.items[at];
    if (reader->nodes[at].is_marker || !is_set_to(&node->attributes, DOT_SHAPE, "doublecircle"))
      continue;
    importer_initial(reader->importer, state_at(reader, (DotMention){at, node->span}));
    if (++count == 2)
      importer_warn(reader->importer, node->span,
                    "Several states are double circles, so any of them may be the initial one. To "
                    "choose, add an edge from `" DOT_START "0`.");
  }
}

void dot_read(Importer *importer, Text text) {
  Reader reader = {.importer = importer,
                   .label_numbers.arena = importer->arena,
                   .joined.arena = importer->arena};
  if (!dot_parse(importer, text, &reader.graph))
    return;
  reader.nodes = ARENA_NEW(importer->arena, Node, reader.graph.nodes.count);
  find_markers(&reader);
  declare_states(&reader);
  if (diagnostics_have_error(&importer->diagnostics))
    return;
  for (uint32_t at = 0; at < reader.graph.edges.count && !importer_stopped(importer); at++)
    read_edge(&reader, at);
  if (!reader.has_initial)
    read_double_circles(&reader);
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
