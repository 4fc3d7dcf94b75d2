#include "formats/chart/chart.h"

#include "formats/chart/label.h"
#include "formats/chart/scan.h"
#include "syntax/text.h"

#define END_NAME "end"

static bool is_terminal(Text id) {
  return text_is(id, CHART_TERMINAL);
}

static bool is_unknown(Text id) {
  return text_is(id, "?");
}

void chart_add_state(Chart *chart, Text id, Text alias) {
  Importer *importer = chart->importer;
  if (is_unknown(id))
    return;
  uint32_t number = names_add(importer->arena, &chart->ids, id);
  if (number == chart->states.count)
    ARRAY_PUSH(importer->arena, &chart->states, (ChartState){.id = id});
  ChartState *state = &chart->states.items[number];
  if (state->alias.length == 0)
    state->alias = alias;
  else if (alias.length > 0 && !text_equal(alias, state->alias))
    importer_warn(importer, chart_span(chart, alias), "%s is already named %s, and stays so.",
                  importer_quote(importer, id), importer_quote(importer, state->alias));
}

void chart_add_arrow(Chart *chart, DrawnArrow arrow) {
  Importer *importer = chart->importer;
  Span span = chart_span(chart, arrow.line);
  bool starts = is_terminal(arrow.source);
  bool ends = is_terminal(arrow.target);
  if (starts && ends) {
    importer_error(importer, span, "This arrow touches no state. Lead it to the initial state.");
    return;
  }
  if (!starts)
    chart_add_state(chart, arrow.source, text_of(""));
  if (ends && arrow.label.length == 0) {
    importer_note(importer, span,
                  "An arrow to `[*]` with no input is no transition, so %s is a "
                  "state like any other.",
                  importer_quote(importer, arrow.source));
    return;
  }
  if (starts && arrow.label.length > 0)
    importer_warn(importer, chart_span(chart, arrow.label),
                  "An arrow from `[*]` only marks the initial state, so %s is left out. If it is a "
                  "transition, start it from a state.",
                  importer_quote(importer, arrow.label));
  chart_add_state(chart, arrow.target, text_of(""));
  ARRAY_PUSH(importer->arena, &chart->arrows, arrow);
}

static bool claim(Arena *arena, Names *taken, Text name) {
  uint32_t count = names_count(taken);
  return names_add(arena, taken, name) == count;
}

// Two states that show alike are still two, so the later one has its id added.
static Text distinct_name(Chart *chart, Names *taken, ChartState state) {
  Importer *importer = chart->importer;
  Text spelled = state.alias.length > 0 ? state.alias : state.id;
  Text name = is_terminal(state.id) ? text_of(END_NAME) : label_name(chart, spelled);
  if (name.length == 0 || claim(importer->arena, taken, name))
    return name;
  Buffer longer = {.arena = importer->arena};
  buffer_format(&longer, "%.*s (%.*s)", (int)name.length, name.bytes, (int)state.id.length,
                state.id.bytes);
  if (claim(importer->arena, taken, buffer_text(&longer)))
    importer_warn(importer, chart_span(chart, spelled),
                  "Another state is also named %s, so this one is %s.",
                  importer_quote(importer, name), importer_quote(importer, buffer_text(&longer)));
  else
    importer_error(importer, chart_span(chart, spelled),
                   "Another state is also named %s. Rename one.", importer_quote(importer, name));
  return buffer_text(&longer);
}

// The end comes last, so that it never takes the name of a real state.
static const Text *name_states(Chart *chart) {
  Importer *importer = chart->importer;
  Text *names = ARENA_NEW(importer->arena, Text, chart->states.count);
  Names taken = {0};
  uint32_t end = names_find(&chart->ids, text_of(CHART_TERMINAL));
  for (size_t at = 0; at < chart->states.count; at++)
    if (at != end)
      names[at] = distinct_name(chart, &taken, chart->states.items[at]);
  if (end != NONE) {
    names[end] = distinct_name(chart, &taken, chart->states.items[end]);
    importer_note(importer, chart_span(chart, chart->states.items[end].id),
                  "A transition leads to `[*]`, so that is a state, named %s.",
                  importer_quote(importer, names[end]));
  }
  return names;
}

static FoundName term_of(const Chart *chart, const Text *names, Text id) {
  if (is_unknown(id))
    return (FoundName){.span = chart_span(chart, id), .unknown = true};
  return (FoundName){.text = names[names_find(&chart->ids, id)], .span = chart_span(chart, id)};
}

void chart_finish(Chart *chart) {
  Importer *importer = chart->importer;
  const Text *names = name_states(chart);
  for (size_t at = 0; at < chart->states.count && !importer_stopped(importer); at++)
    importer_declare(importer, NAME_STATE, term_of(chart, names, chart->states.items[at].id));
  for (size_t at = 0; at < chart->arrows.count && !importer_stopped(importer); at++) {
    DrawnArrow arrow = chart->arrows.items[at];
    TermTransition ends = {.span = chart_span(chart, arrow.line),
                           .target = term_of(chart, names, arrow.target)};
    if (is_terminal(arrow.source)) {
      importer_initial(importer, ends.target);
      continue;
    }
    ends.source = term_of(chart, names, arrow.source);
    label_read(chart, arrow.label, ends);
  }
  label_finish(chart);
}
