// The inputs, and which links each stimulus may trigger.

#include "formats/meaning/labels.h"
#include "syntax/text.h"
#include "syntax/tree.h"

// The stimuli that one way of writing an event matches.
typedef struct {
  Names patterns;
  ARRAY(Indices) matches;
} Matching;

typedef struct {
  Wiring *wiring;
  Names inputs;
  Matching outer, inner; // Inputs, and raised events.
  FoundName made;        // The event of a link that is drawn without one.
  bool told_of_unlabelled;
} Sorter;

#define DONE_PREFIX "done.state."

uint32_t wire_raised(Wiring *wiring, Text event) {
  return ON_NO_EVENT + 1 + names_add(wiring->arena, &wiring->raised, event);
}

static Text done_event(Wiring *wiring, uint32_t place) {
  Text id = place_at(wiring, place)->drawn->id;
  Buffer event = {.arena = wiring->arena};
  buffer_add_string(&event, DONE_PREFIX);
  if (wiring->dialect.event_prefixes && id.length &&
      wiring->place_of_id.items[names_find(&wiring->ids, id)] == place)
    buffer_add(&event, id);
  else
    buffer_format(&event, "#%u", place);
  return buffer_text(&event);
}

static void raise_done_events(Wiring *wiring) {
  for (uint32_t at = 0; at < wiring->places.count; at++) {
    if (place_at(wiring, at)->kind != NODE_FINAL)
      continue;
    uint32_t whole = place_at(wiring, at)->parent;
    do {
      place_at(wiring, whole)->done = wire_raised(wiring, done_event(wiring, whole));
      whole = place_at(wiring, whole)->parent;
    } while (whole != NONE && place_at(wiring, whole)->kind == NODE_PARALLEL);
  }
}

static bool awaits_done(const Wiring *wiring, const Link *link) {
  return link->trigger == TRIGGER_DONE && place_at(wiring, link->source)->done != NONE;
}

// The result lasts until the next call.
static FoundNames events_of(Sorter *sorter, const Link *link) {
  Wiring *wiring = sorter->wiring;
  if (link->dropped || link->trigger == TRIGGER_INITIAL || link->trigger == TRIGGER_EVENTLESS)
    return (FoundNames){0};
  if (link->trigger == TRIGGER_EVENT)
    return link->drawn->events;
  sorter->made = (FoundName){.span = link->drawn->span};
  if (link->trigger == TRIGGER_DONE)
    sorter->made.text =
        awaits_done(wiring, link) ? done_event(wiring, link->source) : text_of("done");
  else if (link->prose.length == 0)
    sorter->made.text = labels_direction(wiring, link);
  return (FoundNames){&sorter->made, 1, 1};
}

static Text pattern_of(const Wiring *wiring, Text event) {
  if (!wiring->dialect.event_prefixes || event.length < 2)
    return event;
  if (text_is(text_from(event, event.length - 2), ".*"))
    return event.length == 2 ? text_of("*") : text_slice(event, 0, event.length - 2);
  return event.bytes[event.length - 1] == '.' ? text_slice(event, 0, event.length - 1) : event;
}

// `[else]` is real only beside a real guard. Elsewhere it is prose like any other.
static void settle_elses(Sorter *sorter) {
  Wiring *wiring = sorter->wiring;
  Names events = {0};
  KeyMap computed = {.arena = wiring->arena};
  for (int pass = 0; pass < 2; pass++)
    for (size_t at = 0; at < wiring->links.count; at++) {
      Link *link = &wiring->links.items[at];
      if (pass == 0 ? link_is_sure(link) || link->prose.length : !link->is_else)
        continue;
      FoundNames own = events_of(sorter, link);
      bool real = own.count == 0 || wiring->dialect.first_wins || awaits_done(wiring, link);
      for (size_t event = 0; event < own.count; event++) {
        uint64_t key =
            key_of(link->source, names_add(wiring->arena, &events, own.items[event].text));
        real |= (pass == 0 ? key_map_add(&computed, key, 0) : key_map_find(&computed, key)) != NONE;
      }
      if (!real) {
        link->is_else = false;
        link->prose = text_trimmed(link->drawn->guard.text);
      }
    }
}

static void add_match(Arena *arena, Matching *matching, Text pattern, uint32_t stimulus) {
  uint32_t number = names_add(arena, &matching->patterns, pattern);
  if (number == matching->matches.count)
    ARRAY_PUSH(arena, &matching->matches, (Indices){0});
  ARRAY_PUSH(arena, &matching->matches.items[number], stimulus);
}

