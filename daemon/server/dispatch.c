#include "server/dispatch.h"

#include <string.h>

#include "protocol/json.h"
#include "server/client/limits.h"
#include "server/client/outgoing.h"
#include "server/handlers/lsp/handlers.h"
#include "server/handlers/nfsm/handlers.h"

// Each method has one of the three kinds of handler.
typedef struct {
  const char *name;
  NotificationHandler *notified;
  LoopHandler *on_loop;
  RequestHandler *in_job;
  const char *title; // For the progress bar of a request in a job.
  unsigned traits;   // Of a request in a job.
  bool any_phase;    // The handler itself decides what the phase allows.
} Method;

static const Method METHODS[] = {
    {"initialize", .on_loop = handle_initialize, .any_phase = true},
    {"initialized", .notified = handle_initialized},
    {"workspace/didChangeConfiguration", .notified = handle_did_change_configuration},
    {"shutdown", .on_loop = handle_shutdown},
    {"exit", .notified = handle_exit, .any_phase = true},
    {"$/cancelRequest", .notified = handle_cancel_request, .any_phase = true},
    {"window/workDoneProgress/cancel", .notified = handle_cancel_progress},
    {"textDocument/didOpen", .notified = handle_did_open},
    {"textDocument/didChange", .notified = handle_did_change},
    {"textDocument/didClose", .notified = handle_did_close},
    {"textDocument/completion", .in_job = handle_completion, .traits = REQUEST_QUICK},
    {"textDocument/hover", .in_job = handle_hover, .traits = REQUEST_QUICK | REQUEST_PERISHABLE},
    {"textDocument/codeLens", .in_job = handle_code_lens, .traits = REQUEST_PERISHABLE},
    {"textDocument/inlayHint", .in_job = handle_inlay_hint, .traits = REQUEST_PERISHABLE},
    {"textDocument/codeAction", .in_job = handle_code_action,
     .traits = REQUEST_PERISHABLE | REQUEST_QUICK, .title = "Choosing a question"},
    {"workspace/executeCommand", .on_loop = handle_execute_command},
    {"textDocument/definition", .in_job = handle_definition, .traits = REQUEST_QUICK},
    {"textDocument/declaration", .in_job = handle_declaration, .traits = REQUEST_QUICK},
    {"textDocument/references", .in_job = handle_references, .traits = REQUEST_QUICK},
    {"textDocument/documentHighlight", .in_job = handle_highlight, .traits = REQUEST_QUICK},
    {"textDocument/prepareRename", .in_job = handle_prepare_rename, .traits = REQUEST_QUICK},
    {"textDocument/rename", .in_job = handle_rename, .traits = REQUEST_QUICK | REQUEST_PERISHABLE},
    {"textDocument/documentSymbol", .in_job = handle_document_symbol, .traits = REQUEST_QUICK},
    {"textDocument/foldingRange", .in_job = handle_folding_range, .traits = REQUEST_QUICK},
    {"textDocument/formatting", .in_job = handle_formatting,
     .traits = REQUEST_QUICK | REQUEST_PERISHABLE},
    {"textDocument/rangeFormatting", .in_job = handle_range_formatting,
     .traits = REQUEST_QUICK | REQUEST_PERISHABLE},
    {"textDocument/semanticTokens/full", .in_job = handle_semantic_tokens, .traits = REQUEST_QUICK},
    {"textDocument/semanticTokens/range", .in_job = handle_semantic_tokens_range,
     .traits = REQUEST_QUICK},
    {"nfsm/analyze", .in_job = handle_analyze, .traits = REQUEST_NFSM,
     .title = "Analysing the model"},
    {"nfsm/responses", .in_job = handle_responses, .traits = REQUEST_NFSM,
     .title = "Finding the responses"},
    {"nfsm/nextQuestion", .in_job = handle_next_question, .traits = REQUEST_NFSM,
     .title = "Choosing a question"},
    {"nfsm/interview", .in_job = handle_interview, .traits = REQUEST_NFSM | REQUEST_PERISHABLE,
     .title = "Choosing a question"},
    {"nfsm/oracle", .in_job = handle_oracle, .traits = REQUEST_NFSM, .title = "Finding the oracle"},
    {"nfsm/judge", .in_job = handle_judge, .traits = REQUEST_NFSM, .title = "Judging traces"},
    {"nfsm/suite", .in_job = handle_suite, .traits = REQUEST_NFSM, .title = "Building the suite"},
    {"nfsm/report", .in_job = handle_report, .traits = REQUEST_NFSM,
     .title = "Tracing the answers"},
    {"nfsm/import", .in_job = handle_import, .traits = REQUEST_NFSM | REQUEST_BYTES,
     .title = "Importing the model"},
    {"nfsm/export", .in_job = handle_export, .traits = REQUEST_NFSM,
     .title = "Exporting the model"},
    {"nfsm/graph", .in_job = handle_graph,
     .traits = REQUEST_QUICK | REQUEST_NFSM | REQUEST_PERISHABLE, .title = "Drawing the model"},
    {"nfsm/answer", .in_job = handle_answer,
     .traits = REQUEST_QUICK | REQUEST_NFSM | REQUEST_PERISHABLE},
    {"nfsm/repair", .in_job = handle_repair, .traits = REQUEST_NFSM | REQUEST_PERISHABLE,
     .title = "Looking for a repair"},
    {"nfsm/reduce", .in_job = handle_reduce, .traits = REQUEST_NFSM | REQUEST_PERISHABLE,
     .title = "Reducing the model"},
};

