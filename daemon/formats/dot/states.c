#include "formats/dot/states.h"

#include <string.h>

#include "formats/dot/dot.h"
#include "formats/dot/text.h"
#include "formats/label/brackets.h"
#include "formats/label/label.h"
#include "syntax/text.h"
#include "syntax/tree.h"

// A node's label, with its escapes.
typedef struct {
  const DotToken *label;
  Text name;     // It may end in `/ output`.
  DotLines rest; // The lines below.
  bool has_fields;
} NodeLabel;

typedef struct {
  Importer *importer;
  const DotGraph *graph;
  const DotRoles *roles;
  NodeLabel *faces;
  bool mostly_slashed; // So `S0/1` has an output, although `TCP/IP` alone has none.
} States;

static bool is_tag(Text tag, const char *name) {
  size_t length = strlen(name);
  return tag.length >= length && text_is_word(text_slice(tag, 0, length), name);
}

static DotLines html_lines(Arena *arena, Text text) {
  DotLines lines = {0};
  Buffer line = {.arena = arena};
  for (size_t at = 0; at < text.length; at++) {
    if (text.bytes[at] != '<') {
      buffer_add_byte(&line, text.bytes[at]);
      continue;
    }
    Text tag = text_from(text, at + 1);
    if (is_tag(tag, "br") || is_tag(tag, "/td")) {
      dot_end_line(arena, &lines, buffer_text(&line));
      line = (Buffer){.arena = arena};
    }
    while (at < text.length && text.bytes[at] != '>')
      at++;
  }
  dot_end_line(arena, &lines, buffer_text(&line));
  return lines;
}

// Each field becomes a line, without its port.
static Text without_fields(Arena *arena, Text record) {
  Buffer text = {.arena = arena};
  bool in_port = false;
  for (size_t at = 0; at < record.length; at++) {
    char byte = record.bytes[at];
    if (byte == '\\' && at + 1 < record.length) {
      at++;
      buffer_add_string(&text, strchr("{}|<> ", record.bytes[at]) ? "" : "\\");
      buffer_add_byte(&text, record.bytes[at]);
    } else if (byte == '<' || byte == '>') {
      in_port = byte == '<';
    } else if (byte == '{' || byte == '}' || byte == '|') {
      buffer_add_byte(&text, '\n');
    } else if (!in_port) {
      buffer_add_byte(&text, byte);
    }
  }
  return buffer_text(&text);
}

// Lines that only wrap the name, as in `Powered\nDown`, are joined.
static bool goes_on_with_name(Text line) {
  return outside_find(line, "/:=([") == line.length;
}

static NodeLabel face_of(Arena *arena, const DotNode *node) {
  const DotToken *label = node->attributes.values[DOT_LABEL];
  NodeLabel drawn = {.label = label};
  if (!label || label->value.length > NAME_MOST_BYTES)
    return drawn;
  drawn.has_fields = dot_is_set_to(&node->attributes, DOT_SHAPE, "record") ||
                     dot_is_set_to(&node->attributes, DOT_SHAPE, "Mrecord");
  DotLines lines =
      label->kind == DOT_HTML
          ? html_lines(arena, label->value)
          : dot_lines(arena, drawn.has_fields ? without_fields(arena, label->value) : label->value);
  if (lines.count == 0)
    return drawn;
  DotLines name = {lines.items, 1, 1};
  while (!drawn.has_fields && label->kind != DOT_HTML && name.count < lines.count &&
         goes_on_with_name(lines.items[name.count]))
    name.count++;
  drawn.name = dot_joined(arena, &name, 0);
  drawn.rest = (DotLines){lines.items + name.count, lines.count - name.count, 0};
  return drawn;
}

// Where the name ends and the output begins.
static size_t find_output(const States *states, Text name) {
  size_t slash = outside_find(name, "/");
  bool is_apart = slash > 0 && slash < name.length && name.bytes[slash - 1] == ' ';
  return is_apart || states->mostly_slashed ? slash : name.length;
}

static void add_output(const States *states, const NodeLabel *drawn, Text spelled, uint32_t node) {
  Importer *importer = states->importer;
  FoundName output = {.text = dot_unescape_part(importer, drawn->label, spelled),
                      .span = drawn->label->span};
  if (output.text.length == 0)
    return;
  importer_note(importer, output.span, "%s is read as the output of each step into this state.",
                importer_quote(importer, output.text));
  label_warn_of_doubt(importer, output, "output");
  ARRAY_PUSH(importer->arena, &importer->chart.nodes.items[node].entry,
             (ChartAction){.kind = ACTION_OUTPUT, .what = output});
}

typedef struct {
  Importer *importer;
  const DotToken *label;
} Spelling;

static Text unescape(const void *context, Text part) {
  const Spelling *spelling = context;
  return dot_unescape_part(spelling->importer, spelling->label, part);
}

static void read_face(const States *states, const NodeLabel *drawn, uint32_t node) {
  Importer *importer = states->importer;
  size_t slash = find_output(states, drawn->name);
  if (slash < drawn->name.length)
    add_output(states, drawn, text_from(drawn->name, slash + 1), node);
  bool is_drawn = states->roles->style.is_drawn;
  for (size_t at = 0; at < drawn->rest.count; at++) {
    Text line = drawn->rest.items[at];
    Label label = {line, drawn->label->span, unescape, &(Spelling){importer, drawn->label}};
    if (line.bytes[0] == '/')
      add_output(states, drawn, text_from(line, 1), node);
    else if (label_read_state_line(importer, label, node))
      continue;
    else if (is_drawn && drawn->has_fields && drawn->rest.count == 1)
      add_output(states, drawn, line, node);
    else
      importer_note(importer, label.span,
                    "%s is read as a description, and left out. If it is an output, write `entry "
                    "/` before it.",
                    importer_quote(importer, line));
  }
}

