// The `nfsm/` requests that report on a model.
#include "analysis/wording.h"
#include "server/connection/params.h"
#include "server/handlers/nfsm/handlers.h"
#include "shapes/shapes.h"

cJSON *handle_analyze(Request *request) {
  Job *job = &request->job;
  Analysis analysis = analysis_confirm(request->arena, job_analysis(job), job_effort(job));
  return shape_analysis(snapshot_positions(job->snapshot), &analysis);
}

cJSON *handle_responses(Request *request) {
  Test test;
  int64_t limit = RESPONSES_DEFAULT;
  if (!params_valid_source(request) || !params_integer(request, "limit", 1, &limit) ||
      !params_test(request, json_get(request->params, "inputs"), "\"inputs\"", &test) ||
      !params_given(request, request->params, &test.setting))
    return NULL;
  Partition partition =
      questions_responses(request->arena, request->source, job_effort(&request->job), test,
                          limit < RESPONSES_MOST ? (size_t)limit : RESPONSES_MOST);
  return shape_responses(&request->source->named.names, &partition);
}

static cJSON *cross_check(Request *request, const QuestionPolicy *policy, Count count) {
  const NamedModel *named = &request->source->named;
  const Engine *engine = engine_open(request->arena, &named->model, job_effort(&request->job));
  CrossCheck cross = engine_cross_check(request->arena, engine, policy);
  return shape_cross_check(&named->names, count, &cross);
}

cJSON *handle_next_question(Request *request) {
  Job *job = &request->job;
  QuestionPolicy policy = client_settings_policy(job->settings);
  int64_t seed = 0;
  if (!params_integer(request, "seed", 0, &seed) ||
      (request->source->valid && !params_avoid(request, false, &policy.avoid)))
    return NULL;
  policy.seed = (uint64_t)seed;
  const QuestionResult *found =
      snapshot_next_question(job->snapshot, request->arena, job_effort(job), &policy);
  if (job->settings.confirms && found->status == STATUS_RESOLVED)
    return cross_check(request, &policy, found->count);
  return shape_question_result(&request->source->named.names, found);
}

cJSON *handle_oracle(Request *request) {
  NamedModel oracle;
  Setting setting = {0};
  if (request->source->valid && !params_given(request, request->params, &setting))
    return NULL;
  Status status = questions_oracle(request->arena, request->source, job_effort(&request->job),
                                   setting, &oracle);
  cJSON *result = json_object_of("status", cJSON_CreateString(status_name(status)));
  json_set(result, "machine", status == STATUS_RESOLVED ? shape_machine(&oracle) : NULL);
  return result;
}
