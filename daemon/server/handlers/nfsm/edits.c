// The `nfsm/` requests that work out a change to a model. It is the client that makes it.
#include <string.h>

#include "analysis/asking/answer.h"
#include "analysis/fixes/reduce.h"
#include "analysis/fixes/remedy.h"
#include "protocol/json.h"
#include "server/connection/params.h"
#include "server/handlers/nfsm/handlers.h"
#include "server/snapshots/snapshot_json.h"

cJSON *change_of(Request *request, const Edits *edits) {
  Snapshot *snapshot = request->job.snapshot;
  if (snapshot->uri)
    return json_object_of("edit", snapshot_workspace_edit(snapshot, edits, request->capabilities));
  Text text = edits_apply(request->arena, snapshot_text(snapshot), edits);
  return json_object_of("text", json_string(text.bytes, text.length));
}

static bool read_answer_kind(const cJSON *json, AnswerKind *kind) {
  const char *name = json ? cJSON_GetStringValue(json) : "expect";
  *kind = name && strcmp(name, "reject") == 0 ? ANSWER_REJECT : ANSWER_EXPECT;
  return *kind == ANSWER_REJECT || (name && strcmp(name, "expect") == 0);
}

static bool read_answer(Request *request, const cJSON *json, NamedAnswer *answer) {
  Texts inputs;
  Texts outputs;
  if (!params_names(request, json_get(json, "inputs"), "\"inputs\"", false, &inputs) ||
      !params_names(request, json_get(json, "outputs"), "\"outputs\"", true, &outputs))
    return false;
  *answer = (NamedAnswer){.inputs = inputs.items, .outputs = outputs.items, .length = inputs.count};
  const char *problem = NULL;
  if (inputs.count != outputs.count || inputs.count == 0)
    problem = "an answer needs at least one input, and one output for each";
  else if (!read_answer_kind(json_get(json, "verdict"), &answer->kind))
    problem = "\"verdict\" must be \"expect\" or \"reject\"";
  if (problem)
    request_fail(request, RPC_INVALID_PARAMS, "%s", problem);
  return !problem && params_given(request, json, &answer->setting);
}

cJSON *handle_answer(Request *request) {
  const cJSON *several = json_get(request->params, "answers");
  if (several &&
      (!cJSON_IsArray(several) || !several->child || json_get(request->params, "inputs")))
    return request_fail(request, RPC_INVALID_PARAMS,
                        "give either \"inputs\" or \"answers\", an array of at least one answer");
  const cJSON *continues = json_get(request->params, "continues");
  if (continues && !cJSON_IsBool(continues))
    return request_fail(request, RPC_INVALID_PARAMS, "\"continues\" must be true or false");
  ARRAY(NamedAnswer) answers = {0};
  for (const cJSON *json = several ? several->child : request->params; json;
       json = several ? json->next : NULL) {
    NamedAnswer answer;
    if (!read_answer(request, json, &answer))
      return NULL;
    answer.continues = cJSON_IsTrue(continues);
    ARRAY_PUSH(request->arena, &answers, answer);
  }
  const Line *line = NULL;
  if (!params_line(request, &line))
    return NULL;
  Edits edits = {0};
  const char *problem = answer_edits_named(request->arena, request->source, line, answers.items,
                                           answers.count, &edits);
  if (problem)
    return request_fail(request, RPC_INVALID_PARAMS, "%s", problem);
  return change_of(request, &edits);
}

cJSON *handle_reduce(Request *request) {
  if (!params_valid_source(request))
    return NULL;
  Reduction reduction = reduce_source(request->arena, request->source, job_effort(&request->job));
  cJSON *result = change_of(request, &reduction.edits);
  json_set(result, "removed", cJSON_CreateNumber((double)reduction.removed));
  json_set(result, "complete", cJSON_CreateBool(reduction.complete));
  return result;
}

static cJSON *blamed_answers(Request *request, const Indices *answers) {
  const Source *source = request->source;
  cJSON *list = cJSON_CreateArray();
  for (size_t index = 0; index < answers->count; index++) {
    uint32_t answer = answers->items[index];
    Span span = source_answer_line(source, answer)->span;
    cJSON *json = json_object_of("range", snapshot_range(request->job.snapshot, span));
    Action retraction = remedy_retraction(request->arena, source, answer);
    json_set(json, "title", cJSON_CreateString(retraction.title));
    json_set(json, "retraction",
             index < RETRACTIONS_MOST ? change_of(request, &retraction.edits) : NULL);
    cJSON_AddItemToArray(list, json);
  }
  return list;
}

static cJSON *added_transitions(const NamedModel *named, const Repair *repair) {
  const Vocabulary *names = &named->names;
  uint32_t input_count = named->model.machine.input_count;
  cJSON *list = cJSON_CreateArray();
  for (size_t index = 0; index < repair->additions.count; index++) {
    Transition added = repair->additions.items[index];
    cJSON *json = json_object_of(
        "source", cJSON_CreateString(names_get(&names->states, added.pair / input_count)));
    json_set(json, "input",
             cJSON_CreateString(names_get(&names->inputs, added.pair % input_count)));
    json_set(json, "output", cJSON_CreateString(names_get(&names->outputs, added.output)));
    json_set(json, "target", cJSON_CreateString(names_get(&names->states, added.target)));
    cJSON_AddItemToArray(list, json);
  }
  return list;
}

cJSON *handle_repair(Request *request) {
  if (!params_valid_source(request))
    return NULL;
  Remedy remedy = remedy_find(request->arena, request->source, job_effort(&request->job));
  cJSON *result = json_object_of("outcome", cJSON_CreateString(remedy_outcome_name(&remedy)));
  json_set(result, "message", cJSON_CreateString(remedy.message));
  json_set(result, "answers", blamed_answers(request, &remedy.blame.answers));
  json_set(result, "minimal", cJSON_CreateBool(remedy.blame.minimal));
  json_set(result, "additions", added_transitions(&request->source->named, &remedy.repair));
  json_set(result, "title",
           remedy.addition.title ? cJSON_CreateString(remedy.addition.title) : NULL);
  json_set(result, "repair",
           remedy.addition.title ? change_of(request, &remedy.addition.edits) : NULL);
  return result;
}
