// The tree of places, and their names.

#include "formats/meaning/wiring.h"
#include "syntax/text.h"

enum { PLACES_MOST_DEPTH = 100 };

typedef struct {
  Wiring *wiring;
  Indices *children; // For each node, and then for the top.
  bool *left;        // Some arrow leaves it.
} Planter;

uint32_t place_around(const Wiring *wiring, uint32_t left, uint32_t right) {
  while (left != right && !place_holds(wiring, left, right))
    left = place_at(wiring, left)->parent;
  return left;
}

bool place_is_active(const Wiring *wiring, const Indices *leaves, uint32_t place) {
  for (size_t at = 0; at < leaves->count; at++)
    if (leaves->items[at] == place || place_holds(wiring, place, leaves->items[at]))
      return true;
  return false;
}

// A junction that leads nowhere is where the machine stays.
static NodeKind kind_of(const Planter *planter, uint32_t node) {
  NodeKind kind = planter->wiring->importer->chart.nodes.items[node].kind;
  return kind_is_junction(kind) && !planter->left[node] ? NODE_STATE : kind;
}

// NOLINTNEXTLINE(misc-no-recursion): the depth is limited.
static void plant_children(Planter *planter, size_t node, uint32_t parent, int depth) {
  Wiring *wiring = planter->wiring;
  Importer *importer = wiring->importer;
  for (size_t at = 0; at < planter->children[node].count && !importer->full; at++) {
    uint32_t child = planter->children[node].items[at];
    const ChartNode *drawn = &importer->chart.nodes.items[child];
    if (depth > PLACES_MOST_DEPTH) {
      importer_refuse(importer, drawn->name.span, "This state is inside more than %d others.",
                      PLACES_MOST_DEPTH);
      return;
    }
    uint32_t place = wiring->place_of[child] = (uint32_t)wiring->places.count;
    NodeKind kind = kind_of(planter, child);
    bool passing = kind_is_junction(kind) || kind_is_history(kind);
    ARRAY_PUSH(wiring->arena, &wiring->places,
               (Place){.kind = kind,
                       .parent = parent,
                       .memory = NONE,
                       .done = NONE,
                       .passing = passing,
                       .name = drawn->name,
                       .drawn = drawn});
    if (!passing)
      ARRAY_PUSH(wiring->arena, &place_at(wiring, parent)->members, place);
    plant_children(planter, child, place, depth + 1);
  }
  Place *whole = place_at(wiring, parent);
  whole->end = (uint32_t)wiring->places.count;
  if (whole->kind == NODE_PARALLEL && whole->members.count < 2)
    whole->kind = NODE_STATE;
  wiring->has_regions |= whole->kind == NODE_PARALLEL;
}

// Only a state holds others, and a junction is no region.
static size_t holder_of(const Planter *planter, uint32_t node) {
  const Statechart *chart = &planter->wiring->importer->chart;
  uint32_t parent = chart->nodes.items[node].parent;
  for (int depth = 0; parent != NONE && depth < PLACES_MOST_DEPTH; depth++) {
    NodeKind kind = chart->nodes.items[parent].kind;
    if (!kind_is_junction(kind) && !kind_is_history(kind) &&
        !(kind == NODE_PARALLEL && kind_is_junction(kind_of(planter, node))))
      return parent;
    parent = chart->nodes.items[parent].parent;
  }
  return chart->nodes.count;
}

static void index_id(Wiring *wiring, Text id, uint32_t place) {
  if (id.length && names_add(wiring->arena, &wiring->ids, id) == wiring->place_of_id.count)
    ARRAY_PUSH(wiring->arena, &wiring->place_of_id, place);
}