// An unknown method has no handler.
static Method method_named(const char *name) {
  for (size_t index = 0; index < LENGTH_OF(METHODS); index++)
    if (strcmp(METHODS[index].name, name) == 0)
      return METHODS[index];
  return (Method){.name = name};
}

static bool needs_initialize(Method method, const cJSON *params) {
  if (strncmp(method.name, "nfsm/", strlen("nfsm/")) == 0)
    return json_get(params, "uri") && !json_get(params, "text");
  return !method.any_phase;
}

// Returns whether the request took the message.
static bool take_request(Connection *connection, ResponseBatch *batch, const RpcMessage *request,
                         cJSON *message) {
  Method method = method_named(request->method);
  Responder responder = responder_open(&connection->client, batch, request->id);
  if (connection->client.phase >= PHASE_SHUT_DOWN) {
    respond_error(&responder, RPC_INVALID_REQUEST, "the server has been shut down");
  } else if (connection->client.phase == PHASE_NEW && needs_initialize(method, request->params)) {
    respond_error(&responder, RPC_NOT_INITIALIZED, "send \"initialize\" first");
  } else if (method.on_loop) {
    method.on_loop(connection, &responder, request->params);
  } else if (method.in_job) {
    request_start(connection, &responder, message, method.in_job, method.traits, method.title);
    return true;
  } else {
    respond_error(&responder, RPC_METHOD_NOT_FOUND, "there is no request \"%.100s\"", method.name);
  }
  responder_close(&responder);
  return false;
}

static void take_notification(Connection *connection, const RpcMessage *notification) {
  Method method = method_named(notification->method);
  if (connection->client.phase == PHASE_ENDED) // The rest of a batch, after `exit`.
    return;
  if (method.notified && (method.any_phase || connection->client.phase == PHASE_RUNNING))
    method.notified(connection, notification->params);
}

static void take_message(Connection *connection, ResponseBatch *batch, cJSON *message) {
  RpcMessage read = rpc_read(message);
  switch (read.kind) {
  case RPC_REQUEST:
    if (take_request(connection, batch, &read, message))
      return;
    break;
  case RPC_NOTIFICATION:
    take_notification(connection, &read);
    break;
  case RPC_RESPONSE:
    outgoing_take_response(&connection->client, &read);
    break;
  case RPC_INVALID: {
    Responder responder = responder_open(&connection->client, batch, read.id);
    respond_error(&responder, RPC_INVALID_REQUEST, "%s", read.problem);
    break;
  }
  }
  cJSON_Delete(message);
}

static void take_batch(Connection *connection, cJSON *messages) {
  ResponseBatch *batch = response_batch_open(&connection->client);
  connection->in_batch = true;
  while (messages->child)
    take_message(connection, batch, cJSON_DetachItemViaPointer(messages, messages->child));
  connection->in_batch = false;
  response_batch_release(batch);
  connection_settle(connection);
}

void dispatch(Connection *connection, cJSON *message) {
  if (!cJSON_IsArray(message)) {
    take_message(connection, NULL, message);
    return;
  }
  if (message->child && cJSON_GetArraySize(message) <= BATCH_MOST_MESSAGES)
    take_batch(connection, message);
  else
    respond_without_id(&connection->client, RPC_INVALID_REQUEST,
                       "a batch must hold from 1 to %d messages", BATCH_MOST_MESSAGES);
  cJSON_Delete(message);
}
