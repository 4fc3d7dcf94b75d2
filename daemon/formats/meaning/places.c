// The tree of places, and their names.

#include "formats/meaning/compiled_chart.h"
#include "syntax/text.h"

enum { PLACES_MOST_DEPTH = 100 };

typedef struct {
  CompiledChart *compiled;
  Indices *children; // For each node, and then for the top.
  bool *left;        // Some arrow leaves it.
} PlaceBuilder;

uint32_t place_around(const CompiledChart *compiled, uint32_t left, uint32_t right) {
  while (left != right && !place_holds(compiled, left, right))
    left = place_at(compiled, left)->parent;
  return left;
}

bool place_is_active(const CompiledChart *compiled, const Indices *leaves, uint32_t place) {
  for (size_t at = 0; at < leaves->count; at++)
    if (leaves->items[at] == place || place_holds(compiled, place, leaves->items[at]))
      return true;
  return false;
}

// A junction that leads nowhere is where the machine stays.
static NodeKind kind_of(const PlaceBuilder *builder, uint32_t node) {
  NodeKind kind = builder->compiled->importer->chart.nodes.items[node].kind;
  return kind_is_junction(kind) && !builder->left[node] ? NODE_STATE : kind;
}

// NOLINTNEXTLINE(misc-no-recursion): the depth is limited.
static void plant_children(PlaceBuilder *builder, size_t node, uint32_t parent, int depth) {
  CompiledChart *compiled = builder->compiled;
  Importer *importer = compiled->importer;
  for (size_t at = 0; at < builder->children[node].count && !importer->full; at++) {
    uint32_t child = builder->children[node].items[at];
    const ChartNode *drawn = &importer->chart.nodes.items[child];
    if (depth > PLACES_MOST_DEPTH) {
      importer_refuse(importer, drawn->name.span, "This state is inside more than %d others.",
                      PLACES_MOST_DEPTH);
      return;
    }
    uint32_t place = compiled->place_of[child] = (uint32_t)compiled->places.count;
    NodeKind kind = kind_of(builder, child);
    bool passing = kind_is_junction(kind) || kind_is_history(kind);
    ARRAY_PUSH(compiled->arena, &compiled->places,
               (ChartPlace){.kind = kind,
                            .parent = parent,
                            .memory = NONE,
                            .done = NONE,
                            .passing = passing,
                            .name = drawn->name,
                            .drawn = drawn});
    if (!passing)
      ARRAY_PUSH(compiled->arena, &place_at(compiled, parent)->members, place);
    plant_children(builder, child, place, depth + 1);
  }
  ChartPlace *whole = place_at(compiled, parent);
  whole->end = (uint32_t)compiled->places.count;
  if (whole->kind == NODE_PARALLEL && whole->members.count < 2)
    whole->kind = NODE_STATE;
  compiled->has_regions |= whole->kind == NODE_PARALLEL;
}

// Only a state holds others, and a junction is no region.
static size_t holder_of(const PlaceBuilder *builder, uint32_t node) {
  const Statechart *chart = &builder->compiled->importer->chart;
  uint32_t parent = chart->nodes.items[node].parent;
  for (int depth = 0; parent != NONE && depth < PLACES_MOST_DEPTH; depth++) {
    NodeKind kind = chart->nodes.items[parent].kind;
    if (!kind_is_junction(kind) && !kind_is_history(kind) &&
        !(kind == NODE_PARALLEL && kind_is_junction(kind_of(builder, node))))
      return parent;
    parent = chart->nodes.items[parent].parent;
  }
  return chart->nodes.count;
}

static void index_id(CompiledChart *compiled, Text id, uint32_t place) {
  if (id.length && names_add(compiled->arena, &compiled->ids, id) == compiled->place_of_id.count)
    ARRAY_PUSH(compiled->arena, &compiled->place_of_id, place);
}

