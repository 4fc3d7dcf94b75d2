// What each arrow is: its ends, its trigger, and its part in a choice, a fork or a join.

#include "formats/meaning/labels.h"
#include "syntax/text.h"

typedef struct {
  Indices leaving, arriving; // Links. An initial one does not leave its source.
} Ends;

static Link *link_at(const Wiring *wiring, uint32_t link) {
  return &wiring->links.items[link];
}

static Link link_of(Wiring *wiring, const ChartArrow *arrow) {
  Link link = {.drawn = arrow, .trigger = arrow->trigger};
  link.source = arrow->source >= ANY_NODE ? TOP : wiring->place_of[arrow->source];
  size_t count = arrow->any_target ? 0 : arrow->targets.count;
  link.targets = (Indices){ARENA_NEW(wiring->arena, uint32_t, count), count, count};
  for (size_t at = 0; at < count; at++)
    link.targets.items[at] = wiring->place_of[arrow->targets.items[at]];
  if (link.trigger == TRIGGER_EVENT && arrow->events.count == 0)
    link.trigger = TRIGGER_UNLABELLED;
  if (kind_is_history(place_at(wiring, link.source)->kind))
    link.trigger = TRIGGER_INITIAL;
  link.effects = labels_effects(wiring, &arrow->deeds);
  labels_read_guard(wiring, &link);
  return link;
}

static void check_entrance(Wiring *wiring, Link *link) {
  const Place *source = place_at(wiring, link->source);
  uint32_t whole = kind_is_history(source->kind) ? source->parent : link->source;
  link->dropped = link->targets.count == 0 && !(link->drawn->any_target && whole == TOP);
  for (size_t at = 0; at < link->targets.count; at++)
    link->dropped |= !place_holds(wiring, whole, link->targets.items[at]);
  if (link->dropped)
    importer_warn(wiring->importer, link->drawn->span,
                  "This arrow says where a state starts, but it leads to nothing inside that "
                  "state, so it is left out.");
}

static void note_memory(Wiring *wiring, const Link *link, uint32_t target) {
  Place *history = place_at(wiring, target);
  if (!kind_is_history(history->kind))
    return;
  if (history->parent == TOP) {
    importer_warn(wiring->importer, link->drawn->span,
                  "This history is inside no state, so it remembers nothing, and the arrow leads "
                  "to where the machine starts. Draw the history inside a state.");
    return;
  }
  history->recalled_inside |= place_holds(wiring, history->parent, link->source) ||
                              (link->source == history->parent && link->drawn->internal);
  if (history->memory != NONE)
    return;
  history->memory = (uint32_t)wiring->memories.count;
  ARRAY_PUSH(wiring->arena, &place_at(wiring, history->parent)->histories, history->memory);
  ARRAY_PUSH(wiring->arena, &wiring->memories, target);
}

// Whether there are several, each in a region of its own.
static bool are_concurrent(const Wiring *wiring, Indices *places) {
  size_t count = places->count;
  indices_sort(places);
  for (size_t at = 1; at < places->count; at++) {
    uint32_t around = place_around(wiring, places->items[at - 1], places->items[at]);
    if (around == places->items[at - 1] || place_at(wiring, around)->kind != NODE_PARALLEL)
      return false;
  }
  return count > 1 && places->count == count;
}

static void add_effects(Wiring *wiring, ChartEffects *effects, ChartEffects more) {
  for (size_t at = 0; at < more.count; at++)
    ARRAY_PUSH(wiring->arena, effects, more.items[at]);
}

static bool is_labelled(const Link *link) {
  return link->drawn->events.count || link->drawn->guard.text.length;
}

// A fork into regions is one link with all the targets.
static void merge_fork(Wiring *wiring, Indices *leaving) {
  Indices targets = {0};
  for (size_t at = 0; at < leaving->count; at++) {
    const Link *link = link_at(wiring, leaving->items[at]);
    for (size_t target = 0; target < link->targets.count; target++)
      ARRAY_PUSH(wiring->arena, &targets, link->targets.items[target]);
  }
  if (!are_concurrent(wiring, &targets))
    return;
  Link *first = link_at(wiring, leaving->items[0]);
  ChartEffects effects = {0};
  for (size_t at = 0; at < leaving->count; at++) {
    Link *link = link_at(wiring, leaving->items[at]);
    if (is_labelled(link))
      importer_warn(wiring->importer, link->drawn->span,
                    "A fork enters all its regions at once, so this arrow's event and guard are "
                    "left out.");
    add_effects(wiring, &effects, link->effects);
    link->dropped = true;
  }
  *first = (Link){.drawn = first->drawn,
                  .source = first->source,
                  .targets = targets,
                  .trigger = TRIGGER_EVENTLESS,
                  .effects = effects};
  leaving->count = 0;
}

// Each arrow into a join from regions waits for the sources of the others, and acts for them all.
static void merge_join(Wiring *wiring, const Indices *arriving) {
  Indices sources = {0};
  ChartEffects effects = {0};
  for (size_t at = 0; at < arriving->count; at++) {
    ARRAY_PUSH(wiring->arena, &sources, link_at(wiring, arriving->items[at])->source);
    add_effects(wiring, &effects, link_at(wiring, arriving->items[at])->effects);
  }
  if (!are_concurrent(wiring, &sources))
    return;
  for (size_t at = 0; at < arriving->count; at++) {
    Link *link = link_at(wiring, arriving->items[at]);
    link->awaited = sources;
    link->effects = effects;
    if (is_labelled(link))
      importer_note(wiring->importer, link->drawn->span,
                    "This arrow leads into a join, so it is taken only when the sources of all "
                    "the join's arrows are active, and it then leaves them all.");
  }
}

