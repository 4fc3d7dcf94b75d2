// What each arrow is: its ends, its trigger, and its part in a choice, a fork or a join.

#include "formats/meaning/labels.h"
#include "syntax/text.h"

typedef struct {
  Indices leaving, arriving; // Links. An initial one does not leave its source.
} Ends;

static Link *link_at(const CompiledChart *compiled, uint32_t link) {
  return &compiled->links.items[link];
}

static Link link_of(CompiledChart *compiled, const ChartArrow *arrow) {
  Link link = {.drawn = arrow, .trigger = arrow->trigger};
  link.source = arrow->source >= ANY_NODE ? TOP : compiled->place_of[arrow->source];
  size_t count = arrow->any_target ? 0 : arrow->targets.count;
  link.targets = (Indices){ARENA_NEW(compiled->arena, uint32_t, count), count, count};
  for (size_t at = 0; at < count; at++)
    link.targets.items[at] = compiled->place_of[arrow->targets.items[at]];
  if (link.trigger == TRIGGER_EVENT && arrow->events.count == 0)
    link.trigger = TRIGGER_UNLABELLED;
  if (kind_is_history(place_at(compiled, link.source)->kind))
    link.trigger = TRIGGER_INITIAL;
  link.effects = labels_effects(compiled, &arrow->actions);
  labels_read_guard(compiled, &link);
  return link;
}

static void check_entrance(CompiledChart *compiled, Link *link) {
  const ChartPlace *source = place_at(compiled, link->source);
  uint32_t whole = kind_is_history(source->kind) ? source->parent : link->source;
  link->dropped = link->targets.count == 0 && !(link->drawn->any_target && whole == TOP);
  for (size_t at = 0; at < link->targets.count; at++)
    link->dropped |= !place_holds(compiled, whole, link->targets.items[at]);
  if (link->dropped)
    importer_warn(compiled->importer, link->drawn->span,
                  "This arrow says where a state starts, but it leads to nothing inside that "
                  "state, so it is left out.");
}

static void note_memory(CompiledChart *compiled, const Link *link, uint32_t target) {
  ChartPlace *history = place_at(compiled, target);
  if (!kind_is_history(history->kind))
    return;
  if (history->parent == TOP) {
    importer_warn(compiled->importer, link->drawn->span,
                  "This history is inside no state, so it remembers nothing, and the arrow leads "
                  "to where the machine starts. Draw the history inside a state.");
    return;
  }
  history->recalled_inside |= place_holds(compiled, history->parent, link->source) ||
                              (link->source == history->parent && link->drawn->internal);
  if (history->memory != NONE)
    return;
  history->memory = (uint32_t)compiled->memories.count;
  ARRAY_PUSH(compiled->arena, &place_at(compiled, history->parent)->histories, history->memory);
  ARRAY_PUSH(compiled->arena, &compiled->memories, target);
}

// Whether there are several, each in a region of its own.
static bool are_concurrent(const CompiledChart *compiled, Indices *places) {
  size_t count = places->count;
  indices_sort(places);
  for (size_t at = 1; at < places->count; at++) {
    uint32_t around = place_around(compiled, places->items[at - 1], places->items[at]);
    if (around == places->items[at - 1] || place_at(compiled, around)->kind != NODE_PARALLEL)
      return false;
  }
  return count > 1 && places->count == count;
}

static void add_effects(CompiledChart *compiled, ChartEffects *effects, ChartEffects more) {
  for (size_t at = 0; at < more.count; at++)
    ARRAY_PUSH(compiled->arena, effects, more.items[at]);
}

static bool is_labelled(const Link *link) {
  return link->drawn->events.count || link->drawn->guard.text.length;
}

