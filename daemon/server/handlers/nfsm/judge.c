// `nfsm/judge`: verdicts on recorded traces.
#include "analysis/testing/judge.h"

#include <inttypes.h>

#include "analysis/wording.h"
#include "server/connection/params.h"
#include "server/handlers/nfsm/handlers.h"
#include "shapes/shapes.h"

enum { TRACES_MOST = 100000, PIECE_BYTES = 4096 };

typedef struct {
  Request *request;
  Judge judge;
  cJSON *verdicts, *notes;
  bool failed;
} Session;

static void hear(void *context, const JudgedTrace *judged) {
  Session *session = context;
  if (session->failed)
    return;
  session->failed = judged->trace.problem || judge_total(&session->judge) > TRACES_MOST;
  if (judged->trace.problem)
    request_fail(session->request, RPC_INVALID_PARAMS, "\"traces\", line %" PRIu64 ": %s",
                 judged->trace.line, judged->trace.problem);
  else if (session->failed)
    request_fail(session->request, RPC_INVALID_PARAMS, "one request may hold at most %d traces",
                 TRACES_MOST);
  else
    cJSON_AddItemToArray(session->verdicts, shape_judged_trace(session->judge.names, judged));
}

static void hear_note(void *context, uint64_t line, const char *text) {
  const Session *session = context;
  cJSON *note = json_object_of("line", cJSON_CreateNumber((double)line));
  json_set(note, "message", cJSON_CreateString(text));
  cJSON_AddItemToArray(session->notes, note);
}

// Takes the bytes.
static void feed(Session *session, TraceReader *reader, Bytes bytes) {
  Text text = {bytes.data, bytes.length};
  for (size_t at = 0; at < text.length && !session->failed; at += PIECE_BYTES)
    traces_feed(
        reader,
        text_slice(text, at, text.length - at < PIECE_BYTES ? text.length : at + PIECE_BYTES));
  bytes_release(&bytes);
}

// The items of an array are read as JSON Lines, so that both forms mean the same.
static void read_traces(Session *session, const cJSON *traces) {
  bool is_text = cJSON_IsString(traces);
  TraceReader *reader =
      traces_open(session->request->arena, is_text ? NULL : ".jsonl", judge_sink(&session->judge));
  if (is_text)
    feed(session, reader, json_bytes(traces));
  for (const cJSON *item = traces->child; item && !session->failed; item = item->next) {
    feed(session, reader, json_print(item));
    traces_feed(reader, text_of("\n"));
  }
  traces_finish(reader, NULL);
}

cJSON *handle_judge(Request *request) {
  const cJSON *traces = json_get(request->params, "traces");
  if (!cJSON_IsString(traces) && !cJSON_IsArray(traces))
    return request_fail(request, RPC_INVALID_PARAMS, "\"traces\" must be an array or a string");
  Setting setting;
  if (!params_valid_source(request) || !params_given(request, request->params, &setting))
    return NULL;
  Session session = {.request = request};
  Judge *judge = &session.judge;
  if (!judge_open(request->arena, request->source, job_effort(&request->job), setting,
                  (VerdictSink){hear, &session, hear_note}, judge))
    return request_fail(request, RPC_REQUEST_FAILED, "%s",
                        judge->status == STATUS_CONFLICT
                            ? "the model is in conflict, so it can judge nothing"
                            : "the budget ran out before a candidate was found");
  session.verdicts = cJSON_CreateArray();
  session.notes = cJSON_CreateArray();
  read_traces(&session, traces);
  if (session.failed || judge_total(judge) == 0) {
    cJSON_Delete(session.verdicts);
    cJSON_Delete(session.notes);
    return session.failed ? NULL
                          : request_fail(request, RPC_INVALID_PARAMS, "\"traces\" holds no trace");
  }
  cJSON *counts = cJSON_CreateObject();
  for (VerdictKind kind = 0; kind < VERDICT_COUNT; kind++)
    json_set(counts, verdict_name(kind), cJSON_CreateNumber((double)judge->counts[kind]));
  cJSON *result = json_object_of("status", cJSON_CreateString(status_name(judge->status)));
  json_set(result, "counts", counts);
  json_set(result, "traces", session.verdicts);
  json_set(result, "notes", session.notes);
  BestSetting fit = setting_ranking_best(judge->ranking);
  shape_add_given(result, judge->names, fit.setting);
  CoveredLines lines = coverage_lines(request->arena, fit.coverage);
  json_set(result, "coverage", shape_coverage(&lines));
  return result;
}
