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
  CompiledChart *compiled;
  Names inputs;
  Matching outer, inner; // Inputs, and raised events.
  FoundName made;        // The event of a link that is drawn without one.
  bool told_of_unlabelled;
} Sorter;

#define DONE_PREFIX "done.state."

uint32_t stimulus_raised(CompiledChart *compiled, Text event) {
  return ON_NO_EVENT + 1 + names_add(compiled->arena, &compiled->raised, event);
}

static Text done_event(CompiledChart *compiled, uint32_t place) {
  Text id = place_at(compiled, place)->drawn->id;
  Buffer event = {.arena = compiled->arena};
  buffer_add_string(&event, DONE_PREFIX);
  if (compiled->dialect.event_prefixes && id.length &&
      compiled->place_of_id.items[names_find(&compiled->ids, id)] == place)
    buffer_add(&event, id);
  else
    buffer_format(&event, "#%u", place);
  return buffer_text(&event);
}

static void raise_done_events(CompiledChart *compiled) {
  for (uint32_t at = 0; at < compiled->places.count; at++) {
    if (place_at(compiled, at)->kind != NODE_FINAL)
      continue;
    uint32_t whole = place_at(compiled, at)->parent;
    do {
      place_at(compiled, whole)->done = stimulus_raised(compiled, done_event(compiled, whole));
      whole = place_at(compiled, whole)->parent;
    } while (whole != NONE && place_at(compiled, whole)->kind == NODE_PARALLEL);
  }
}

static bool awaits_done(const CompiledChart *compiled, const Link *link) {
  return link->trigger == TRIGGER_DONE && place_at(compiled, link->source)->done != NONE;
}

// The result lasts until the next call.
static FoundNames events_of(Sorter *sorter, const Link *link) {
  CompiledChart *compiled = sorter->compiled;
  if (link->dropped || link->trigger == TRIGGER_INITIAL || link->trigger == TRIGGER_EVENTLESS)
    return (FoundNames){0};
  if (link->trigger == TRIGGER_EVENT)
    return link->drawn->events;
  sorter->made = (FoundName){.span = link->drawn->span};
  if (link->trigger == TRIGGER_DONE)
    sorter->made.text =
        awaits_done(compiled, link) ? done_event(compiled, link->source) : text_of("done");
  else if (link->prose.length == 0)
    sorter->made.text = labels_direction(compiled, link);
  return (FoundNames){&sorter->made, 1, 1};
}

static Text pattern_of(const CompiledChart *compiled, Text event) {
  if (!compiled->dialect.event_prefixes || event.length < 2)
    return event;
  if (text_is(text_from(event, event.length - 2), ".*"))
    return event.length == 2 ? text_of("*") : text_slice(event, 0, event.length - 2);
  return event.bytes[event.length - 1] == '.' ? text_slice(event, 0, event.length - 1) : event;
}

