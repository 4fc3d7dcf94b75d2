#include "formats/chart/nodes.h"

#include "formats/chart/label.h"
#include "formats/chart/scan.h"
#include "syntax/text.h"

#define END_NAME "end"

typedef struct {
  Chart *chart;
  ChartNodes nodes;
  bool *filled; // For each region, whether it holds a node.
  bool *ends;   // And whether one of those is final.
} Builder;

static bool is_every_state(ChartState state) {
  return !state.is_entered && !state.is_declared && state.is_left && state.alias.length == 0 &&
         state.first_region == NONE && (text_is(state.id, "*") || scan_is(state.id, "any"));
}

// A mark that leads nowhere is where the machine stays. So is an end at the top, or one that
// arrows leave.
static NodeKind kind_of(const Chart *chart, ChartState state) {
  if (state.first_region != NONE)
    return NODE_STATE;
  if (state.kind == NODE_FINAL)
    return chart->regions.items[state.region].owner == NONE || state.is_left ? NODE_STATE
                                                                             : NODE_FINAL;
  if (state.kind == NODE_CHOICE || state.kind == NODE_FORK || state.kind == NODE_JOIN)
    return state.is_left && state.is_entered ? state.kind : NODE_STATE;
  return state.kind;
}

static bool is_parallel(const Builder *builder, uint32_t first) {
  size_t count = 0;
  for (uint32_t at = first; at != NONE; at = builder->chart->regions.items[at].next)
    count += builder->filled[at];
  return count > 1;
}

static bool all_end(const Builder *builder, uint32_t first) {
  bool some = false;
  for (uint32_t at = first; at != NONE; at = builder->chart->regions.items[at].next) {
    if (builder->filled[at] && !builder->ends[at])
      return false;
    some |= builder->ends[at];
  }
  return some;
}

static void add_regions(Builder *builder, uint32_t first, uint32_t owner) {
  Importer *importer = builder->chart->importer;
  bool parallel = is_parallel(builder, first);
  if (parallel && owner == NONE)
    owner = importer_add_node(importer, (ChartNode){.parent = NONE, .name.text = text_of("all")});
  if (parallel)
    importer->chart.nodes.items[owner].kind = NODE_PARALLEL;
  for (uint32_t at = first; at != NONE; at = builder->chart->regions.items[at].next)
    builder->nodes.of_region[at] = parallel && builder->filled[at]
                                       ? importer_add_node(importer, (ChartNode){.parent = owner})
                                       : owner;
}

static void add_state(Builder *builder, uint32_t number) {
  Chart *chart = builder->chart;
  ChartState state = chart->states.items[number];
  uint32_t owner = chart->regions.items[state.region].owner;
  ChartNode node = {.kind = kind_of(chart, state),
                    .parent = state.spans_regions ? builder->nodes.of_state[owner]
                                                  : builder->nodes.of_region[state.region],
                    .name.span = chart_span(chart, state.id),
                    .id = state.id};
  builder->ends[state.region] |= node.kind == NODE_FINAL;
  builder->nodes.of_state[number] = importer_add_node(chart->importer, node);
  add_regions(builder, state.first_region, builder->nodes.of_state[number]);
}

// The state, after those around it, unless they have their nodes.
static void add_from_outside(Builder *builder, uint32_t number) {
  Chart *chart = builder->chart;
  uint32_t path[CHART_MOST_DEPTH + 1];
  size_t count = 0;
  for (uint32_t at = number; at != NONE && builder->nodes.of_state[at] == NONE;
       at = chart->regions.items[chart->states.items[at].region].owner) {
    if (!chart_allows_depth(chart, count, chart->states.items[at].id))
      return;
    path[count++] = at;
  }
  while (count > 0)
    add_state(builder, path[--count]);
}

ChartNodes nodes_add(Chart *chart) {
  Arena *arena = chart->importer->arena;
  Builder builder = {chart,
                     {ARENA_NEW(arena, uint32_t, chart->states.count),
                      ARENA_NEW(arena, uint32_t, chart->regions.count)},
                     ARENA_NEW(arena, bool, chart->regions.count),
                     ARENA_NEW(arena, bool, chart->regions.count)};
  for (size_t at = 0; at < chart->states.count; at++) {
    ChartState *state = &chart->states.items[at];
    state->is_start &= state->first_region == NONE;
    builder.nodes.of_state[at] = is_every_state(*state) ? ANY_NODE : NONE;
    builder.filled[state->region] |= !state->is_start && !is_every_state(*state);
  }
  add_regions(&builder, CHART_TOP, NONE);
  for (uint32_t at = 0; at < chart->states.count && !chart_stopped(chart); at++)
    if (!chart->states.items[at].is_start)
      add_from_outside(&builder, at);
  for (size_t at = 0; at < chart->states.count; at++)
    chart->states.items[at].holds_end = all_end(&builder, chart->states.items[at].first_region);
  return builder.nodes;
}

