#include "analysis/diagram/drawing.h"

#include <assert.h>

#include "analysis/diagram/drawing_dot.h"
#include "analysis/diagram/short_names.h"
#include "analysis/wording.h"
#include "base/columns.h"

enum {
  LIST_MOST_COLUMNS = 24,
  MOST_ROWS = 8,
  MOST_BRIEF_ROWS = 3,
  MOST_OUTPUTS_APART = 3,   // More alternatives of one case on one arrow share a row.
  FULL_MOST_COLUMNS = 1500, // Of all rows together. Past that, the drawing is brief.
};

typedef struct {
  Arena *arena;
  const Specification *spec;
  const Graph *graph;
  Drawing *drawing;
  ShortNames *inputs, *outputs, *phrases;
  const RowKind *kinds; // For each rule.
} Drafter;

// "a, b +3": the first name, those after it that fit in the columns, and how many do not.
static void add_list(Buffer *buffer, Indices *numbers, ShortNames *names, const char *separator) {
  indices_sort(numbers);
  size_t columns = 0;
  for (size_t at = 0; at < numbers->count; at++) {
    Buffer item = {.arena = buffer->arena};
    buffer_add_string(&item, at == 0 ? "" : separator);
    buffer_add_string(&item, short_name(names, numbers->items[at]));
    columns += text_columns(buffer_text(&item));
    if (at > 0 && columns > LIST_MOST_COLUMNS) {
      buffer_format(buffer, " +%zu", numbers->count - at);
      return;
    }
    buffer_add(buffer, buffer_text(&item));
  }
}

// `a, b [guard] / x | y`. The row's rules are alike in all that is no list here.
static void add_rules(Buffer *text, const Drafter *drafter, const ArrowRow *row) {
  const Rule *first = graph_rule(drafter->graph, row->edges.items[0]);
  Indices inputs = {0};
  Indices outputs = {0};
  for (size_t at = 0; at < row->edges.count; at++) {
    const Rule *rule = graph_rule(drafter->graph, row->edges.items[at]);
    ARRAY_PUSH(drafter->arena, &inputs, rule->input);
    ARRAY_PUSH(drafter->arena, &outputs, rule->output);
  }
  add_list(text, &inputs, drafter->inputs, ", ");
  if (first->guard != NONE)
    buffer_format(text, " %s", short_name(drafter->phrases, first->guard));
  if (drafter->drawing->brief)
    return;
  if (first->target == TARGET_NEVER) {
    buffer_add_string(text, " / " NEVER_NAME);
  } else if (first->output != NONE) {
    buffer_add_string(text, " / ");
    add_list(text, &outputs, drafter->outputs, " | ");
  }
  if (first->effect != NONE)
    buffer_add_string(text, short_name(drafter->phrases, first->effect));
}

static const char *row_text(const Drafter *drafter, const Arrow *arrow, const ArrowRow *row) {
  if (arrow->source == NONE)
    return "initial";
  const char *mark = arrow->source == arrow->target ? "↻ " : "";
  if (row->kind == ROW_REST)
    return arena_format(drafter->arena, "%s+%zu more", mark, row->edges.count);
  if (row->kind == ROW_IMPLIED)
    return arena_format(drafter->arena, "%s(otherwise)", mark);
  bool never = graph_rule(drafter->graph, row->edges.items[0])->target == TARGET_NEVER;
  Buffer text = {.arena = drafter->arena};
  buffer_add_string(&text, never ? "⊘ " : mark);
  add_rules(&text, drafter, row);
  return buffer_text(&text).bytes;
}

// A rule is a choice if it is one in any of its cases.
static const RowKind *rule_kinds(Arena *arena, const Graph *graph) {
  RowKind *kinds = ARENA_NEW(arena, RowKind, graph->rules.count);
  for (size_t rule = 0; rule < graph->rules.count; rule++)
    kinds[rule] = ROW_FIXED;
  for (uint32_t at = 0; at < graph->edges.count; at++) {
    const GraphEdge *edge = &graph->edges.items[at];
    if (edge->line == NONE)
      kinds[edge->rule] = ROW_IMPLIED;
    else if (graph_is_choice(graph, at))
      kinds[edge->rule] = ROW_CHOICE;
  }
  return kinds;
}

