// A chart with parallel regions or history, listed with a state for each configuration.

#include "formats/meaning/lister.h"

#include "syntax/named.h"
#include "syntax/text.h"

enum { CONFIGURATIONS_MOST = 20000, EXPANDED_MOST_BYTES = 12 << 20 };

typedef struct {
  Indices places;
  Text seen; // Its active leaves.
  NameUse name;
} Configuration;

typedef struct {
  Lister *lister;
  CompiledChart *compiled;
  Names keys;
  ARRAY(Configuration) configurations;
  bool remembers; // The name of some state says more than is seen of it.
} Expander;

static void add_names(const CompiledChart *compiled, Buffer *buffer, const Indices *places,
                      size_t *at) {
  for (size_t start = *at; *at < places->count && places->items[*at] != NONE; ++*at) {
    buffer_add_string(buffer, *at > start ? "+" : "");
    buffer_add(buffer, place_at(compiled, places->items[*at])->name.text);
  }
}

// `a+b`, or `a+b (was c)` if the same leaves have come with other memories.
static void name_configuration(Expander *expander, Configuration *configuration) {
  CompiledChart *compiled = expander->compiled;
  Listing *listing = expander->lister->listing;
  const Names *taken = &listing->kinds[NAME_STATE].names;
  const Indices *places = &configuration->places;
  Buffer name = {.arena = compiled->arena};
  size_t at = 0;
  add_names(compiled, &name, places, &at);
  size_t seen = name.bytes.count;
  if (names_find(taken, buffer_text(&name)) != NONE) {
    expander->remembers = true;
    for (const char *separator = " (was "; ++at <= places->count;)
      if (at < places->count && places->items[at] != NONE) {
        buffer_add_string(&name, separator);
        add_names(compiled, &name, places, &at);
        separator = ", ";
      }
    buffer_add_string(&name, name.bytes.count > seen ? ")" : "");
  }
  while (names_find(taken, buffer_text(&name)) != NONE)
    buffer_format(&name, " %zu", expander->configurations.count);
  configuration->seen = text_slice(buffer_text(&name), 0, seen);
  Span span = place_at(compiled, places->items[0])->name.span;
  configuration->name =
      listing_name(listing, NAME_STATE, (FoundName){buffer_text(&name), span, false});
}

static Span widest_span(const CompiledChart *compiled) {
  for (uint32_t at = 0; at < compiled->places.count; at++)
    if (place_at(compiled, at)->kind == NODE_PARALLEL || place_at(compiled, at)->histories.count)
      return place_at(compiled, at)->name.span;
  return (Span){0, 0};
}

static NameUse state_after(Expander *expander, const ChartOutcome *outcome) {
  CompiledChart *compiled = expander->compiled;
  if (outcome->any_target || outcome->end.count == 0) {
    importer_error(
        compiled->importer, outcome->first ? outcome->first->drawn->span : (Span){0, 0},
        "In a chart with parallel regions or history, a target cannot be unknown. Name it.");
    return (NameUse){NONE, {0, 0}};
  }
  uint32_t number = names_add(compiled->arena, &expander->keys, text_of_indices(&outcome->end));
  // It stops short of the limit on text, whose message would not name the cause.
  if (number == CONFIGURATIONS_MOST || compiled->importer->spelled_bytes > EXPANDED_MOST_BYTES)
    importer_refuse(compiled->importer, widest_span(compiled),
                    "The parallel regions and histories combine into more than %d states or %d MiB "
                    "of text. Import the regions one at a time.",
                    CONFIGURATIONS_MOST, EXPANDED_MOST_BYTES >> 20);
  if (number == expander->configurations.count) {
    Configuration configuration = {.places = outcome_kept(compiled->arena, outcome).end};
    name_configuration(expander, &configuration);
    ARRAY_PUSH(compiled->arena, &expander->configurations, configuration);
  }
  return expander->configurations.items[number].name;
}

static void list_steps(Expander *expander, size_t from, uint32_t stimulus) {
  Lister *lister = expander->lister;
  CompiledChart *compiled = expander->compiled;
  Configuration source = expander->configurations.items[from];
  const ChartOutcomes *outcomes = step_on_input(lister->stepper, &source.places, stimulus);
  for (size_t at = 0; at < outcomes->count && !importer_failed(compiled->importer); at++) {
    const ChartOutcome *outcome = &outcomes->items[at];
    Span span = outcome->first->drawn->span;
    ListedLine ends = {.span = span,
                       .source = {source.name.number, span},
                       .target = {state_after(expander, outcome).number, span},
                       .derived = true};
    FoundName input = compiled->stimuli.items[stimulus].name;
    input.span = span;
    lister->branched[stimulus] |= outcome->branches.length > 0;
    lister_add(lister, outcome, ends, input);
  }
}

