// The commands that code actions and lenses name: how each is spelled, and how it is run.
#include <string.h>

#include "protocol/json.h"
#include "server/client/outgoing.h"
#include "server/handlers/lsp/handlers.h"
#include "server/snapshots/snapshot_json.h"

static cJSON *new_command(const char *title, const char *name, cJSON *arguments) {
  cJSON *command = json_object_of("title", cJSON_CreateString(title));
  json_set(command, "command", cJSON_CreateString(name));
  if (arguments)
    json_set(command, "arguments", arguments);
  return command;
}

cJSON *command_ask(const char *title, const Snapshot *snapshot, uint32_t line) {
  cJSON *arguments = json_array_of(cJSON_CreateString(snapshot->uri));
  if (line != NONE)
    cJSON_AddItemToArray(arguments, json_object_of("line", cJSON_CreateNumber(line)));
  return new_command(title, COMMAND_ASK, arguments);
}

cJSON *command_apply(const char *title, const Snapshot *snapshot, cJSON *edit) {
  cJSON *change = snapshot_identify(snapshot, json_object_of("edit", edit));
  return new_command(title, COMMAND_APPLY, json_array_of(change));
}

cJSON *command_none(const char *title) {
  return new_command(title, "", NULL);
}

// The response does not wait for the interview: clients time requests out, and people take their
// time.
static void ask(Documents *documents, Responder *responder, Document *document,
                const cJSON *options) {
  const cJSON *given = json_get(options, "line");
  int64_t line = NONE;
  if ((options && !cJSON_IsNull(options) && !cJSON_IsObject(options)) ||
      (given && !json_integer(given, 0, INT32_MAX, &line))) {
    respond_error(responder, RPC_INVALID_PARAMS,
                  "arguments[1] must be {\"line\": a number from 0}");
    return;
  }
  respond(responder, NULL);
  document_start_interview(documents, document, (uint32_t)line);
}

static void apply(Responder *responder, const Document *document, const cJSON *change) {
  const cJSON *edit = json_get(change, "edit");
  int64_t version = 0;
  if (!cJSON_IsObject(edit) || !json_integer(json_get(change, "version"), -JSON_LARGEST_INTEGER,
                                             JSON_LARGEST_INTEGER, &version)) {
    respond_error(responder, RPC_INVALID_PARAMS,
                  "arguments[0] must be {\"uri\", \"version\", \"edit\"}");
  } else if (version != document->snapshot->version) {
    respond_error(responder, RPC_CONTENT_MODIFIED, "the document has changed");
  } else {
    outgoing_request_and_forget(responder->client, "workspace/applyEdit",
                                json_object_of("edit", cJSON_Duplicate(edit, true)));
    respond(responder, NULL);
  }
}

void handle_execute_command(Connection *connection, Responder *responder, const cJSON *params) {
  const char *command = json_get_string(params, "command");
  // The status lens has an empty command, which some editors let the user run.
  if (command && !*command) {
    respond(responder, NULL);
    return;
  }
  bool asks = command && strcmp(command, COMMAND_ASK) == 0;
  if (!asks && !(command && strcmp(command, COMMAND_APPLY) == 0)) {
    respond_error(responder, RPC_INVALID_PARAMS, "\"command\" must be \"%s\" or \"%s\"",
                  COMMAND_ASK, COMMAND_APPLY);
    return;
  }
  if (!connection->client.capabilities.applies_edits) {
    respond_error(responder, RPC_REQUEST_FAILED, "%s needs a client with workspace.applyEdit",
                  command);
    return;
  }
  const cJSON *arguments = json_get(params, "arguments");
  const cJSON *first = cJSON_GetArrayItem(arguments, 0);
  Document *document =
      document_named(&connection->documents, responder,
                     cJSON_IsObject(first) ? json_get(first, "uri") : first, "arguments[0]");
  if (document && asks)
    ask(&connection->documents, responder, document, cJSON_GetArrayItem(arguments, 1));
  else if (document)
    apply(responder, document, first);
}
