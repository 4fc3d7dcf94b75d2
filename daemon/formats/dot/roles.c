#include "formats/dot/roles.h"

#include <string.h>

#include "formats/dot/dot.h"
#include "syntax/text.h"
#include "syntax/tree.h"

static bool contains(Text text, const char *part) {
  for (size_t at = 0; at < text.length; at++)
    if (text.bytes[at] == *part && text_starts_with(text_from(text, at), part))
      return true;
  return false;
}

bool dot_is_invisible(const DotAttributes *attributes) {
  return attributes->values[DOT_STYLE] && contains(attributes->values[DOT_STYLE]->value, "invis");
}

const DotToken *dot_edge_label(const DotEdge *edge) {
  for (DotAttribute key = DOT_LABEL; key <= DOT_HEADLABEL; key++) {
    const DotToken *label = edge->attributes->values[key];
    if (label && text_trimmed(label->value).length)
      return label;
  }
  return NULL;
}

// A label that is too long for a name is not searched, as many edges may share it.
static bool may_be_transition(const DotToken *label) {
  return label && (label->kind == DOT_HTML || label->value.length > NAME_MOST_BYTES ||
                   memchr(label->value.bytes, '/', label->value.length));
}

static bool may_assign(const DotToken *label) {
  return label && label->value.length <= NAME_MOST_BYTES &&
         (contains(label->value, "=") || contains(label->value, "++") ||
          contains(label->value, "--"));
}

static bool is_point(const DotNode *node) {
  return dot_is_set_to(&node->attributes, DOT_SHAPE, "point");
}

static bool is_bare_text(const DotNode *node) {
  return dot_is_set_to(&node->attributes, DOT_SHAPE, "none") ||
         dot_is_set_to(&node->attributes, DOT_SHAPE, "plaintext") ||
         dot_is_set_to(&node->attributes, DOT_SHAPE, "plain");
}

static bool is_faint(const DotNode *node) {
  return is_bare_text(node) || dot_is_set_to(&node->attributes, DOT_LABEL, "");
}

static void follow_edges(const DotGraph *graph, DotPart *parts) {
  for (size_t at = 0; at < graph->edges.count; at++) {
    const DotEdge *edge = &graph->edges.items[at];
    if (dot_is_invisible(edge->attributes))
      continue;
    const DotNode *head = &graph->nodes.items[edge->head.node];
    const DotToken *label = dot_edge_label(edge);
    DotPart *tail = &parts[edge->tail.node];
    parts[edge->head.node].is_entered = tail->is_left = true;
    tail->has_transition = tail->has_transition ||
                           (may_be_transition(label) && text_trimmed(label->value).bytes[0] != '/');
    tail->leads_to_like = tail->leads_to_like || (is_faint(head) && !is_point(head));
  }
}

static DotRole role_of(const DotNode *node, Text id, DotPart part) {
  if (dot_starts_like_marker(id))
    return DOT_MARKER;
  bool is_unseen = dot_is_invisible(&node->attributes);
  if (!part.is_left && !part.is_entered)
    return is_unseen || is_bare_text(node) || dot_is_set_to(&node->attributes, DOT_SHAPE, "note")
               ? DOT_CAPTION
               : DOT_STATE;
  if (!part.is_left || part.has_transition)
    return DOT_STATE;
  if (part.is_entered)
    return is_point(node) ? DOT_JUNCTION : DOT_STATE;
  return id.length == 0 || is_unseen || is_point(node) || is_faint(node) ? DOT_MARKER : DOT_STATE;
}