// `[else]` is real only beside a real guard. Elsewhere it is prose like any other.
static void settle_elses(Sorter *sorter) {
  CompiledChart *compiled = sorter->compiled;
  Names events = {0};
  KeyMap computed = {.arena = compiled->arena};
  for (int pass = 0; pass < 2; pass++)
    for (size_t at = 0; at < compiled->links.count; at++) {
      Link *link = &compiled->links.items[at];
      if (pass == 0 ? link_is_sure(link) || link->prose.length : !link->is_else)
        continue;
      FoundNames own = events_of(sorter, link);
      bool real = own.count == 0 || compiled->dialect.first_wins || awaits_done(compiled, link);
      for (size_t event = 0; event < own.count; event++) {
        uint64_t key =
            key_of(link->source, names_add(compiled->arena, &events, own.items[event].text));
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
  CompiledChart *compiled = sorter->compiled;
  const Stimulus *stimulus = &compiled->stimuli.items[number];
  Matching *matching = stimulus->is_input ? &sorter->outer : &sorter->inner;
  add_match(compiled->arena, matching, labels_input(compiled->arena, event, stimulus->prose),
            number);
  if (stimulus->prose.length && event.length &&
      (compiled->dialect.first_wins || compiled->has_regions))
    add_match(compiled->arena, matching, event, number);
}

static void add_stimulus(Sorter *sorter, Stimulus stimulus) {
  CompiledChart *compiled = sorter->compiled;
  uint32_t number = (uint32_t)compiled->stimuli.count;
  ARRAY_PUSH(compiled->arena, &compiled->stimuli, stimulus);
  add_pattern(sorter, stimulus.event, number);
  if (!compiled->dialect.event_prefixes || stimulus.event.length == 0 ||
      stimulus.event.length > NAME_MOST_BYTES || text_is(stimulus.event, "*"))
    return;
  add_pattern(sorter, text_of("*"), number);
  for (size_t end = 1; end < stimulus.event.length; end++)
    if (stimulus.event.bytes[end] == '.' &&
        importer_count_bytes(compiled->importer, stimulus.name.span, end))
      add_pattern(sorter, text_slice(stimulus.event, 0, end), number);
}

// `spelled` is the name to give it, or empty for the usual one.
static void add_input(Sorter *sorter, FoundName name, Text prose, Text spelled) {
  CompiledChart *compiled = sorter->compiled;
  Text event = pattern_of(compiled, name.text);
  if (text_starts_with(event, DONE_PREFIX) && names_find(&compiled->raised, event) != NONE)
    return;
  name.text = labels_input(compiled->arena, event, prose);
  uint32_t known = names_count(&sorter->inputs);
  if (names_add(compiled->arena, &sorter->inputs, name.text) < known)
    return;
  name.text = spelled.length ? spelled : name.text;
  add_stimulus(sorter, (Stimulus){name, event, prose, true});
}

static void add_inputs(Sorter *sorter, const Link *link) {
  Importer *importer = sorter->compiled->importer;
  FoundNames events = events_of(sorter, link);
  bool is_as_drawn = link->prose.length && text_equal(link->prose, link->drawn->guard.text);
  for (size_t at = 0; at < events.count; at++)
    add_input(sorter, events.items[at], link->prose,
              is_as_drawn ? link->drawn->spelled : (Text){0});
  if (events.count && link->trigger == TRIGGER_DONE && !awaits_done(sorter->compiled, link))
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

bool link_is_fallback(const CompiledChart *compiled, const Reaction *reaction, const Link *link) {
  const Stimulus *stimulus = &compiled->stimuli.items[reaction->stimulus];
  return link->is_else || (link_is_sure(link) && !link->prose.length &&
                           (compiled->dialect.first_wins || stimulus->prose.length));
}

// False if the link can never be taken for the stimulus.
static bool input_link(CompiledChart *compiled, uint32_t number, uint32_t stimulus, Span event) {
  const Link *link = &compiled->links.items[number];
  uint32_t count = (uint32_t)compiled->reactions.count;
  uint32_t at = key_map_add(&compiled->reaction_by_key, key_of(link->source, stimulus), count);
  if (at == count)
    ARRAY_PUSH(
        compiled->arena, &compiled->reactions,
        (Reaction){link->source, stimulus, {ARENA_NEW(compiled->arena, uint32_t, 1), 0, 1}, false});
  Reaction *reaction = &compiled->reactions.items[at];
  if (reaction->total && compiled->dialect.first_wins)
    return false;
  bool is_input = compiled->stimuli.items[stimulus].is_input;
  reaction->total |= link_is_sure(link) && (is_input || !link->prose.length);
  if (is_input)
    ARRAY_PUSH(compiled->arena, &compiled->input_links,
               (InputLink){at, (uint32_t)reaction->links.count, event});
  ARRAY_PUSH(compiled->arena, &reaction->links, number);
  return true;
}

static bool offer_matches(CompiledChart *compiled, const Matching *matching, Text pattern,
                          uint32_t link, Span event) {
  uint32_t number = names_find(&matching->patterns, pattern);
  if (number >= matching->matches.count)
    return false;
  const Indices *stimuli = &matching->matches.items[number];
  bool live = false;
  for (size_t at = 0; at < stimuli->count; at++)
    if (at == 0 || importer_count_bytes(compiled->importer, event, PUNCTUATION_BYTES))
      live |= input_link(compiled, link, stimuli->items[at], event);
  return live;
}

static void offer_link(Sorter *sorter, uint32_t number) {
  CompiledChart *compiled = sorter->compiled;
  const Link *link = &compiled->links.items[number];
  FoundNames events = events_of(sorter, link);
  bool live = link->dropped;
  if (!link->dropped && events.count == 0)
    live =
        input_link(compiled, number, link->trigger == TRIGGER_INITIAL ? ON_ENTERING : ON_NO_EVENT,
                   link->drawn->span);
  for (size_t at = 0; at < events.count; at++) {
    Text event = pattern_of(compiled, events.items[at].text);
    Span span = events.items[at].span;
    live |= offer_matches(compiled, &sorter->outer,
                          labels_input(compiled->arena, event, link->prose), number, span);
    live |= offer_matches(compiled, &sorter->inner, event, number, span);
  }
  if (!live)
    importer_warn(compiled->importer, link->drawn->span,
                  "This transition is never taken, because an earlier one of its state always "
                  "wins. Give that one a guard, or delete one of them.");
}

static bool is_total(const Reaction *reaction) {
  return reaction && reaction->total;
}

static void mark_passing(CompiledChart *compiled) {
  for (uint32_t at = TOP + 1; at < compiled->places.count; at++) {
    ChartPlace *place = place_at(compiled, at);
    const ChartPlace *parent = place_at(compiled, place->parent);
    if (place->kind == NODE_FINAL && place->parent == TOP && compiled->dialect.first_wins) {
      if (place->exit.count)
        importer_note(compiled->importer, place->name.span,
                      "The machine stays in this final state, so its exit actions are left out.");
      continue;
    }
    place->passing |= parent->passing || is_total(reaction_of(compiled, at, ON_NO_EVENT));
    if (place->kind != NODE_FINAL || place->parent == TOP || parent->kind == NODE_PARALLEL)
      continue;
    const Reaction *done = reaction_of(compiled, place->parent, parent->done);
    bool leaves = is_total(done);
    for (size_t link = 0; leaves && link < done->links.count; link++)
      leaves = reaction_link(compiled, done, link)->targets.count > 0;
    place->passing |= leaves;
  }
  for (size_t at = compiled->places.count; at-- > TOP + 1;) {
    ChartPlace *place = &compiled->places.items[at];
    bool all_pass = place->members.count > 0;
    for (size_t member = 0; member < place->members.count; member++)
      all_pass &= place_at(compiled, place->members.items[member])->passing;
    place->passing |= all_pass;
    if (place->passing && place->kind == NODE_STATE && place->name.text.length)
      importer_note(compiled->importer, place->name.span,
                    "%s is left as soon as it is entered, so it is no state of the model.",
                    importer_quote(compiled->importer, place->name.text));
  }
}

void compile_reactions(CompiledChart *compiled) {
  Sorter sorter = {.compiled = compiled};
  raise_done_events(compiled);
  settle_elses(&sorter);
  for (int at = ON_ENTERING; at <= ON_NO_EVENT; at++)
    ARRAY_PUSH(compiled->arena, &compiled->stimuli, (Stimulus){0});
  for (uint32_t at = 0; at < names_count(&compiled->raised); at++)
    add_stimulus(&sorter, (Stimulus){.event = compiled->raised.texts.items[at]});
  const FoundNames *declared = &compiled->importer->chart.inputs;
  for (size_t at = 0; at < declared->count; at++)
    add_input(&sorter, declared->items[at], (Text){0}, (Text){0});
  for (size_t at = 0; at < compiled->links.count; at++)
    add_inputs(&sorter, &compiled->links.items[at]);
  ARRAY_RESERVE(compiled->arena, &compiled->reactions, compiled->links.count);
  ARRAY_RESERVE(compiled->arena, &compiled->input_links, compiled->links.count);
  for (uint32_t at = 0; at < compiled->links.count && !compiled->importer->full; at++)
    offer_link(&sorter, at);
  mark_passing(compiled);
}
