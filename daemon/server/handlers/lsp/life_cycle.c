// From `initialize` to `exit`.
#include "protocol/json.h"
#include "server/client/outgoing.h"
#include "server/handlers/lsp/handlers.h"

enum { SYNC_INCREMENTAL = 2 };

static void offer_navigation(cJSON *json, Capabilities client) {
  static const char *const PROVIDERS[] = {
      "definitionProvider",         "declarationProvider",
      "referencesProvider",         "documentHighlightProvider",
      "documentSymbolProvider",     "foldingRangeProvider",
      "documentFormattingProvider", "documentRangeFormattingProvider"};
  for (size_t at = 0; at < LENGTH_OF(PROVIDERS); at++)
    json_set(json, PROVIDERS[at], cJSON_CreateTrue());
  json_set(json, "renameProvider",
           client.prepares_rename ? json_object_of("prepareProvider", cJSON_CreateTrue())
                                  : cJSON_CreateTrue());
  json_set(json, "semanticTokensProvider", semantic_tokens_options());
}

static cJSON *server_capabilities(Capabilities client) {
  static const char *const KINDS[] = {KIND_FIX, KIND_ANSWER, KIND_ASK, KIND_ASK_HERE, KIND_REWRITE};
  static const char *const COMMANDS[] = {COMMAND_ASK, COMMAND_APPLY};
  static const char *const TRIGGERS[] = {">", ":", "/", "|", "\"", "[", "{", "("};
  cJSON *sync = json_object_of("openClose", cJSON_CreateTrue());
  json_set(sync, "change", cJSON_CreateNumber(SYNC_INCREMENTAL));
  cJSON *json = json_object_of("textDocumentSync", sync);
  json_set(json, "positionEncoding", cJSON_CreateString(encoding_name(client.encoding)));
  offer_navigation(json, client);
  json_set(json, "codeActionProvider",
           json_object_of("codeActionKinds", cJSON_CreateStringArray(KINDS, LENGTH_OF(KINDS))));
  json_set(
      json, "completionProvider",
      json_object_of("triggerCharacters", cJSON_CreateStringArray(TRIGGERS, LENGTH_OF(TRIGGERS))));
  json_set(json, "hoverProvider", cJSON_CreateTrue());
  json_set(json, "codeLensProvider", json_object_of("resolveProvider", cJSON_CreateFalse()));
  json_set(json, "inlayHintProvider", cJSON_CreateTrue());
  json_set(json, "executeCommandProvider",
           json_object_of("commands", cJSON_CreateStringArray(COMMANDS, LENGTH_OF(COMMANDS))));
  return json;
}

void handle_initialize(Connection *connection, Responder *responder, const cJSON *params) {
  if (connection->client.phase != PHASE_NEW) {
    respond_error(responder, RPC_INVALID_REQUEST, "the server is already initialized");
    return;
  }
  connection->client.phase = PHASE_RUNNING;
  connection->client.capabilities = capabilities_read(params);
  int64_t process = 0;
  if (json_integer(json_get(params, "processId"), 1, INT32_MAX, &process))
    connection_follow_process(connection, (int32_t)process);
  cJSON *about = json_object_of("name", cJSON_CreateString("nfsm"));
  json_set(about, "version", cJSON_CreateString(NFSM_VERSION));
  cJSON *result =
      json_object_of("capabilities", server_capabilities(connection->client.capabilities));
  json_set(result, "serverInfo", about);
  respond(responder, result);

  // A slip in the user's configuration should not cost them the whole server.
  const char *problem =
      client_settings_read(&connection->client.settings, json_get(params, "initializationOptions"));
  if (problem)
    outgoing_show(&connection->client, MESSAGE_WARNING, "nfsm is using its default settings: %s.",
                  problem);
  connection->first_settings = connection->client.settings;
}

void handle_shutdown(Connection *connection, Responder *responder, const cJSON *params) {
  (void)params;
  connection->client.phase = PHASE_SHUT_DOWN;
  documents_close_all(&connection->documents);
  respond(responder, NULL);
}

void handle_exit(Connection *connection, const cJSON *params) {
  (void)params;
  if (connection->client.phase != PHASE_SHUT_DOWN)
    connection->server->exit_code = SERVER_EXIT_NO_SHUTDOWN;
  connection_end(connection);
}

void handle_cancel_request(Connection *connection, const cJSON *params) {
  const char *id = rpc_id(params);
  if (id)
    request_cancel(connection, id);
}

void handle_cancel_progress(Connection *connection, const cJSON *params) {
  int64_t token = 0;
  if (json_integer(json_get(params, "token"), 0, JSON_LARGEST_INTEGER, &token))
    jobs_withdraw_by_token(&connection->jobs, token);
}