// A fork into regions is one link with all the targets.
static void merge_fork(CompiledChart *compiled, Indices *leaving) {
  Indices targets = {0};
  for (size_t at = 0; at < leaving->count; at++) {
    const Link *link = link_at(compiled, leaving->items[at]);
    for (size_t target = 0; target < link->targets.count; target++)
      ARRAY_PUSH(compiled->arena, &targets, link->targets.items[target]);
  }
  if (!are_concurrent(compiled, &targets))
    return;
  Link *first = link_at(compiled, leaving->items[0]);
  ChartEffects effects = {0};
  for (size_t at = 0; at < leaving->count; at++) {
    Link *link = link_at(compiled, leaving->items[at]);
    if (is_labelled(link))
      importer_warn(compiled->importer, link->drawn->span,
                    "A fork enters all its regions at once, so this arrow's event and guard are "
                    "left out.");
    add_effects(compiled, &effects, link->effects);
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
static void merge_join(CompiledChart *compiled, const Indices *arriving) {
  Indices sources = {0};
  ChartEffects effects = {0};
  for (size_t at = 0; at < arriving->count; at++) {
    ARRAY_PUSH(compiled->arena, &sources, link_at(compiled, arriving->items[at])->source);
    add_effects(compiled, &effects, link_at(compiled, arriving->items[at])->effects);
  }
  if (!are_concurrent(compiled, &sources))
    return;
  for (size_t at = 0; at < arriving->count; at++) {
    Link *link = link_at(compiled, arriving->items[at]);
    link->awaited = sources;
    link->effects = effects;
    if (is_labelled(link))
      importer_note(compiled->importer, link->drawn->span,
                    "This arrow leads into a join, so it is taken only when the sources of all "
                    "the join's arrows are active, and it then leaves them all.");
  }
}

static Text branch_words(CompiledChart *compiled, const Link *link) {
  Buffer words = {.arena = compiled->arena};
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
static void read_branches(CompiledChart *compiled, const Indices *leaving) {
  bool computed = false;
  for (size_t at = 0; at < leaving->count; at++)
    computed |= !link_is_sure(link_at(compiled, leaving->items[at]));
  for (size_t at = 0; at < leaving->count; at++) {
    Link *link = link_at(compiled, leaving->items[at]);
    link->trigger = TRIGGER_EVENTLESS;
    link->prose = branch_words(compiled, link);
    if (text_is_word(link->prose, "else")) {
      link->is_else = true;
      link->prose = (Text){0};
    }
    if (link->targets.count == 0 && !link->drawn->any_target)
      importer_error(compiled->importer, link->drawn->span,
                     "This branch leads nowhere. Give it a target.");
    if (is_labelled(link) || leaving->count == 1)
      continue;
    link->is_else = computed || compiled->dialect.first_wins;
    if (link->is_else)
      continue;
    link->prose = labels_direction(compiled, link);
    importer_note(compiled->importer, link->drawn->span,
                  "This branch has no label, so its condition is called %s.",
                  importer_quote(compiled->importer, link->prose));
  }
}

// An eventless arrow that may leave its state waiting for the tester is an input.
static void read_waits(CompiledChart *compiled, const Indices *leaving) {
  bool always_left = false;
  for (size_t at = 0; at < leaving->count; at++) {
    const Link *link = link_at(compiled, leaving->items[at]);
    always_left |= link->trigger == TRIGGER_EVENTLESS && link_is_sure(link) && !link->prose.length;
  }
  for (size_t at = 0; at < leaving->count && !always_left; at++) {
    Link *link = link_at(compiled, leaving->items[at]);
    if (link->trigger == TRIGGER_EVENTLESS && link->prose.length) {
      link->trigger = TRIGGER_UNLABELLED;
      importer_note(compiled->importer, link->drawn->span,
                    "This arrow waits for a condition that the file does not model, so bringing "
                    "that about is an input.");
    }
  }
}

// A drawing starts where its first arrow does, and a program in its first state.
static void assume_start(CompiledChart *compiled) {
  const Link *first = NULL;
  for (size_t at = 0; at < compiled->links.count; at++) {
    const Link *link = &compiled->links.items[at];
    if (link->trigger == TRIGGER_INITIAL && link->source == TOP && !link->dropped)
      return;
    if (!first && link->trigger != TRIGGER_INITIAL && link->source != TOP)
      first = link;
  }
  if (!first || compiled->dialect.first_wins)
    return;
  uint32_t start = first->source;
  while (place_at(compiled, start)->parent != TOP)
    start = place_at(compiled, start)->parent;
  ChartArrow *arrow = ARENA_NEW(compiled->arena, ChartArrow, 1);
  arrow->span = arrow->target_span = span_or(first->drawn->source_span, first->drawn->span);
  importer_note(compiled->importer, arrow->span,
                "No initial state is marked, so it is %s, %s of the first transition.",
                importer_quote(compiled->importer, place_at(compiled, start)->name.text),
                start == first->source ? "the source" : "which holds the source");
  Link link = {.drawn = arrow, .source = TOP, .trigger = TRIGGER_INITIAL};
  ARRAY_PUSH(compiled->arena, &link.targets, start);
  ARRAY_PUSH(compiled->arena, &compiled->links, link);
}

static void add_link(CompiledChart *compiled, Ends *ends, const ChartArrow *arrow) {
  uint32_t number = (uint32_t)compiled->links.count;
  Link link = link_of(compiled, arrow);
  if (link.trigger == TRIGGER_INITIAL)
    check_entrance(compiled, &link);
  else if (link.trigger == TRIGGER_EVENTLESS || place_at(compiled, link.source)->passing)
    ARRAY_PUSH(compiled->arena, &ends[link.source].leaving, number);
  for (size_t at = 0; at < link.targets.count && !link.dropped; at++) {
    uint32_t target = link.targets.items[at];
    note_memory(compiled, &link, target);
    if (kind_is_junction(place_at(compiled, target)->kind))
      ARRAY_PUSH(compiled->arena, &ends[target].arriving, number);
  }
  ARRAY_PUSH(compiled->arena, &compiled->links, link);
}

void compile_links(CompiledChart *compiled) {
  const Statechart *chart = &compiled->importer->chart;
  Ends *ends = ARENA_NEW(compiled->arena, Ends, compiled->places.count);
  ARRAY_RESERVE(compiled->arena, &compiled->links, chart->arrows.count + 1);
  for (size_t at = 0; at < chart->arrows.count; at++)
    add_link(compiled, ends, &chart->arrows.items[at]);
  for (uint32_t at = 0; at < compiled->places.count; at++) {
    ChartPlace *place = place_at(compiled, at);
    place->entry = labels_effects(compiled, &place->drawn->entry);
    place->exit = labels_effects(compiled, &place->drawn->exit);
    if (place->kind == NODE_FORK || place->kind == NODE_JOIN) {
      merge_fork(compiled, &ends[at].leaving);
      merge_join(compiled, &ends[at].arriving);
    }
    if (kind_is_junction(place->kind))
      read_branches(compiled, &ends[at].leaving);
    else
      read_waits(compiled, &ends[at].leaving);
  }
  assume_start(compiled);
}