static bool has_many_outputs(const Specification *spec, const GraphEdge *edge) {
  const Alternative *alternatives = spec->alternatives.items;
  const Case *found = &spec->cases.items[edge->choice];
  size_t count = 0;
  for (uint32_t at = found->first; at < found->end && count <= MOST_OUTPUTS_APART; at++)
    count += alternatives[at].target == alternatives[edge->alternative].target;
  return count > MOST_OUTPUTS_APART;
}

static bool is_plain(const Rule *rule) {
  return rule->output != NONE && rule->effect == NONE;
}

// Whether an edge of the row's arrow and kind belongs in it.
static bool row_takes(const Drafter *drafter, const ArrowRow *row, uint32_t edge) {
  const Rule *first = graph_rule(drafter->graph, row->edges.items[0]);
  const Rule *rule = graph_rule(drafter->graph, edge);
  bool brief = drafter->drawing->brief;
  if (first == rule)
    return true;
  if (first->guard != rule->guard ||
      (first->target == TARGET_NEVER) != (rule->target == TARGET_NEVER))
    return false;
  if (row->kind != ROW_CHOICE)
    return brief || (first->output == rule->output && first->effect == rule->effect);
  return first->input == rule->input &&
         (brief ||
          (is_plain(first) && is_plain(rule) &&
           has_many_outputs(drafter->spec, &drafter->graph->edges.items[row->edges.items[0]])));
}

static ArrowRow *row_for(const Drafter *drafter, Arrow *arrow, RowKind kind, uint32_t edge) {
  for (size_t at = 0; at < arrow->rows.count; at++) {
    ArrowRow *row = &arrow->rows.items[at];
    if (row->kind == ROW_REST || (row->kind == kind && row_takes(drafter, row, edge)))
      return row;
  }
  if (arrow->rows.count < (drafter->drawing->brief ? MOST_BRIEF_ROWS : MOST_ROWS))
    ARRAY_PUSH(drafter->arena, &arrow->rows, (ArrowRow){.kind = kind});
  else
    arrow->rows.items[arrow->rows.count - 1].kind = ROW_REST;
  return &arrow->rows.items[arrow->rows.count - 1];
}

// Choices come first, as they matter most if not all rows fit.
static void fill_rows(const Drafter *drafter, Arrow *arrow) {
  arrow->rows.count = 0;
  RowKind last = arrow->source == NONE ? ROW_CHOICE : ROW_IMPLIED;
  for (RowKind kind = ROW_CHOICE; kind <= last; kind++)
    for (size_t at = 0; at < arrow->edges.count; at++) {
      uint32_t edge = arrow->edges.items[at];
      if (drafter->kinds[drafter->graph->edges.items[edge].rule] != kind)
        continue;
      ArrowRow *row = row_for(drafter, arrow, kind, edge);
      ARRAY_PUSH(drafter->arena, &row->edges, edge);
    }
}

// Returns the columns of all rows together.
static size_t label_arrows(const Drafter *drafter) {
  size_t columns = 0;
  for (size_t index = 0; index < drafter->drawing->arrows.count; index++) {
    Arrow *arrow = &drafter->drawing->arrows.items[index];
    fill_rows(drafter, arrow);
    for (size_t at = 0; at < arrow->rows.count; at++) {
      ArrowRow *row = &arrow->rows.items[at];
      row->text = row_text(drafter, arrow, row);
      columns += text_columns(text_of(row->text));
    }
  }
  return columns;
}

static void gather_edge(const Drafter *drafter, KeyMap *known, uint32_t edge) {
  Drawing *drawing = drafter->drawing;
  const Rule *rule = graph_rule(drafter->graph, edge);
  uint32_t source = rule->scope;
  uint32_t target = rule->target >= TARGET_NEVER ? source : drafter->spec->entries[rule->target];
  uint32_t index = key_map_add(known, key_of(source, target), (uint32_t)drawing->arrows.count);
  if (index == drawing->arrows.count)
    ARRAY_PUSH(drafter->arena, &drawing->arrows, (Arrow){.source = source, .target = target});
  assert(drawing->arrows.items);
  ARRAY_PUSH(drafter->arena, &drawing->arrows.items[index].edges, edge);
  if (source == spec_any_scope(drafter->spec))
    drawing->box_count = source + 1;
}

static void gather_arrows(const Drafter *drafter) {
  const Graph *graph = drafter->graph;
  KeyMap known = {.arena = drafter->arena};
  for (uint32_t edge = graph->first_initial; edge < graph->edges.count; edge++)
    gather_edge(drafter, &known, edge);
  for (uint32_t edge = 0; edge < graph->first_initial; edge++)
    gather_edge(drafter, &known, edge);
}

