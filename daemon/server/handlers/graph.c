// `nfsm/graph`: the machine with its standings and places, and how to draw it.
#include "analysis/diagram/graph.h"
#include "analysis/diagram/drawing_dot.h"
#include "analysis/wording.h"
#include "server/handlers/handlers.h"
#include "server/handlers/params.h"
#include "server/shapes.h"
#include "syntax/parts.h"

typedef struct {
  Arena *arena;
  const Source *source;
  const Positions *positions;
  const Usage *usage;
} Graph;

static cJSON *shape_range(const Graph *graph, const Span *span) {
  return span ? range_to_json(graph->positions, span->start, span->end) : NULL;
}

static cJSON *shape_ids(const Indices *transitions) {
  cJSON *array = cJSON_CreateArray();
  for (size_t at = 0; at < transitions->count; at++)
    cJSON_AddItemToArray(array, cJSON_CreateNumber(transitions->items[at]));
  return array;
}

static cJSON *shape_states(const Graph *graph) {
  const NamedModel *named = &graph->source->named;
  const Token *tokens = graph->source->tree.tokens.items;
  const uint32_t *homes = spec_place_homes(graph->arena, &graph->source->spec);
  cJSON *array = cJSON_CreateArray();
  for (uint32_t state = 0; state < named->model.machine.state_count; state++) {
    cJSON *json = json_object_of("id", cJSON_CreateString(drawing_state_id(graph->arena, state)));
    json_set(json, "name", cJSON_CreateString(names_get(&named->names.states, state)));
    json_set(json, "range", shape_range(graph, &tokens[homes[state]].span));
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

static cJSON *shape_transition(const Graph *graph, uint32_t transition) {
  static const char *const KEYS[] = {[PART_SOURCE] = "source",
                                     [PART_TARGET] = "target",
                                     [PART_INPUT] = "input",
                                     [PART_OUTPUT] = "output"};
  const NamedModel *named = &graph->source->named;
  const Machine *machine = &named->model.machine;
  bool initial = machine->transitions[transition].pair == machine_start_pair(machine);
  cJSON *json = json_object_of("id", cJSON_CreateNumber(transition));
  for (Part part = PART_SOURCE; part < PART_COUNT; part++)
    if (!initial || part == PART_TARGET)
      json_set(json, KEYS[part],
               cJSON_CreateString(
                   names_get(part_names(&named->names, part), part_of(machine, transition, part))));
  Usage usage = graph->usage[transition];
  const Span *span = graph_transition_span(graph->source, transition);
  json_set(json, "standing", cJSON_CreateString(standing_name(usage.standing)));
  json_set(json, "share", shape_share(graph->arena, usage));
  json_set(json, "implied", cJSON_CreateBool(!span));
  json_set(json, "range", shape_range(graph, span));
  return json;
}

static cJSON *shape_transitions(const Graph *graph, uint32_t first, uint32_t end) {
  cJSON *array = cJSON_CreateArray();
  for (uint32_t transition = first; transition < end; transition++)
    cJSON_AddItemToArray(array, shape_transition(graph, transition));
  return array;
}

static cJSON *shape_row(const Graph *graph, const ArrowRow *row) {
  const Machine *machine = &graph->source->named.model.machine;
  cJSON *json = json_object_of(
      "text", cJSON_CreateString(drawing_caption(graph->arena, machine, graph->usage, row)));
  json_set(json, "standing",
           cJSON_CreateString(standing_name(drawing_row_standing(graph->usage, row))));
  json_set(json, "transitions", shape_ids(&row->transitions));
  return json;
}

static cJSON *shape_arrow(const Graph *graph, const Arrow *arrow) {
  cJSON *rows = cJSON_CreateArray();
  for (size_t at = 0; at < arrow->rows.count; at++)
    cJSON_AddItemToArray(rows, shape_row(graph, &arrow->rows.items[at]));
  cJSON *json = json_object_of("id", cJSON_CreateString(drawing_arrow_id(graph->arena, arrow)));
  json_set(json, "source", cJSON_CreateString(drawing_state_id(graph->arena, arrow->source)));
  json_set(json, "target", cJSON_CreateString(drawing_state_id(graph->arena, arrow->target)));
  json_set(json, "standing",
           cJSON_CreateString(standing_name(drawing_arrow_standing(graph->usage, arrow))));
  json_set(json, "transitions", shape_ids(&arrow->transitions));
  json_set(json, "rows", rows);
  return json;
}

static cJSON *shape_drawing(const Graph *graph, const Drawing *drawing) {
  cJSON *arrows = cJSON_CreateArray();
  for (size_t at = 0; at < drawing->arrows.count; at++)
    cJSON_AddItemToArray(arrows, shape_arrow(graph, &drawing->arrows.items[at]));
  cJSON *json = json_object_of("dot", json_string(drawing->dot.bytes, drawing->dot.length));
  json_set(json, "brief", cJSON_CreateBool(drawing->brief));
  json_set(json, "arrows", arrows);
  return json;
}

static cJSON *trace_paths(Request *request, const Analysis *analysis, Test test) {
  const Engine *engine =
      engine_with_effort(request->arena, analysis->engine, job_effort(&request->job));
  Paths paths = engine_paths(request->arena, engine, test);
  if (!paths.taken)
    return NULL;
  cJSON *steps = cJSON_CreateArray();
  for (size_t step = 1; step <= test.length; step++)
    cJSON_AddItemToArray(steps, shape_ids(&paths.taken[step]));
  cJSON *json = json_object_of("initials", shape_ids(&paths.taken[0]));
  json_set(json, "steps", steps);
  json_set(json, "exact", cJSON_CreateBool(paths.exact));
  return json;
}

cJSON *handle_graph(Request *request) {
  const cJSON *inputs = json_get(request->params, "inputs");
  Test test = {0};
  if (!params_valid_source(request) ||
      (inputs && !params_test(request, inputs, "\"inputs\"", &test)))
    return NULL;
  Drawing drawing;
  const char *problem = drawing_make(request->arena, request->source, &drawing);
  if (problem)
    return request_fail(request, RPC_REQUEST_FAILED, "%s", problem);
  if (request_move_to_heavy_lane(request))
    return NULL;

  const Machine *machine = &request->source->named.model.machine;
  const Analysis *analysis = request_analysis(request);
  Graph graph = {request->arena, request->source, snapshot_positions(request->job.snapshot),
                 graph_usage(request->arena, machine, analysis)};
  uint32_t first_initial = machine->first[machine_start_pair(machine)];
  cJSON *result = shape_verdict(analysis->status, analysis->count);
  json_set(result, "states", shape_states(&graph));
  json_set(result, "transitions", shape_transitions(&graph, 0, first_initial));
  json_set(result, "initials", shape_transitions(&graph, first_initial, machine->transition_count));
  json_set(result, "paths", inputs ? trace_paths(request, analysis, test) : NULL);
  json_set(result, "drawing", shape_drawing(&graph, &drawing));
  return result;
}
