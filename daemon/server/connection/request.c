#include "server/connection/request.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/json.h"
#include "server/client/limits.h"

cJSON *request_fail(Request *request, RpcError code, const char *format, ...) {
  Buffer message = {.arena = request->arena};
  va_list values;
  va_start(values, format);
  buffer_format_list(&message, format, values);
  va_end(values);
  request->code = code;
  request->problem = buffer_text(&message).bytes;
  return NULL;
}

bool request_move_to_heavy_lane(Request *request) {
  request->changes_lane = request->job.lane == LANE_QUICK;
  return request->changes_lane;
}

static void run(Job *job) {
  Request *request = (Request *)job;
  request->source = snapshot_source(job->snapshot);
  request->response = responder_print(&request->responder, request->handler(request));
}

static void finish(Job *job) {
  Request *request = (Request *)job;
  if (request->changes_lane && !job_cancelled(job)) {
    request->changes_lane = false;
    bytes_release(&request->response);
    job->lane = LANE_HEAVY;
    job_start(job);
    return;
  }
  Responder *responder = &request->responder;
  if (job->withdrawn) {
    respond_error(responder, RPC_CANCELLED, "the request was cancelled");
  } else if (job_cancelled(job)) {
    respond_error(responder, RPC_CONTENT_MODIFIED, "the document has changed");
  } else if (request->problem) {
    respond_error(responder, request->code, "%s", request->problem);
  } else {
    respond_printed(responder, request->response);
    request->response = (Bytes){0};
  }
  request->connection->queued_requests--;
  request->connection->queued_bytes -= request->footprint;
  bytes_release(&request->response);
  cJSON_Delete(request->message);
  job_release(job);
  free(request);
}

// Each of these returns a new reference, or responds with an error and returns NULL.
static Snapshot *snapshot_of_document(Connection *connection, Responder *responder,
                                      const cJSON *params, const char *path) {
  Document *document =
      document_named(&connection->documents, responder, json_get(params, path), path);
  return document ? snapshot_retain(document->snapshot) : NULL;
}

static Snapshot *snapshot_of_subject(Connection *connection, Responder *responder,
                                     const cJSON *params, unsigned traits,
                                     ClientSettings *settings) {
  const cJSON *text = json_get(params, "text");
  const char *problem = client_settings_read(settings, params);
  bool has_bytes = traits & REQUEST_BYTES && json_get(params, "bytes");
  if ((text != NULL) + (json_get(params, "uri") != NULL) + has_bytes != 1)
    problem = traits & REQUEST_BYTES ? "give one of \"uri\", \"text\" and \"bytes\""
                                     : "give either \"uri\" or \"text\"";
  else if (text && !cJSON_IsString(text))
    problem = "\"text\" must be a string";
  if (problem) {
    respond_error(responder, RPC_INVALID_PARAMS, "%s", problem);
    return NULL;
  }
  if (!text && !has_bytes)
    return snapshot_of_document(connection, responder, params, "uri");
  Bytes content = text ? json_bytes(text) : (Bytes){0};
  bytes_add_string(&content, "");
  return snapshot_new(content, NULL, 0, connection->client.capabilities.encoding);
}

// If not, it responds with an error.
static bool queue_has_room(const Connection *connection, Responder *responder, size_t footprint) {
  if (connection->queued_requests >= QUEUE_MOST_REQUESTS)
    respond_error(responder, RPC_REQUEST_FAILED, "%d requests already await their answers",
                  QUEUE_MOST_REQUESTS);
  else if (connection->queued_bytes + footprint > (size_t)QUEUE_MOST_MEBIBYTES * MEBIBYTE)
    respond_error(responder, RPC_REQUEST_FAILED,
                  "the requests that await their answers would hold more than %d MiB",
                  QUEUE_MOST_MEBIBYTES);
  return responder->id != NULL;
}

void request_start(Connection *connection, Responder *responder, cJSON *message,
                   RequestHandler *handler, unsigned traits, const char *title) {
  const cJSON *params = json_get(message, "params");
  ClientSettings settings = connection->client.settings;
  size_t footprint = json_footprint(message);
  Snapshot *snapshot = NULL;
  if (queue_has_room(connection, responder, footprint))
    snapshot = traits & REQUEST_NFSM
                   ? snapshot_of_subject(connection, responder, params, traits, &settings)
                   : snapshot_of_document(connection, responder, params, "textDocument.uri");
  if (!snapshot) {
    cJSON_Delete(message);
    return;
  }
  // A request that brings its own text gets its response and nothing else.
  if (traits & REQUEST_NFSM && !json_get(params, "uri"))
    title = NULL;
  Request *request = memory_checked(malloc(sizeof *request));
  *request = (Request){
      .job = {run, finish, &connection->jobs, snapshot, settings,
              .lane = traits & REQUEST_QUICK ? LANE_QUICK : LANE_HEAVY,
              .perishable = (traits & REQUEST_PERISHABLE) != 0,
              .progress = {.title = title, .cancellable = true}},
      .params = params,
      .capabilities = connection->client.capabilities,
      .arena = &request->job.arena,
      .connection = connection,
      .handler = handler,
      .responder = responder_move(responder),
      .message = message,
      .footprint = footprint,
  };
  connection->queued_requests++;
  connection->queued_bytes += footprint;
  job_start(&request->job);
}

void request_cancel(Connection *connection, const char *id) {
  Job *job = NULL;
  LIST_FOREACH(job, &connection->jobs.running, link) {
    Request *request = job->finish == finish ? (Request *)job : NULL;
    if (request && strcmp(request->responder.id, id) == 0)
      job_withdraw(job);
  }
}

const Analysis *request_analysis(Request *request) {
  Job *job = &request->job;
  const Analysis *published = snapshot_published(job->snapshot);
  return published ? published : job_analysis(job);
}
