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
} ChartPlace;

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
} Reaction;

// One link of a menu.
typedef struct {
  uint32_t reaction, position;
  Span event;
} InputLink;

typedef struct {
  Importer *importer;
  Arena *arena; // Owns the wiring, but not what is listed or reported.
  Dialect dialect;
  ARRAY(ChartPlace) places;
  uint32_t *place_of; // For each node.
  Names ids;
  Indices place_of_id;
  Indices memories; // The history of each.
  bool has_regions;
  ARRAY(Link) links; // One for each arrow, and then any that are assumed.
  ARRAY(Stimulus) stimuli;
  Names raised; // Numbered from ON_NO_EVENT + 1, as stimuli.
  ARRAY(Reaction) reactions;
  KeyMap reaction_by_key;
  ARRAY(InputLink) input_links; // For inputs, in the order of the file.
  ChartCode code;
  Names variables, spelled_variables;
  ARRAY(Text) first_values;
} CompiledChart;

static inline ChartPlace *place_at(const CompiledChart *compiled, uint32_t place) {
  return &compiled->places.items[place];
}

static inline bool place_holds(const CompiledChart *compiled, uint32_t outer, uint32_t inner) {
  return outer < inner && inner < place_at(compiled, outer)->end;
}

static inline bool kind_is_history(NodeKind kind) {
  return kind == NODE_HISTORY || kind == NODE_DEEP_HISTORY;
}

static inline bool kind_is_junction(NodeKind kind) {
  return kind == NODE_CHOICE || kind == NODE_FORK || kind == NODE_JOIN;
}

// A step may end in it.
static inline bool place_is_state(const ChartPlace *place) {
  return place->members.count == 0 && !place->passing;
}

// Nothing but its trigger and its prose decide whether it is enabled.
static inline bool link_is_sure(const Link *link) {
  return !link->condition.length && !link->state_test.length && !link->awaited.count;
}

// NULL if the place has no link for the stimulus.
static inline const Reaction *reaction_of(const CompiledChart *compiled, uint32_t place,
                                          uint32_t stimulus) {
  uint32_t reaction = key_map_find(&compiled->reaction_by_key, key_of(place, stimulus));
  return reaction == NONE ? NULL : &compiled->reactions.items[reaction];
}

static inline const Link *reaction_link(const CompiledChart *compiled, const Reaction *reaction,
                                        size_t position) {
  return &compiled->links.items[reaction->links.items[position]];
}

// The stages, in order. Each needs the earlier ones to have reported no error.
void compile_places(CompiledChart *compiled);
void compile_links(CompiledChart *compiled);
void compile_reactions(CompiledChart *compiled);
// Gives the states, and the groups if they are wanted, names that differ.
void compile_names(CompiledChart *compiled, bool with_groups);

// The innermost place that holds both, or is one of them.
uint32_t place_around(const CompiledChart *compiled, uint32_t left, uint32_t right);
bool place_is_active(const CompiledChart *compiled, const Indices *leaves, uint32_t place);
// As it is drawn, or else a word for what it is.
Text place_plain_name(const ChartPlace *place);
// The stimulus of an event that the machine sends to itself.
uint32_t stimulus_raised(CompiledChart *compiled, Text event);
// Whether it is taken only if no other link of the menu is enabled.
bool link_is_fallback(const CompiledChart *compiled, const Reaction *reaction, const Link *link);