static const char *refusal(Arena *arena, size_t count, const char *things, int most) {
  return arena_format(arena, "the model is too large to draw: it has %zu %s, and the limit is %d",
                      count, things, most);
}

const char *drawing_make(Arena *arena, const Source *source, Drawing *drawing) {
  const Specification *spec = &source->spec;
  uint32_t group_count = spec_any_scope(spec) - spec->state_count;
  if (spec->state_count > DRAWING_MOST_STATES)
    return refusal(arena, spec->state_count, "states", DRAWING_MOST_STATES);
  if (group_count > DRAWING_MOST_GROUPS)
    return refusal(arena, group_count, "groups", DRAWING_MOST_GROUPS);
  size_t edge_count = graph_least_edges(spec);
  if (edge_count <= DRAWING_MOST_TRANSITIONS) {
    *drawing = (Drawing){.graph = graph_make(arena, source), .box_count = spec_any_scope(spec)};
    edge_count = drawing->graph.first_initial;
  }
  if (edge_count > DRAWING_MOST_TRANSITIONS)
    return refusal(arena, edge_count, "transitions", DRAWING_MOST_TRANSITIONS);
  Drafter drafter = {arena,
                     spec,
                     &drawing->graph,
                     drawing,
                     short_names_new(arena, &spec->names.inputs),
                     short_names_new(arena, &spec->names.outputs),
                     short_phrases_new(arena, &drawing->graph.phrases),
                     rule_kinds(arena, &drawing->graph)};
  gather_arrows(&drafter);
  if (drawing->arrows.count > DRAWING_MOST_ARROWS)
    return refusal(arena, drawing->arrows.count, "arrows", DRAWING_MOST_ARROWS);
  if (label_arrows(&drafter) > FULL_MOST_COLUMNS) {
    drawing->brief = true;
    label_arrows(&drafter);
  }
  drawing->dot = drawing_dot(arena, drawing);
  return NULL;
}

// `strongest` if one of the edges has it, and else any standing but ruled out that one has.
static Standing joint_standing(const Usage *usage, const Indices *edges, Standing strongest) {
  Standing joint = STANDING_RULED_OUT;
  for (size_t at = 0; at < edges->count && joint != strongest; at++)
    if (usage[edges->items[at]].standing != STANDING_RULED_OUT)
      joint = usage[edges->items[at]].standing;
  return joint;
}

Standing drawing_row_standing(const Usage *usage, const ArrowRow *row) {
  return joint_standing(usage, &row->edges, STANDING_UNCERTAIN);
}

Standing drawing_arrow_standing(const Usage *usage, const Arrow *arrow) {
  return joint_standing(usage, &arrow->edges, STANDING_CERTAIN);
}

// NULL if it is not known, if the row is open in several cases, whose shares do not add up, or if
// only the output is in doubt.
static const char *row_share(Arena *arena, const Graph *graph, const Usage *usage,
                             const ArrowRow *row) {
  Usage sum = {STANDING_UNCERTAIN, COUNT_EXACT, 0};
  uint32_t choice = NONE;
  for (size_t at = 0; at < row->edges.count; at++) {
    uint32_t edge = row->edges.items[at];
    if (usage[edge].standing == STANDING_RULED_OUT)
      continue;
    if (choice != NONE && choice != graph->edges.items[edge].choice)
      return NULL;
    choice = graph->edges.items[edge].choice;
    sum.share += usage[edge].share;
    if (usage[edge].share_kind > sum.share_kind)
      sum.share_kind = usage[edge].share_kind;
  }
  const Case *found = &graph->source->spec.cases.items[choice];
  bool telling = graph->source->map.conditions[choice] != NULL;
  for (uint32_t at = graph->first_edge[found->first]; at < graph->first_edge[found->end]; at++)
    telling |= usage[at].standing != STANDING_RULED_OUT && !indices_contain(&row->edges, at);
  return telling ? share_text(arena, sum) : NULL;
}

const char *drawing_caption(Arena *arena, const Graph *graph, const Usage *usage,
                            const ArrowRow *row) {
  if (row->kind != ROW_CHOICE || drawing_row_standing(usage, row) != STANDING_UNCERTAIN)
    return row->text;
  const char *share = row_share(arena, graph, usage, row);
  return arena_format(arena, "%s (%s)", row->text, share ? share : "?");
}