void wire_places(Wiring *wiring) {
  static const ChartNode WHOLE = {.parent = NONE};
  const Statechart *chart = &wiring->importer->chart;
  size_t count = chart->nodes.count;
  Planter planter = {wiring, ARENA_NEW(wiring->arena, Indices, count + 1),
                     ARENA_NEW(wiring->arena, bool, count)};
  for (size_t at = 0; at < chart->arrows.count; at++)
    if (chart->arrows.items[at].source < count)
      planter.left[chart->arrows.items[at].source] = true;
  for (uint32_t node = 0; node < count; node++) {
    Indices *siblings = &planter.children[holder_of(&planter, node)];
    ARRAY_PUSH(wiring->arena, siblings, node);
  }
  wiring->place_of = indices_unset(wiring->arena, count);
  ARRAY_RESERVE(wiring->arena, &wiring->places, count + 1);
  ARRAY_PUSH(wiring->arena, &wiring->places,
             (Place){.parent = NONE, .memory = NONE, .done = NONE, .drawn = &WHOLE});
  plant_children(&planter, count, TOP, 0);
  for (uint32_t node = 0; node < count && !importer_failed(wiring->importer); node++) {
    if (wiring->place_of[node] == NONE)
      importer_error(wiring->importer, chart->nodes.items[node].name.span,
                     "This state is inside itself, or inside one that is. Draw it in one place.");
    index_id(wiring, chart->nodes.items[node].id, wiring->place_of[node]);
  }
}

static Text dotted(Arena *arena, Text outer, Text inner) {
  Buffer name = {.arena = arena};
  buffer_add(&name, outer);
  buffer_add_byte(&name, '.');
  buffer_add(&name, inner);
  return buffer_text(&name);
}

Text place_plain_name(const Place *place) {
  if (place->name.text.length || (place->kind == NODE_STATE && place->members.count == 0))
    return place->name.text;
  if (place->drawn->id.length)
    return place->drawn->id;
  if (place->kind == NODE_FINAL)
    return text_of("final");
  return text_of(place->members.count           ? "group"
                 : kind_is_history(place->kind) ? "history"
                                                : "choice");
}

// By the nearest named state around it, or else its id, or else a number.
static Text distinct_name(Wiring *wiring, const Names *taken, uint32_t number) {
  const Place *place = place_at(wiring, number);
  Text name = place->name.text;
  for (uint32_t outer = place->parent; outer != TOP; outer = place_at(wiring, outer)->parent) {
    Text around = place_at(wiring, outer)->drawn->name.text;
    if (around.length == 0)
      continue;
    name = dotted(wiring->arena, around, name);
    if (names_find(taken, name) == NONE)
      return name;
  }
  name = place->drawn->id;
  if (name.length && names_find(taken, name) == NONE)
    return name;
  for (name = place->name.text; names_find(taken, name) != NONE;)
    name = dotted(wiring->arena, name, text_of(arena_format(wiring->arena, "%u", number)));
  return name;
}

static bool needs_name(const Place *place, bool with_groups) {
  return !place->passing && (with_groups || place->members.count == 0);
}

void wire_names(Wiring *wiring, bool with_groups) {
  Names taken = {0};
  uint32_t count = (uint32_t)wiring->places.count;
  uint32_t *uses = ARENA_NEW(wiring->arena, uint32_t, count);
  uint32_t *keepers = indices_unset(wiring->arena, count); // The first at the top keeps its name.
  uint32_t *names = indices_unset(wiring->arena, count);
  for (uint32_t at = TOP + 1; at < count; at++) {
    Place *place = place_at(wiring, at);
    place->name.text = place_plain_name(place);
    if (!needs_name(place, with_groups) || place->name.text.length == 0)
      continue;
    names[at] = names_add(wiring->arena, &taken, place->name.text);
    uses[names[at]]++;
    if (place->parent == TOP && keepers[names[at]] == NONE)
      keepers[names[at]] = at;
  }
  for (uint32_t at = TOP + 1; at < count; at++) {
    if (names[at] == NONE || uses[names[at]] == 1 || keepers[names[at]] == at)
      continue;
    Place *place = place_at(wiring, at);
    Text name = distinct_name(wiring, &taken, at);
    names_add(wiring->arena, &taken, name);
    if (place->drawn->name.text.length)
      importer_note(wiring->importer, place->name.span,
                    "Several states are called %s, so this one is %s.",
                    importer_quote(wiring->importer, place->name.text),
                    importer_quote(wiring->importer, name));
    place->name.text = name;
  }
}