// Where arrows have an order, or regions hear one event, `coin [enough]` is also a `coin`.
static void add_pattern(Sorter *sorter, Text event, uint32_t number) {
  Wiring *wiring = sorter->wiring;
  const Stimulus *stimulus = &wiring->stimuli.items[number];
  Matching *matching = stimulus->is_input ? &sorter->outer : &sorter->inner;
  add_match(wiring->arena, matching, labels_input(wiring->arena, event, stimulus->prose), number);
  if (stimulus->prose.length && event.length && (wiring->dialect.first_wins || wiring->has_regions))
    add_match(wiring->arena, matching, event, number);
}

static void add_stimulus(Sorter *sorter, Stimulus stimulus) {
  Wiring *wiring = sorter->wiring;
  uint32_t number = (uint32_t)wiring->stimuli.count;
  ARRAY_PUSH(wiring->arena, &wiring->stimuli, stimulus);
  add_pattern(sorter, stimulus.event, number);
  if (!wiring->dialect.event_prefixes || stimulus.event.length == 0 ||
      stimulus.event.length > NAME_MOST_BYTES || text_is(stimulus.event, "*"))
    return;
  add_pattern(sorter, text_of("*"), number);
  for (size_t end = 1; end < stimulus.event.length; end++)
    if (stimulus.event.bytes[end] == '.' &&
        importer_count_bytes(wiring->importer, stimulus.name.span, end))
      add_pattern(sorter, text_slice(stimulus.event, 0, end), number);
}

// `spelled` is the name to give it, or empty for the usual one.
static void add_input(Sorter *sorter, FoundName name, Text prose, Text spelled) {
  Wiring *wiring = sorter->wiring;
  Text event = pattern_of(wiring, name.text);
  if (text_starts_with(event, DONE_PREFIX) && names_find(&wiring->raised, event) != NONE)
    return;
  name.text = labels_input(wiring->arena, event, prose);
  uint32_t known = names_count(&sorter->inputs);
  if (names_add(wiring->arena, &sorter->inputs, name.text) < known)
    return;
  name.text = spelled.length ? spelled : name.text;
  add_stimulus(sorter, (Stimulus){name, event, prose, true});
}

static void add_inputs(Sorter *sorter, const Link *link) {
  Importer *importer = sorter->wiring->importer;
  FoundNames events = events_of(sorter, link);
  bool is_as_drawn = link->prose.length && text_equal(link->prose, link->drawn->guard.text);
  for (size_t at = 0; at < events.count; at++)
    add_input(sorter, events.items[at], link->prose,
              is_as_drawn ? link->drawn->spelled : (Text){0});
  if (events.count && link->trigger == TRIGGER_DONE && !awaits_done(sorter->wiring, link))
    importer_note(importer, link->drawn->span,
                  "The source of this arrow holds no final state, so its being done is the input "
                  "`done`.");
  if (events.count && link->trigger == TRIGGER_UNLABELLED && sorter->made.text.length &&
      !sorter->told_of_unlabelled) {
    sorter->told_of_unlabelled = true;
    importer_note(importer, link->drawn->span,
                  "An arrow without an event is an input that is named after its target, such as "
                  "%s here.",
                  importer_quote(importer, sorter->made.text));
  }
}

bool link_is_fallback(const Wiring *wiring, const Menu *menu, const Link *link) {
  const Stimulus *stimulus = &wiring->stimuli.items[menu->stimulus];
  return link->is_else || (link_is_sure(link) && !link->prose.length &&
                           (wiring->dialect.first_wins || stimulus->prose.length));
}

// False if the link can never be taken for the stimulus.
static bool offer(Wiring *wiring, uint32_t number, uint32_t stimulus, Span event) {
  const Link *link = &wiring->links.items[number];
  uint32_t count = (uint32_t)wiring->menus.count;
  uint32_t at = key_map_add(&wiring->menu_by_key, key_of(link->source, stimulus), count);
  if (at == count)
    ARRAY_PUSH(
        wiring->arena, &wiring->menus,
        (Menu){link->source, stimulus, {ARENA_NEW(wiring->arena, uint32_t, 1), 0, 1}, false});
  Menu *menu = &wiring->menus.items[at];
  if (menu->total && wiring->dialect.first_wins)
    return false;
  bool is_input = wiring->stimuli.items[stimulus].is_input;
  menu->total |= link_is_sure(link) && (is_input || !link->prose.length);
  if (is_input)
    ARRAY_PUSH(wiring->arena, &wiring->offers, (Offer){at, (uint32_t)menu->links.count, event});
  ARRAY_PUSH(wiring->arena, &menu->links, number);
  return true;
}