static DotStyle style_of(const DotGraph *graph, const DotPart *parts) {
  DotStyle style = {0};
  for (size_t at = 0; at < graph->edges.count; at++) {
    const DotEdge *edge = &graph->edges.items[at];
    const DotToken *label = dot_edge_label(edge);
    style.has_code = style.has_code || may_assign(label);
    if (parts[edge->tail.node].role != DOT_MARKER && !dot_is_invisible(edge->attributes))
      style.is_drawn = style.is_drawn || !may_be_transition(label);
  }
  for (size_t at = 0; at < graph->nodes.count; at++) {
    const DotAttributes *attributes = &graph->nodes.items[at].attributes;
    style.has_code = style.has_code || may_assign(attributes->values[DOT_LABEL]);
    if (dot_starts_like_marker(graph->ids.texts.items[at]) &&
        dot_is_set_to(attributes, DOT_LABEL, ""))
      style.is_learned = !style.is_drawn;
  }
  style.has_code = style.has_code && !style.is_learned;
  return style;
}

DotRoles dot_roles(Arena *arena, const DotGraph *graph) {
  DotPart *parts = ARENA_NEW(arena, DotPart, graph->nodes.count);
  follow_edges(graph, parts);
  for (size_t at = 0; at < graph->nodes.count; at++)
    parts[at].role = role_of(&graph->nodes.items[at], graph->ids.texts.items[at], parts[at]);
  DotRoles roles = {parts, style_of(graph, parts)};
  for (size_t at = 0; !roles.style.is_learned && at < graph->nodes.count; at++) {
    Text id = graph->ids.texts.items[at];
    if (parts[at].is_left && !parts[at].is_entered &&
        (text_is(id, "*") || (roles.style.is_drawn && text_is_word(id, "any"))))
      parts[at].role = DOT_ANY_STATE;
  }
  // Where the states are drawn as bare text too, that marks nothing.
  for (size_t at = 0; roles.style.is_drawn && at < graph->nodes.count; at++) {
    const DotNode *node = &graph->nodes.items[at];
    Text id = graph->ids.texts.items[at];
    if (parts[at].role == DOT_MARKER && parts[at].leads_to_like && id.length > 0 &&
        !is_point(node) && !dot_starts_like_marker(id) && !dot_is_invisible(&node->attributes) &&
        !(is_bare_text(node) && dot_is_set_to(&node->attributes, DOT_LABEL, "")))
      parts[at].role = DOT_STATE;
  }
  return roles;
}

static bool *reached_from(Arena *arena, const DotGraph *graph, uint32_t start) {
  uint32_t *last_edge = indices_unset(arena, graph->nodes.count);
  uint32_t *edge_before = indices_unset(arena, graph->edges.count);
  for (uint32_t at = 0; at < graph->edges.count; at++) {
    const DotEdge *edge = &graph->edges.items[at];
    if (dot_is_invisible(edge->attributes))
      continue;
    edge_before[at] = last_edge[edge->tail.node];
    last_edge[edge->tail.node] = at;
  }
  bool *reached = ARENA_NEW(arena, bool, graph->nodes.count);
  Indices queue = {0};
  reached[start] = true;
  ARRAY_PUSH(arena, &queue, start);
  for (size_t next = 0; next < queue.count; next++)
    for (uint32_t at = last_edge[queue.items[next]]; at != NONE; at = edge_before[at]) {
      uint32_t head = graph->edges.items[at].head.node;
      if (!reached[head])
        ARRAY_PUSH(arena, &queue, head);
      reached[head] = true;
    }
  return reached;
}

uint32_t dot_circled_start(Arena *arena, const DotGraph *graph, const DotRoles *roles) {
  uint32_t start = NONE;
  for (uint32_t at = 0; at < graph->nodes.count; at++) {
    if (roles->parts[at].role != DOT_STATE ||
        !dot_is_set_to(&graph->nodes.items[at].attributes, DOT_SHAPE, "doublecircle"))
      continue;
    if (start != NONE)
      return NONE;
    start = at;
  }
  const bool *reached = start == NONE ? NULL : reached_from(arena, graph, start);
  for (size_t at = 0; reached && at < graph->nodes.count; at++)
    if (roles->parts[at].role == DOT_STATE && !reached[at])
      return NONE;
  return start;
}
