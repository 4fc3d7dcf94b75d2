// `nfsm/graph`: the written states and transitions with their standings and places, and how to draw
// it.
#include "analysis/diagram/graph.h"
#include "analysis/diagram/drawing_dot.h"
#include "analysis/wording.h"
#include "server/connection/params.h"
#include "server/handlers/nfsm/handlers.h"
#include "shapes/shapes.h"

enum { MOST_OVERLAPS = 16 };

typedef struct {
  Arena *arena;
  const Specification *spec;
  const Graph *graph;
  const Positions *positions;
  const Usage *usage;
} Shaper;

static cJSON *shape_range(const Shaper *shaper, const Span *span) {
  return span ? range_to_json(shaper->positions, span->start, span->end) : NULL;
}

static cJSON *shape_ids(const Indices *edges) {
  cJSON *array = cJSON_CreateArray();
  for (size_t at = 0; at < edges->count; at++)
    cJSON_AddItemToArray(array, cJSON_CreateNumber(edges->items[at]));
  return array;
}

static cJSON *shape_box_id(const Shaper *shaper, uint32_t scope) {
  return cJSON_CreateString(drawing_box_id(shaper->arena, scope));
}

// A scope or a target.
static cJSON *shape_place_name(const Specification *spec, uint32_t place) {
  if (place >= TARGET_NEVER)
    return cJSON_CreateString(place == TARGET_STAY ? "(stay)" : NEVER_NAME);
  return cJSON_CreateString(place == spec_any_scope(spec) ? "*"
                                                          : names_get(&spec->names.states, place));
}

// `*` is declared nowhere, so its first use stands in.
static uint32_t any_scope_home(const Specification *spec) {
  const Mention *mention = spec->mentions.items;
  while (mention->source == NONE || spec->meanings[mention->source] != spec_any_scope(spec))
    mention++;
  return mention->source;
}

static cJSON *shape_boxes(const Shaper *shaper, uint32_t first, uint32_t end) {
  const Specification *spec = shaper->spec;
  const uint32_t *homes = spec_place_homes(shaper->arena, spec);
  cJSON *array = cJSON_CreateArray();
  for (uint32_t scope = first; scope < end; scope++) {
    bool any = scope == spec_any_scope(spec);
    uint32_t home = any ? any_scope_home(spec) : homes[scope];
    cJSON *json = json_object_of("id", shape_box_id(shaper, scope));
    json_set(json, "name", shape_place_name(spec, scope));
    json_set(json, "range", shape_range(shaper, &spec->tree->tokens.items[home].span));
    if (!any && spec->parents[scope] != spec_any_scope(spec))
      json_set(json, "group", shape_box_id(shaper, spec->parents[scope]));
    if (!any && scope >= spec->state_count)
      json_set(json, "frame", cJSON_CreateString(drawing_frame_id(shaper->arena, scope)));
    cJSON_AddItemToArray(array, json);
  }
  return array;
}

static cJSON *shape_share(Arena *arena, Usage usage) {
  if (usage.share_kind == COUNT_AT_MOST)
    return NULL;
  cJSON *json = json_object_of("kind", cJSON_CreateString(count_kind_name(usage.share_kind)));
  json_set(json, "value", cJSON_CreateNumber(usage.share));
  json_set(json, "text", cJSON_CreateString(share_text(arena, usage)));
  return json;
}

static void add_rule(const Shaper *shaper, cJSON *json, const Rule *rule) {
  const Vocabulary *names = &shaper->spec->names;
  const Names *phrases = &shaper->graph->phrases;
  if (rule->scope != NONE)
    json_set(json, "source", shape_place_name(shaper->spec, rule->scope));
  json_set(json, "target", shape_place_name(shaper->spec, rule->target));
  if (rule->scope == NONE)
    return;
  const char *output =
      rule->output == NONE ? SILENT_NAME : names_get(&names->outputs, rule->output);
  json_set(json, "input", cJSON_CreateString(names_get(&names->inputs, rule->input)));
  json_set(json, "output", cJSON_CreateString(rule->target == TARGET_NEVER ? NEVER_NAME : output));
  if (rule->guard != NONE)
    json_set(json, "guard", cJSON_CreateString(names_get(phrases, rule->guard)));
  if (rule->effect != NONE)
    json_set(json, "effect", cJSON_CreateString(names_get(phrases, rule->effect)));
}

// The other guarded lines that hold in the edge's case. They tell it from the rule's other cases.
static void add_overlaps(const Shaper *shaper, cJSON *json, const GraphEdge *edge) {
  const Tree *tree = shaper->spec->tree;
  const Indices *lines = &shaper->spec->cases.items[edge->choice].lines;
  Indices others = {0};
  for (size_t at = 0; at < lines->count && others.count < MOST_OVERLAPS; at++)
    if (lines->items[at] != edge->line && tree_guard(tree, &tree->lines.items[lines->items[at]]))
      ARRAY_PUSH(shaper->arena, &others, lines->items[at]);
  if (others.count == 0)
    return;
  cJSON *ranges = cJSON_CreateArray();
  for (size_t at = 0; at < others.count; at++)
    cJSON_AddItemToArray(ranges, shape_range(shaper, &tree->lines.items[others.items[at]].span));
  json_set(json, "overlaps", ranges);
}