static bool offer_matches(Wiring *wiring, const Matching *matching, Text pattern, uint32_t link,
                          Span event) {
  uint32_t number = names_find(&matching->patterns, pattern);
  if (number >= matching->matches.count)
    return false;
  const Indices *stimuli = &matching->matches.items[number];
  bool live = false;
  for (size_t at = 0; at < stimuli->count; at++)
    if (at == 0 || importer_count_bytes(wiring->importer, event, PUNCTUATION_BYTES))
      live |= offer(wiring, link, stimuli->items[at], event);
  return live;
}

static void offer_link(Sorter *sorter, uint32_t number) {
  Wiring *wiring = sorter->wiring;
  const Link *link = &wiring->links.items[number];
  FoundNames events = events_of(sorter, link);
  bool live = link->dropped;
  if (!link->dropped && events.count == 0)
    live = offer(wiring, number, link->trigger == TRIGGER_INITIAL ? ON_ENTERING : ON_NO_EVENT,
                 link->drawn->span);
  for (size_t at = 0; at < events.count; at++) {
    Text event = pattern_of(wiring, events.items[at].text);
    Span span = events.items[at].span;
    live |= offer_matches(wiring, &sorter->outer, labels_input(wiring->arena, event, link->prose),
                          number, span);
    live |= offer_matches(wiring, &sorter->inner, event, number, span);
  }
  if (!live)
    importer_warn(wiring->importer, link->drawn->span,
                  "This transition is never taken, because an earlier one of its state always "
                  "wins. Give that one a guard, or delete one of them.");
}

static bool is_total(const Menu *menu) {
  return menu && menu->total;
}

static void mark_passing(Wiring *wiring) {
  for (uint32_t at = TOP + 1; at < wiring->places.count; at++) {
    Place *place = place_at(wiring, at);
    const Place *parent = place_at(wiring, place->parent);
    if (place->kind == NODE_FINAL && place->parent == TOP && wiring->dialect.first_wins) {
      if (place->exit.count)
        importer_note(wiring->importer, place->name.span,
                      "The machine stays in this final state, so its exit actions are left out.");
      continue;
    }
    place->passing |= parent->passing || is_total(menu_of(wiring, at, ON_NO_EVENT));
    if (place->kind != NODE_FINAL || place->parent == TOP || parent->kind == NODE_PARALLEL)
      continue;
    const Menu *done = menu_of(wiring, place->parent, parent->done);
    bool leaves = is_total(done);
    for (size_t link = 0; leaves && link < done->links.count; link++)
      leaves = menu_link(wiring, done, link)->targets.count > 0;
    place->passing |= leaves;
  }
  for (size_t at = wiring->places.count; at-- > TOP + 1;) {
    Place *place = &wiring->places.items[at];
    bool all_pass = place->members.count > 0;
    for (size_t member = 0; member < place->members.count; member++)
      all_pass &= place_at(wiring, place->members.items[member])->passing;
    place->passing |= all_pass;
    if (place->passing && place->kind == NODE_STATE && place->name.text.length)
      importer_note(wiring->importer, place->name.span,
                    "%s is left as soon as it is entered, so it is no state of the model.",
                    importer_quote(wiring->importer, place->name.text));
  }
}

void wire_menus(Wiring *wiring) {
  Sorter sorter = {.wiring = wiring};
  raise_done_events(wiring);
  settle_elses(&sorter);
  for (int at = ON_ENTERING; at <= ON_NO_EVENT; at++)
    ARRAY_PUSH(wiring->arena, &wiring->stimuli, (Stimulus){0});
  for (uint32_t at = 0; at < names_count(&wiring->raised); at++)
    add_stimulus(&sorter, (Stimulus){.event = wiring->raised.texts.items[at]});
  const FoundNames *declared = &wiring->importer->chart.inputs;
  for (size_t at = 0; at < declared->count; at++)
    add_input(&sorter, declared->items[at], (Text){0}, (Text){0});
  for (size_t at = 0; at < wiring->links.count; at++)
    add_inputs(&sorter, &wiring->links.items[at]);
  ARRAY_RESERVE(wiring->arena, &wiring->menus, wiring->links.count);
  ARRAY_RESERVE(wiring->arena, &wiring->offers, wiring->links.count);
  for (uint32_t at = 0; at < wiring->links.count && !wiring->importer->full; at++)
    offer_link(&sorter, at);
  mark_passing(wiring);
}
