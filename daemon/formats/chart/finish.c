#include "formats/chart/finish.h"

#include "formats/chart/label.h"
#include "formats/chart/nodes.h"
#include "formats/chart/scan.h"
#include "syntax/text.h"

static bool is_start(const Chart *chart, uint32_t state) {
  return state == NONE || chart->states.items[state].is_start;
}

static void count_arrows(Chart *chart) {
  for (size_t at = 0; at < chart->links.count; at++) {
    ChartLink link = chart->links.items[at];
    if (link.is_description)
      continue;
    if (link.target != NONE && link.target != ANY_NODE) {
      chart->states.items[link.target].is_entered = true;
      chart->states.items[link.target].is_start = false;
    }
    if (link.source != NONE) {
      chart->states.items[link.source].is_left = true;
      chart->states.items[link.source].awaits_end |=
          link.drawn.label.length == 0 && link.target != NONE;
    }
  }
}

// An arrow to `[*]` with no label only marks a last state, unless something hangs on it: it is a
// branch, or it lets the state around it take an arrow that has no label either.
static void settle_ends(Chart *chart) {
  for (size_t at = 0; at < chart->links.count; at++) {
    ChartLink *link = &chart->links.items[at];
    if (link->is_description || link->target != NONE)
      continue;
    uint32_t owner = chart->regions.items[link->region].owner;
    ChartState source = chart->states.items[link->source];
    if ((source.kind != NODE_STATE && source.kind != NODE_FINAL) ||
        (owner != NONE && chart->states.items[owner].awaits_end))
      link->target = chart_end(chart, link->region, link->drawn.target);
    else
      importer_note(chart->importer, chart_span(chart, link->drawn.line),
                    "An arrow to `[*]` with no input is no transition, so %s is a state like any "
                    "other.",
                    importer_quote(chart->importer, source.id));
  }
}

static bool names_behaviour(Text text) {
  if (scan_mark(&text, "on"))
    scan_mark(&text, "_");
  return scan_word(&text, "entry enter exit do internal");
}

// Mermaid draws a state's first line in place of its id.
static void read_description(Chart *chart, ChartLink link, uint32_t node) {
  Importer *importer = chart->importer;
  ChartState *state = &chart->states.items[link.source];
  Label label = label_of(chart, link.drawn.label);
  bool names = chart->spelling->is_mermaid && state->alias.length == 0;
  size_t first_row = text_find_line_end(label.text, 0);
  if (names && !names_behaviour(label.text)) {
    Label more = label_of(chart, text_from(link.drawn.label, first_row));
    bool behaves =
        names_behaviour(text_trimmed(more.text)) && label_read_state_line(importer, more, node);
    state->alias = behaves ? text_slice(link.drawn.label, 0, first_row) : link.drawn.label;
    if (!behaves && scan_has(label.text, " / "))
      importer_warn(importer, label.span,
                    "%s only names %s, so it is left out of the transitions. If it is one, give "
                    "it an arrow.",
                    importer_quote(importer, link.drawn.label),
                    importer_quote(importer, state->id));
  } else if (label_read_state_line(importer, label, node)) {
    return;
  } else if (names) {
    state->alias = link.drawn.label;
  } else if (scan_has(label.text, "/") || scan_has(label.text, "->")) {
    importer_warn(
        importer, label.span,
        "%s only describes %s, so it is left out. If it is a transition, give it an arrow.",
        importer_quote(importer, link.drawn.label), importer_quote(importer, state->id));
  }
}

static void add_initial(Chart *chart, ChartLink link, ChartArrow arrow) {
  Importer *importer = chart->importer;
  Label label = label_of(chart, link.drawn.label);
  Text text = text_trimmed(label.text);
  if (scan_starts(text, "/") && !label_split(importer, label, &arrow))
    return;
  if (text.length > 0 && !scan_starts(text, "/"))
    importer_warn(importer, label.span,
                  "An arrow from `[*]` only marks the initial state, so %s is left out. If it is a "
                  "transition, start it from a state.",
                  importer_quote(importer, link.drawn.label));
  arrow.trigger = TRIGGER_INITIAL;
  importer_add_arrow(importer, arrow);
}

static void add_arrow(Chart *chart, const ChartNodes *nodes, ChartLink link) {
  Importer *importer = chart->importer;
  ChartArrow arrow = {.span = chart_span(chart, link.drawn.line),
                      .source_span = chart_span(chart, link.drawn.source),
                      .target_span = chart_span(chart, link.drawn.target),
                      .any_target = link.target == ANY_NODE};
  if (!arrow.any_target) {
    arrow.targets.items = ARENA_NEW(importer->arena, uint32_t, 1);
    arrow.targets.items[0] = nodes->of_state[link.target];
    arrow.targets.count = arrow.targets.capacity = 1;
  }
  if (is_start(chart, link.source)) {
    uint32_t region = link.source == NONE ? link.region : chart->states.items[link.source].region;
    arrow.source = nodes->of_region[region];
    add_initial(chart, link, arrow);
    return;
  }
  arrow.source = nodes->of_state[link.source];
  size_t first = importer->chart.arrows.count;
  label_add_arrows(importer, label_of(chart, link.drawn.label), arrow);
  if (chart->states.items[link.source].holds_end && first < importer->chart.arrows.count &&
      importer->chart.arrows.items[first].trigger == TRIGGER_UNLABELLED)
    importer->chart.arrows.items[first].trigger = TRIGGER_DONE;
}

void chart_finish(Chart *chart) {
  if (chart_stopped(chart))
    return;
  if (chart->blocks.count > 0)
    importer_error(chart->importer,
                   chart_span(chart, chart->blocks.items[chart->blocks.count - 1].line),
                   "This state is never closed. Add `}`.");
  count_arrows(chart);
  settle_ends(chart);
  ChartNodes nodes = nodes_add(chart);
  for (size_t at = 0; at < chart->links.count && !chart_stopped(chart); at++) {
    ChartLink link = chart->links.items[at];
    if (link.is_description && nodes.of_state[link.source] < ANY_NODE)
      read_description(chart, link, nodes.of_state[link.source]);
    else if (!link.is_description && link.target != NONE)
      add_arrow(chart, &nodes, link);
  }
  if (!chart_stopped(chart))
    nodes_name(chart, &nodes);
}