static cJSON *shape_transition(const Shaper *shaper, uint32_t number) {
  const GraphEdge *edge = &shaper->graph->edges.items[number];
  const Span *span = edge->line == NONE ? NULL : &shaper->spec->tree->lines.items[edge->line].span;
  Usage usage = shaper->usage[number];
  cJSON *json = json_object_of("id", cJSON_CreateNumber(number));
  add_rule(shaper, json, graph_rule(shaper->graph, number));
  json_set(json, "standing", cJSON_CreateString(standing_name(usage.standing)));
  json_set(json, "share", shape_share(shaper->arena, usage));
  json_set(json, "implied", cJSON_CreateBool(!span));
  json_set(json, "range", shape_range(shaper, span));
  if (names_count(&shaper->graph->phrases) > 0)
    add_overlaps(shaper, json, edge);
  return json;
}

static cJSON *shape_transitions(const Shaper *shaper, uint32_t first, uint32_t end) {
  cJSON *array = cJSON_CreateArray();
  for (uint32_t transition = first; transition < end; transition++)
    cJSON_AddItemToArray(array, shape_transition(shaper, transition));
  return array;
}

static cJSON *shape_row(const Shaper *shaper, const ArrowRow *row) {
  cJSON *json = json_object_of("text", cJSON_CreateString(drawing_caption(
                                           shaper->arena, shaper->graph, shaper->usage, row)));
  json_set(json, "standing",
           cJSON_CreateString(standing_name(drawing_row_standing(shaper->usage, row))));
  json_set(json, "transitions", shape_ids(&row->edges));
  return json;
}

static cJSON *shape_arrow(const Shaper *shaper, const Arrow *arrow) {
  cJSON *rows = cJSON_CreateArray();
  for (size_t at = 0; at < arrow->rows.count; at++)
    cJSON_AddItemToArray(rows, shape_row(shaper, &arrow->rows.items[at]));
  cJSON *json = json_object_of("id", cJSON_CreateString(drawing_arrow_id(shaper->arena, arrow)));
  json_set(json, "source", shape_box_id(shaper, arrow->source));
  json_set(json, "target", shape_box_id(shaper, arrow->target));
  json_set(json, "standing",
           cJSON_CreateString(standing_name(drawing_arrow_standing(shaper->usage, arrow))));
  json_set(json, "transitions", shape_ids(&arrow->edges));
  json_set(json, "rows", rows);
  return json;
}

static cJSON *shape_drawing(const Shaper *shaper, const Drawing *drawing) {
  cJSON *arrows = cJSON_CreateArray();
  for (size_t at = 0; at < drawing->arrows.count; at++)
    cJSON_AddItemToArray(arrows, shape_arrow(shaper, &drawing->arrows.items[at]));
  cJSON *json = json_object_of("dot", json_string(drawing->dot.bytes, drawing->dot.length));
  json_set(json, "brief", cJSON_CreateBool(drawing->brief));
  json_set(json, "arrows", arrows);
  return json;
}

static cJSON *shape_taken(const Shaper *shaper, const Indices *transitions) {
  Indices edges = graph_edges_of(shaper->arena, shaper->graph, transitions);
  return shape_ids(&edges);
}

static cJSON *trace_paths(Request *request, const Shaper *shaper, const Analysis *analysis,
                          Test test) {
  const Engine *engine =
      engine_with_effort(request->arena, analysis->engine, job_effort(&request->job));
  Paths paths = engine_paths(request->arena, engine, test);
  if (!paths.taken)
    return NULL;
  cJSON *steps = cJSON_CreateArray();
  for (size_t step = 1; step <= test.length; step++)
    cJSON_AddItemToArray(steps, shape_taken(shaper, &paths.taken[step]));
  cJSON *json = json_object_of("initials", shape_taken(shaper, &paths.taken[0]));
  json_set(json, "steps", steps);
  json_set(json, "exact", cJSON_CreateBool(paths.exact));
  return json;
}

cJSON *handle_graph(Request *request) {
  const cJSON *inputs = json_get(request->params, "inputs");
  Test test = {0};
  if (!params_valid_source(request) ||
      (inputs && !params_test(request, inputs, "\"inputs\"", &test)) ||
      !params_given(request, request->params, &test.setting))
    return NULL;
  Drawing drawing;
  const char *problem = drawing_make(request->arena, request->source, &drawing);
  if (problem)
    return request_fail(request, RPC_REQUEST_FAILED, "%s", problem);
  if (request_move_to_heavy_lane(request))
    return NULL;

  const Specification *spec = &request->source->spec;
  const Graph *graph = &drawing.graph;
  const Analysis *analysis = request_analysis(request);
  Shaper shaper = {request->arena, spec, graph, snapshot_positions(request->job.snapshot),
                   graph_usage(request->arena, graph, analysis)};
  cJSON *result = shape_status(analysis->status, analysis->count);
  json_set(result, "states", shape_boxes(&shaper, 0, spec->state_count));
  if (drawing.box_count > spec->state_count)
    json_set(result, "groups", shape_boxes(&shaper, spec->state_count, drawing.box_count));
  json_set(result, "transitions", shape_transitions(&shaper, 0, graph->first_initial));
  json_set(result, "initials",
           shape_transitions(&shaper, graph->first_initial, (uint32_t)graph->edges.count));
  json_set(result, "paths", inputs ? trace_paths(request, &shaper, analysis, test) : NULL);
  json_set(result, "drawing", shape_drawing(&shaper, &drawing));
  return result;
}