static bool claim(Arena *arena, Names *taken, Text name) {
  uint32_t count = names_count(taken);
  return names_add(arena, taken, name) == count;
}

// Two states that show alike are still two, so the later one has its id added.
static Text distinct_name(Chart *chart, Names *taken, Text name, ChartState state) {
  Importer *importer = chart->importer;
  if (name.length == 0 || claim(importer->arena, taken, name))
    return name;
  Span span = chart_span(chart, state.alias.length > 0 ? state.alias : state.id);
  Buffer longer = {.arena = importer->arena};
  buffer_format(&longer, "%.*s (%.*s)", (int)name.length, name.bytes, (int)state.id.length,
                state.id.bytes);
  if (claim(importer->arena, taken, buffer_text(&longer)))
    importer_warn(importer, span, "Another state is also named %s, so this one is %s.",
                  importer_quote(importer, name), importer_quote(importer, buffer_text(&longer)));
  else
    importer_error(importer, span, "Another state is also named %s. Rename one.",
                   importer_quote(importer, name));
  return buffer_text(&longer);
}

static Text name_within(Importer *importer, uint32_t parent, const char *name) {
  Buffer whole = {.arena = importer->arena};
  if (parent != NONE) {
    buffer_add(&whole, importer->chart.nodes.items[parent].name.text);
    buffer_add_byte(&whole, ' ');
  }
  buffer_add_string(&whole, name);
  return buffer_text(&whole);
}

static void name_regions(Chart *chart, const ChartNodes *nodes, uint32_t first) {
  Importer *importer = chart->importer;
  size_t count = 0;
  for (uint32_t at = first; at != NONE; at = chart->regions.items[at].next) {
    if (nodes->of_region[at] == NONE)
      continue;
    ChartNode *node = &importer->chart.nodes.items[nodes->of_region[at]];
    if (node->id.length == 0 && node->kind == NODE_STATE)
      node->name = (FoundName){.text = name_within(importer, node->parent,
                                                   arena_format(importer->arena, "%zu", ++count)),
                               .span = importer->chart.nodes.items[node->parent].name.span};
  }
}

static void name_state(Chart *chart, Names *taken, ChartState state, ChartNode *node) {
  Importer *importer = chart->importer;
  bool is_end = text_is(state.id, CHART_TERMINAL);
  Text name =
      is_end ? name_within(importer, node->parent, END_NAME) : label_name(chart, state.alias);
  if (name.length == 0)
    name = label_name(chart, state.id);
  bool is_mark =
      node->kind != NODE_STATE && node->kind != NODE_PARALLEL && node->kind != NODE_FINAL;
  node->name.text = is_mark ? name : distinct_name(chart, taken, name, state);
  if (is_end)
    importer_note(importer, node->name.span,
                  "A transition leads to `[*]`, so that is a state, named %s.",
                  importer_quote(importer, node->name.text));
  else if (node->kind == NODE_CHOICE && state.alias.length > 0)
    importer_note(importer, chart_span(chart, state.alias),
                  "%s is a choice and no state. The labels of its branches name its conditions.",
                  importer_quote(importer, name));
  else if (node->kind == NODE_STATE && state.kind != NODE_STATE && state.kind != NODE_FINAL)
    importer_note(importer, node->name.span,
                  "No path only passes through %s, so it is read as a state.",
                  importer_quote(importer, name));
}

// The ends come last, so that they never take the name of a real state.
void nodes_name(Chart *chart, const ChartNodes *nodes) {
  Names taken = {0};
  name_regions(chart, nodes, CHART_TOP);
  for (int ends = 0; ends < 2; ends++)
    for (size_t at = 0; at < chart->states.count; at++) {
      ChartState state = chart->states.items[at];
      if (nodes->of_state[at] >= ANY_NODE || text_is(state.id, CHART_TERMINAL) != ends)
        continue;
      name_state(chart, &taken, state, &chart->importer->chart.nodes.items[nodes->of_state[at]]);
      name_regions(chart, nodes, state.first_region);
    }
}