static bool is_node_of_chart(const States *states, size_t node) {
  DotRole role = states->roles->parts[node].role;
  return role == DOT_STATE || role == DOT_JUNCTION;
}

static Text *names_by_id(const States *states) {
  Importer *importer = states->importer;
  Text *names = ARENA_NEW(importer->arena, Text, states->graph->nodes.count);
  Names seen = {0};
  for (size_t at = 0; at < states->graph->nodes.count && !importer_stopped(importer); at++) {
    Span span = states->graph->nodes.items[at].span;
    if (!is_node_of_chart(states, at))
      continue;
    names[at] = dot_unescape(importer, span, states->graph->ids.texts.items[at]);
    uint32_t known = names_count(&seen);
    if (names_add(importer->arena, &seen, names[at]) < known)
      importer_error(importer, span,
                     "To Graphviz this is a new node, but an earlier one is also shown as %s. "
                     "Spell them alike, or rename one.",
                     importer_quote(importer, names[at]));
  }
  return names;
}

// A drawing's states are named as they are shown, as long as that tells them all apart.
static Text *names_as_shown(const States *states, Text *ids) {
  Importer *importer = states->importer;
  Text *names = ARENA_COPY(importer->arena, ids, states->graph->nodes.count);
  Names seen = {0};
  for (size_t at = 0; at < states->graph->nodes.count; at++) {
    const NodeLabel *drawn = &states->faces[at];
    if (states->roles->parts[at].role != DOT_STATE)
      continue;
    Text name = text_trimmed(text_slice(drawn->name, 0, find_output(states, drawn->name)));
    if (name.length > 0 && !text_is(name, "\\N"))
      names[at] = dot_unescape_part(importer, drawn->label, name);
    uint32_t known = names_count(&seen);
    if (names_add(importer->arena, &seen, names[at]) < known) {
      importer_note(importer, states->graph->nodes.items[at].span,
                    "Several nodes are shown as %s, so all states are named by their IDs.",
                    importer_quote(importer, names[at]));
      return ids;
    }
  }
  return names;
}

static void find_faces(States *states) {
  size_t count = 0, slashed = 0;
  for (size_t at = 0; at < states->graph->nodes.count; at++) {
    states->faces[at].name = text_of("");
    if (states->roles->parts[at].role != DOT_STATE || states->roles->style.is_learned)
      continue;
    NodeLabel drawn = face_of(states->importer->arena, &states->graph->nodes.items[at]);
    if (drawn.name.length > 0)
      states->faces[at] = drawn;
    count++;
    slashed += outside_find(drawn.name, "/") < drawn.name.length;
  }
  states->mostly_slashed = 2 * slashed > count;
}

uint32_t dot_group_around(const DotGraph *graph, const uint32_t *groups, uint32_t cluster) {
  while (cluster != NONE && groups[cluster] == NONE)
    cluster = graph->clusters.items[cluster].parent;
  return cluster == NONE ? NONE : groups[cluster];
}

static void tell_of_role(Importer *importer, const DotNode *node, DotPart part) {
  if (part.role == DOT_CAPTION)
    importer_note(importer, node->span,
                  "This node has no outline of a state and no visible edge, so it is left out.");
  else if (part.role == DOT_ANY_STATE)
    importer_note(importer, node->span, "This node is read as every state.");
  else if (part.role == DOT_STATE && !part.is_entered && part.has_transition &&
           dot_is_set_to(&node->attributes, DOT_SHAPE, "point"))
    importer_warn(importer, node->span,
                  "This point is read as a state, as its edge has an input and an output. If it "
                  "marks the initial state, name it `" DOT_START "0`.");
}

uint32_t *dot_add_states(Importer *importer, const DotGraph *graph, const DotRoles *roles,
                         const uint32_t *groups) {
  States states = {importer, graph, roles,
                   ARENA_NEW(importer->arena, NodeLabel, graph->nodes.count), false};
  find_faces(&states);
  Text *names = names_by_id(&states);
  if (roles->style.is_drawn && !importer_stopped(importer))
    names = names_as_shown(&states, names);
  uint32_t *numbers = indices_unset(importer->arena, graph->nodes.count);
  for (size_t at = 0; at < graph->nodes.count && !importer_stopped(importer); at++) {
    const DotNode *node = &graph->nodes.items[at];
    tell_of_role(importer, node, roles->parts[at]);
    if (roles->parts[at].role == DOT_ANY_STATE)
      numbers[at] = ANY_NODE;
    if (!is_node_of_chart(&states, at))
      continue;
    numbers[at] = importer_add_node(
        importer, (ChartNode){.kind = roles->parts[at].role == DOT_STATE ? NODE_STATE : NODE_CHOICE,
                              .parent = dot_group_around(graph, groups, node->cluster),
                              .name = {.text = names[at], .span = node->span}});
    read_face(&states, &states.faces[at], numbers[at]);
  }
  return numbers;
}