// The state is seen even where an input does nothing, so each gap needs a line.
static void fill_gaps(Expander *expander) {
  Listing *listing = expander->lister->listing;
  KeyMap guarded = {.arena = expander->compiled->arena};
  KeyMap covered = {.arena = expander->compiled->arena};
  for (size_t at = 0; at < listing->lines.count; at++) {
    const ListedLine *line = &listing->lines.items[at];
    key_map_add(line->guard.length ? &guarded : &covered,
                key_of(line->source.number, line->input.number), 0);
  }
  for (uint32_t state = 0; state < listing->kinds[NAME_STATE].homes.count; state++)
    for (uint32_t input = 0;
         input < listing->kinds[NAME_INPUT].homes.count && !listing->importer->full; input++) {
      if (key_map_find(&covered, key_of(state, input)) != NONE)
        continue;
      Span span = listing->kinds[NAME_STATE].homes.items[state];
      ListedLine line = {.span = span,
                         .source = {state, span},
                         .input = {input, span},
                         .output = listing_output(listing, (FoundName){.span = span}),
                         .target = {state, span},
                         .derived = true};
      if (key_map_find(&guarded, key_of(state, input)) != NONE)
        line.guard = text_of("else");
      listing_add(listing, line);
    }
}

static void sort_by_source(Expander *expander) {
  Listing *listing = expander->lister->listing;
  Arena *arena = expander->compiled->arena;
  size_t states = listing->kinds[NAME_STATE].homes.count;
  size_t *next = ARENA_NEW(arena, size_t, states + 1);
  const ListedLine *lines = ARENA_COPY(arena, listing->lines.items, listing->lines.count);
  for (size_t at = 0; at < listing->lines.count; at++)
    next[lines[at].source.number + 1]++;
  for (size_t state = 0; state < states; state++)
    next[state + 1] += next[state];
  for (size_t at = 0; at < listing->lines.count; at++)
    listing->lines.items[next[lines[at].source.number]++] = lines[at];
}

// `observe state` would show the memories too, so the leaves are written as outputs.
static void write_leaves_as_outputs(Expander *expander) {
  Listing *listing = expander->lister->listing;
  Arena *arena = expander->compiled->arena;
  if (!expander->compiled->dialect.missing_never)
    fill_gaps(expander);
  sort_by_source(expander);
  const Names *states = &listing->kinds[NAME_STATE].names;
  Text *seen = ARENA_COPY(arena, states->texts.items, states->texts.count);
  for (size_t at = 0; at < expander->configurations.count && !listing->importer->full; at++)
    seen[expander->configurations.items[at].name.number] = expander->configurations.items[at].seen;
  Names written = listing->kinds[NAME_OUTPUT].names;
  listing->kinds[NAME_OUTPUT].names = (Names){0};
  listing->kinds[NAME_OUTPUT].homes.count = 0;
  listing->silent_declared = false;
  for (size_t at = 0; at < listing->lines.count && !importer_failed(listing->importer); at++) {
    ListedLine *line = &listing->lines.items[at];
    if (line->output.number == NONE) {
      importer_error(listing->importer, line->span,
                     "An output cannot be unknown where a chart with history is observed by its "
                     "state. Name it.");
      return;
    }
    Buffer output = {.arena = arena};
    buffer_add(&output, seen[line->target.number]);
    if (!text_is(written.texts.items[line->output.number], SILENT_NAME))
      buffer_format(&output, "+%s", names_get(&written, line->output.number));
    importer_count_bytes(listing->importer, line->span, output.bytes.count);
    line->output =
        listing_output(listing, (FoundName){buffer_text(&output), line->output.span, false});
  }
}

static void warn_of_unreached(const Expander *expander) {
  const CompiledChart *compiled = expander->compiled;
  bool *reached = ARENA_NEW(compiled->arena, bool, compiled->places.count);
  for (size_t at = 0; at < expander->configurations.count; at++) {
    const Indices *places = &expander->configurations.items[at].places;
    for (size_t leaf = 0; leaf < places->count && places->items[leaf] != NONE; leaf++)
      reached[places->items[leaf]] = true;
  }
  for (uint32_t at = TOP + 1; at < compiled->places.count; at++)
    if (!reached[at] && place_is_state(place_at(compiled, at)) &&
        place_at(compiled, at)->kind != NODE_FINAL)
      importer_warn(compiled->importer, place_at(compiled, at)->name.span,
                    "No step ends in %s, so it is left out.",
                    importer_quote(compiled->importer, place_at(compiled, at)->name.text));
}

void list_expanded(Lister *lister) {
  CompiledChart *compiled = lister->compiled;
  Importer *importer = compiled->importer;
  Expander expander = {.lister = lister, .compiled = compiled};
  for (size_t at = 0; at < lister->starts.count; at++)
    lister_add_start(lister, &lister->starts.items[at],
                     state_after(&expander, &lister->starts.items[at]));
  for (size_t from = 0; from < expander.configurations.count; from++)
    for (uint32_t at = 0; at < compiled->stimuli.count && !importer_failed(importer); at++)
      if (compiled->stimuli.items[at].is_input)
        list_steps(&expander, from, at);
  lister_add_idle_inputs(lister);
  if (importer_failed(importer))
    return;
  warn_of_unreached(&expander);
  for (size_t at = 0; at < compiled->input_links.count; at++)
    lister_note_copied_doubt(lister, compiled->input_links.items[at]);
  if (!lister_observes_state(lister))
    return;
  if (expander.remembers)
    write_leaves_as_outputs(&expander);
  else
    lister->listing->observes_state = true;
}
