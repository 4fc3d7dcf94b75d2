// From XState's transitions to arrows: wildcards, targets, and whether the source is left.
#include <stdlib.h>

#include "formats/json/xstate/reader.h"
#include "syntax/text.h"

enum { MOST_IMPLIED = 1000000 };

typedef struct {
  XstateReader *reader;
  Indices *defaults; // For each node, the children that are entered with it.
  uint32_t *settled; // For each event, the last state found to take it without a guard.
  uint32_t *ordinals;
  size_t tried;
} Builder;

static bool matches(Text wildcard, Text event) {
  Text prefix = text_slice(wildcard, 0, wildcard.length - 1);
  if (event.length + 1 == prefix.length)
    prefix.length--;
  return event.length >= prefix.length && text_equal(text_slice(event, 0, prefix.length), prefix);
}

// A wildcard is itself an event, which stands for those that the file does not name.
static FoundNames events_of(Builder *builder, const PendingTransition *pending, bool guarded) {
  XstateReader *reader = builder->reader;
  FoundNames events = {0};
  uint32_t own = names_find(&reader->events, pending->event.text);
  if (!pending->is_wildcard) {
    ARRAY_PUSH(reader->importer->arena, &events, pending->event);
    if (!guarded && own != NONE)
      builder->settled[own] = pending->source;
    return events;
  }
  builder->tried += names_count(&reader->events);
  for (uint32_t at = 0; at < names_count(&reader->events); at++) {
    FoundName event = {.text = reader->events.texts.items[at], .span = pending->event.span};
    if (builder->settled[at] == pending->source || !matches(pending->event.text, event.text))
      continue;
    ARRAY_PUSH(reader->importer->arena, &events, event);
    if (!guarded)
      builder->settled[at] = pending->source;
  }
  return events;
}

// Returns whether a target is written as a `.child`.
static bool find_targets(XstateReader *reader, const PendingTransition *pending, Indices *targets) {
  uint32_t source = pending->source;
  bool looks_inside = source == reader->root || pending->trigger == TRIGGER_INITIAL;
  uint32_t scope = looks_inside ? source : reader->importer->chart.nodes.items[source].parent;
  JsonValues items = json_items(pending->target);
  bool has_child = false;
  for (size_t at = 0; at < items.count; at++) {
    FoundName name = json_name(items.items[at]);
    uint32_t target = NONE;
    has_child |= text_starts_with(name.text, ".");
    if (name.text.length && xstate_find(reader, source, scope, name, &target))
      ARRAY_PUSH(reader->importer->arena, targets, target);
  }
  return has_child;
}

static bool is_internal(XstateReader *reader, const PendingTransition *pending, bool has_child) {
  JsonValue reenter = json_member(&pending->members, "reenter");
  JsonValue internal = json_member(&pending->members, "internal");
  if (json_is_given(reenter) || json_is_given(internal))
    return reenter.kind == JSON_FALSE || internal.kind == JSON_TRUE;
  return !reader->is_version_4 || has_child || pending->source == reader->root;
}

static Indices *defaults_of(const Builder *builder, uint32_t node) {
  return &builder->defaults[node == NONE ? builder->reader->importer->chart.nodes.count : node];
}

// A state that is its own target, and is not left, only starts its children afresh.
static void settle_targets(Builder *builder, const PendingTransition *pending, ChartArrow *arrow) {
  Importer *importer = builder->reader->importer;
  Indices written = arrow->targets;
  arrow->targets = (Indices){0};
  for (size_t at = 0; at < written.count; at++) {
    uint32_t target = written.items[at];
    if (target != NONE && (target != arrow->source || !arrow->internal)) {
      ARRAY_PUSH(importer->arena, &arrow->targets, target);
      continue;
    }
    const Indices *children = defaults_of(builder, target);
    builder->tried += children->count;
    for (size_t child = 0; child < children->count && builder->tried <= MOST_IMPLIED; child++)
      ARRAY_PUSH(importer->arena, &arrow->targets, children->items[child]);
    const ChartNode *node = target == NONE ? NULL : &importer->chart.nodes.items[target];
    if (node && node->entry.count + node->exit.count &&
        !json_is_given(json_either(&pending->members, "reenter", "internal")))
      importer_note(importer, arrow->span,
                    "As in XState 5, this does not leave and enter its state. If it should, add "
                    "`\"reenter\": true`.");
  }
}

static void add_arrow(Builder *builder, const PendingTransition *pending) {
  XstateReader *reader = builder->reader;
  ChartArrow arrow = {
      .span = pending->span, .source = pending->source, .trigger = pending->trigger};
  bool has_child = find_targets(reader, pending, &arrow.targets);
  arrow.actions = xstate_actions(reader, json_member(&pending->members, "actions"));
  if (arrow.trigger == TRIGGER_INITIAL) {
    settle_targets(builder, pending, &arrow);
    *defaults_of(builder, arrow.source) = arrow.targets;
  } else {
    arrow.internal = is_internal(reader, pending, has_child);
    arrow.guard = xstate_guard(reader, pending, &builder->ordinals[arrow.source]);
    settle_targets(builder, pending, &arrow);
  }
  if (arrow.trigger == TRIGGER_EVENT)
    arrow.events = events_of(builder, pending, arrow.guard.text.length > 0);
  if (arrow.trigger != TRIGGER_EVENT || arrow.events.count)
    importer_add_arrow(reader->importer, arrow);
}

// Initial states first. Then by state, with wildcards last and the longer of them first.
static int compare_pending(const void *left_item, const void *right_item) {
  const PendingTransition *left = left_item, *right = right_item;
  if ((left->trigger == TRIGGER_INITIAL) != (right->trigger == TRIGGER_INITIAL))
    return left->trigger == TRIGGER_INITIAL ? -1 : 1;
  if (left->source != right->source)
    return left->source < right->source ? -1 : 1;
  if (left->is_wildcard != right->is_wildcard)
    return left->is_wildcard ? 1 : -1;
  if (left->is_wildcard && left->event.text.length != right->event.text.length)
    return left->event.text.length > right->event.text.length ? -1 : 1;
  return (left->span.start > right->span.start) - (left->span.start < right->span.start);
}

void xstate_add_arrows(XstateReader *reader) {
  Importer *importer = reader->importer;
  size_t node_count = importer->chart.nodes.count;
  Builder builder = {.reader = reader,
                     .defaults = ARENA_NEW(importer->arena, Indices, node_count + 1),
                     .settled = indices_unset(importer->arena, names_count(&reader->events)),
                     .ordinals = ARENA_NEW(importer->arena, uint32_t, node_count)};
  for (uint32_t node = 0; node < node_count; node++) {
    ChartNode child = importer->chart.nodes.items[node];
    if (child.parent != NONE && importer->chart.nodes.items[child.parent].kind == NODE_PARALLEL &&
        child.kind != NODE_HISTORY && child.kind != NODE_DEEP_HISTORY)
      ARRAY_PUSH(importer->arena, &builder.defaults[child.parent], node);
  }
  if (reader->pending.count)
    qsort(reader->pending.items, reader->pending.count, sizeof(PendingTransition), compare_pending);
  for (size_t at = 0; at < reader->pending.count && !importer_stopped(importer); at++) {
    add_arrow(&builder, &reader->pending.items[at]);
    if (builder.tried > MOST_IMPLIED) {
      importer_error(importer, reader->pending.items[at].span,
                     "From here on, wildcards and regions stand for more than %d events and "
                     "targets. Use fewer.",
                     MOST_IMPLIED);
      return;
    }
  }
}