void compile_places(CompiledChart *compiled) {
  static const ChartNode WHOLE = {.parent = NONE};
  const Statechart *chart = &compiled->importer->chart;
  size_t count = chart->nodes.count;
  PlaceBuilder builder = {compiled, ARENA_NEW(compiled->arena, Indices, count + 1),
                          ARENA_NEW(compiled->arena, bool, count)};
  for (size_t at = 0; at < chart->arrows.count; at++)
    if (chart->arrows.items[at].source < count)
      builder.left[chart->arrows.items[at].source] = true;
  for (uint32_t node = 0; node < count; node++) {
    Indices *siblings = &builder.children[holder_of(&builder, node)];
    ARRAY_PUSH(compiled->arena, siblings, node);
  }
  compiled->place_of = indices_unset(compiled->arena, count);
  ARRAY_RESERVE(compiled->arena, &compiled->places, count + 1);
  ARRAY_PUSH(compiled->arena, &compiled->places,
             (ChartPlace){.parent = NONE, .memory = NONE, .done = NONE, .drawn = &WHOLE});
  plant_children(&builder, count, TOP, 0);
  for (uint32_t node = 0; node < count && !importer_failed(compiled->importer); node++) {
    if (compiled->place_of[node] == NONE)
      importer_error(compiled->importer, chart->nodes.items[node].name.span,
                     "This state is inside itself, or inside one that is. Draw it in one place.");
    index_id(compiled, chart->nodes.items[node].id, compiled->place_of[node]);
  }
}

static Text dotted(Arena *arena, Text outer, Text inner) {
  Buffer name = {.arena = arena};
  buffer_add(&name, outer);
  buffer_add_byte(&name, '.');
  buffer_add(&name, inner);
  return buffer_text(&name);
}

Text place_plain_name(const ChartPlace *place) {
  if (place->name.text.length || (place->kind == NODE_STATE && place->members.count == 0))
    return place->name.text;
  if (place->drawn->id.length)
    return place->drawn->id;
  if (place->kind == NODE_FINAL)
    return text_of("final");
  if (place->members.count)
    return text_of("group");
  return text_of(kind_is_history(place->kind) ? "history" : "choice");
}

// By the nearest named state around it, or else its id, or else a number.
static Text distinct_name(CompiledChart *compiled, const Names *taken, uint32_t number) {
  const ChartPlace *place = place_at(compiled, number);
  Text name = place->name.text;
  for (uint32_t outer = place->parent; outer != TOP; outer = place_at(compiled, outer)->parent) {
    Text around = place_at(compiled, outer)->drawn->name.text;
    if (around.length == 0)
      continue;
    name = dotted(compiled->arena, around, name);
    if (names_find(taken, name) == NONE)
      return name;
  }
  name = place->drawn->id;
  if (name.length && names_find(taken, name) == NONE)
    return name;
  for (name = place->name.text; names_find(taken, name) != NONE;)
    name = dotted(compiled->arena, name, text_of(arena_format(compiled->arena, "%u", number)));
  return name;
}

static bool needs_name(const ChartPlace *place, bool with_groups) {
  return !place->passing && (with_groups || place->members.count == 0);
}

void compile_names(CompiledChart *compiled, bool with_groups) {
  Names taken = {0};
  uint32_t count = (uint32_t)compiled->places.count;
  uint32_t *uses = ARENA_NEW(compiled->arena, uint32_t, count);
  uint32_t *keepers = indices_unset(compiled->arena, count); // The first at the top keeps its name.
  uint32_t *names = indices_unset(compiled->arena, count);
  for (uint32_t at = TOP + 1; at < count; at++) {
    ChartPlace *place = place_at(compiled, at);
    place->name.text = place_plain_name(place);
    if (!needs_name(place, with_groups) || place->name.text.length == 0)
      continue;
    names[at] = names_add(compiled->arena, &taken, place->name.text);
    uses[names[at]]++;
    if (place->parent == TOP && keepers[names[at]] == NONE)
      keepers[names[at]] = at;
  }
  for (uint32_t at = TOP + 1; at < count; at++) {
    if (names[at] == NONE || uses[names[at]] == 1 || keepers[names[at]] == at)
      continue;
    ChartPlace *place = place_at(compiled, at);
    Text name = distinct_name(compiled, &taken, at);
    names_add(compiled->arena, &taken, name);
    if (place->drawn->name.text.length)
      importer_note(compiled->importer, place->name.span,
                    "Several states are called %s, so this one is %s.",
                    importer_quote(compiled->importer, place->name.text),
                    importer_quote(compiled->importer, name));
    place->name.text = name;
  }
}
