// A statechart made ready to run: its nodes as a tree of places, its labels read, and its arrows
// sorted by what triggers them.
#pragma once

#include "formats/label/code.h"

typedef enum { EFFECT_OUTPUT, EFFECT_ASSIGN, EFFECT_RAISE } EffectKind;

typedef struct {
  EffectKind kind;
  uint32_t number; // The variable, or the raised stimulus.
  FoundName what;  // The output, or the assigned expression.
} ChartEffect;

typedef ARRAY(ChartEffect) ChartEffects;

// Places are numbered in the order of a walk from the top, so those inside one follow it.
enum { TOP = 0 };

typedef struct {
  NodeKind kind;
  uint32_t parent, end;  // `end` is the first place after those inside it.
  Indices members;       // The states directly inside it, without choices and histories.
  Indices histories;     // Its memories.
  uint32_t memory;       // Of a history that some arrow enters, and else NONE.
  uint32_t done;         // The stimulus that says it is done, or NONE.
  bool passing;          // No step ends in it.
  bool recalled_inside;  // A history that may be entered without its parent being left.
  bool default_was_told; // That no arrow says where it starts.
  FoundName name;
  const ChartNode *drawn;
  ChartEffects entry, exit;
} Place;

typedef struct {
  const ChartArrow *drawn;
  uint32_t source;
  Indices targets;
  Indices awaited; // The other sources of a join.
  Trigger trigger;
  Text condition;  // An expression.
  Text prose;      // A condition that the tester brings about.
  Text state_test; // The part of the guard that is constant, or asks `In('x')`.
  bool is_else, dropped;
  ChartEffects effects;
} Link;

// What makes the machine move: an input, or something within a step.
typedef struct {
  FoundName name; // With the prose, as in `coin [enough]`.
  Text event, prose;
  bool is_input;
} Stimulus;

// The stimuli that have no event. Entering a history by its default counts as entering it.
enum { ON_ENTERING, ON_NO_EVENT };

// The links of one place for one stimulus, in the order of the file.
typedef struct {
  uint32_t place, stimulus;
  Indices links;
  bool total; // One of them is always enabled.
} Menu;

// One link of a menu.
typedef struct {
  uint32_t menu, position;
  Span event;
} Offer;

typedef struct {
  Importer *importer;
  Arena *arena; // Owns the wiring, but not what is listed or reported.
  Dialect dialect;
  ARRAY(Place) places;
  uint32_t *place_of; // For each node.
  Names ids;
  Indices place_of_id;
  Indices memories; // The history of each.
  bool has_regions;
  ARRAY(Link) links; // One for each arrow, and then any that are assumed.
  ARRAY(Stimulus) stimuli;
  Names raised; // Numbered from ON_NO_EVENT + 1, as stimuli.
  ARRAY(Menu) menus;
  KeyMap menu_by_key;
  ARRAY(Offer) offers; // For inputs, in the order of the file.
  ChartCode code;
  Names variables, spelled_variables;
  ARRAY(Text) first_values;
} Wiring;

static inline Place *place_at(const Wiring *wiring, uint32_t place) {
  return &wiring->places.items[place];
}

static inline bool place_holds(const Wiring *wiring, uint32_t outer, uint32_t inner) {
  return outer < inner && inner < place_at(wiring, outer)->end;
}

static inline bool kind_is_history(NodeKind kind) {
  return kind == NODE_HISTORY || kind == NODE_DEEP_HISTORY;
}

static inline bool kind_is_junction(NodeKind kind) {
  return kind == NODE_CHOICE || kind == NODE_FORK || kind == NODE_JOIN;
}

// A step may end in it.
static inline bool place_is_state(const Place *place) {
  return place->members.count == 0 && !place->passing;
}

// Nothing but its trigger and its prose decide whether it is enabled.
static inline bool link_is_sure(const Link *link) {
  return !link->condition.length && !link->state_test.length && !link->awaited.count;
}

// NULL if the place has no link for the stimulus.
static inline const Menu *menu_of(const Wiring *wiring, uint32_t place, uint32_t stimulus) {
  uint32_t menu = key_map_find(&wiring->menu_by_key, key_of(place, stimulus));
  return menu == NONE ? NULL : &wiring->menus.items[menu];
}

static inline const Link *menu_link(const Wiring *wiring, const Menu *menu, size_t position) {
  return &wiring->links.items[menu->links.items[position]];
}

// The stages, in order. Each needs the earlier ones to have reported no error.
void wire_places(Wiring *wiring);
void wire_links(Wiring *wiring);
void wire_menus(Wiring *wiring);
// Gives the states, and the groups if they are wanted, names that differ.
void wire_names(Wiring *wiring, bool with_groups);

// The innermost place that holds both, or is one of them.
uint32_t place_around(const Wiring *wiring, uint32_t left, uint32_t right);
bool place_is_active(const Wiring *wiring, const Indices *leaves, uint32_t place);
// As it is drawn, or else a word for what it is.
Text place_plain_name(const Place *place);
// The stimulus of an event that the machine sends to itself.
uint32_t wire_raised(Wiring *wiring, Text event);
// Whether it is taken only if no other link of the menu is enabled.
bool link_is_fallback(const Wiring *wiring, const Menu *menu, const Link *link);