static Text branch_words(Wiring *wiring, const Link *link) {
  Buffer words = {.arena = wiring->arena};
  const FoundNames *events = &link->drawn->events;
  for (size_t at = 0; at < events->count; at++) {
    buffer_add_string(&words, at ? ", " : "");
    buffer_add(&words, events->items[at].text);
  }
  buffer_add_string(&words, events->count && link->prose.length ? ", " : "");
  buffer_add(&words, link->prose);
  return buffer_text(&words);
}

// What is written on a branch is its condition.
static void read_branches(Wiring *wiring, const Indices *leaving) {
  bool computed = false;
  for (size_t at = 0; at < leaving->count; at++)
    computed |= !link_is_sure(link_at(wiring, leaving->items[at]));
  for (size_t at = 0; at < leaving->count; at++) {
    Link *link = link_at(wiring, leaving->items[at]);
    link->trigger = TRIGGER_EVENTLESS;
    link->prose = branch_words(wiring, link);
    if (text_is_word(link->prose, "else")) {
      link->is_else = true;
      link->prose = (Text){0};
    }
    if (link->targets.count == 0 && !link->drawn->any_target)
      importer_error(wiring->importer, link->drawn->span,
                     "This branch leads nowhere. Give it a target.");
    if (is_labelled(link) || leaving->count == 1)
      continue;
    link->is_else = computed || wiring->dialect.first_wins;
    if (link->is_else)
      continue;
    link->prose = labels_direction(wiring, link);
    importer_note(wiring->importer, link->drawn->span,
                  "This branch has no label, so its condition is called %s.",
                  importer_quote(wiring->importer, link->prose));
  }
}

// An eventless arrow that may leave its state waiting for the tester is an input.
static void read_waits(Wiring *wiring, const Indices *leaving) {
  bool always_left = false;
  for (size_t at = 0; at < leaving->count; at++) {
    const Link *link = link_at(wiring, leaving->items[at]);
    always_left |= link->trigger == TRIGGER_EVENTLESS && link_is_sure(link) && !link->prose.length;
  }
  for (size_t at = 0; at < leaving->count && !always_left; at++) {
    Link *link = link_at(wiring, leaving->items[at]);
    if (link->trigger == TRIGGER_EVENTLESS && link->prose.length) {
      link->trigger = TRIGGER_UNLABELLED;
      importer_note(wiring->importer, link->drawn->span,
                    "This arrow waits for a condition that the file does not model, so bringing "
                    "that about is an input.");
    }
  }
}

// A drawing starts where its first arrow does, and a program in its first state.
static void assume_start(Wiring *wiring) {
  const Link *first = NULL;
  for (size_t at = 0; at < wiring->links.count; at++) {
    const Link *link = &wiring->links.items[at];
    if (link->trigger == TRIGGER_INITIAL && link->source == TOP && !link->dropped)
      return;
    if (!first && link->trigger != TRIGGER_INITIAL && link->source != TOP)
      first = link;
  }
  if (!first || wiring->dialect.first_wins)
    return;
  uint32_t start = first->source;
  while (place_at(wiring, start)->parent != TOP)
    start = place_at(wiring, start)->parent;
  ChartArrow *arrow = ARENA_NEW(wiring->arena, ChartArrow, 1);
  arrow->span = arrow->target_span = span_or(first->drawn->source_span, first->drawn->span);
  importer_note(wiring->importer, arrow->span,
                "No initial state is marked, so it is %s, %s of the first transition.",
                importer_quote(wiring->importer, place_at(wiring, start)->name.text),
                start == first->source ? "the source" : "which holds the source");
  Link link = {.drawn = arrow, .source = TOP, .trigger = TRIGGER_INITIAL};
  ARRAY_PUSH(wiring->arena, &link.targets, start);
  ARRAY_PUSH(wiring->arena, &wiring->links, link);
}

static void add_link(Wiring *wiring, Ends *ends, const ChartArrow *arrow) {
  uint32_t number = (uint32_t)wiring->links.count;
  Link link = link_of(wiring, arrow);
  if (link.trigger == TRIGGER_INITIAL)
    check_entrance(wiring, &link);
  else if (link.trigger == TRIGGER_EVENTLESS || place_at(wiring, link.source)->passing)
    ARRAY_PUSH(wiring->arena, &ends[link.source].leaving, number);
  for (size_t at = 0; at < link.targets.count && !link.dropped; at++) {
    uint32_t target = link.targets.items[at];
    note_memory(wiring, &link, target);
    if (kind_is_junction(place_at(wiring, target)->kind))
      ARRAY_PUSH(wiring->arena, &ends[target].arriving, number);
  }
  ARRAY_PUSH(wiring->arena, &wiring->links, link);
}

void wire_links(Wiring *wiring) {
  const Statechart *chart = &wiring->importer->chart;
  Ends *ends = ARENA_NEW(wiring->arena, Ends, wiring->places.count);
  ARRAY_RESERVE(wiring->arena, &wiring->links, chart->arrows.count + 1);
  for (size_t at = 0; at < chart->arrows.count; at++)
    add_link(wiring, ends, &chart->arrows.items[at]);
  for (uint32_t at = 0; at < wiring->places.count; at++) {
    Place *place = place_at(wiring, at);
    place->entry = labels_effects(wiring, &place->drawn->entry);
    place->exit = labels_effects(wiring, &place->drawn->exit);
    if (place->kind == NODE_FORK || place->kind == NODE_JOIN) {
      merge_fork(wiring, &ends[at].leaving);
      merge_join(wiring, &ends[at].arriving);
    }
    if (kind_is_junction(place->kind))
      read_branches(wiring, &ends[at].leaving);
    else
      read_waits(wiring, &ends[at].leaving);
  }
  assume_start(wiring);
}
