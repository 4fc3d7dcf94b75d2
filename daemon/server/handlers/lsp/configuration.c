// Following the client's configuration, which overrides its initializationOptions.
#include "protocol/json.h"
#include "server/client/outgoing.h"
#include "server/handlers/lsp/handlers.h"

#define SECTION "nfsm"

// What a snapshot keeps was worked out under the old settings, so each text gets a new one.
static void review_again(Connection *connection) {
  Document *document = NULL;
  LIST_FOREACH(document, &connection->documents.open, link) {
    const Snapshot *old = document->snapshot;
    Bytes text = {0};
    bytes_add(&text, old->text.data, old->text.length);
    document_update(&connection->documents,
                    snapshot_new(text, old->uri, old->version, old->encoding));
  }
}

static void configure(Connection *connection, const cJSON *section) {
  ClientSettings old = connection->client.settings;
  ClientSettings settings = connection->first_settings;
  const char *problem = client_settings_read(&settings, section);
  if (problem) {
    outgoing_show(&connection->client, MESSAGE_WARNING,
                  "nfsm is keeping its previous settings: %s.", problem);
    return;
  }
  connection->client.settings = settings;
  bool same_work = settings.strategy == old.strategy && settings.max_options == old.max_options &&
                   settings.budget == old.budget;
  if (!same_work)
    review_again(connection);
  if (!same_work || settings.hides_hints != old.hides_hints)
    outgoing_refresh(&connection->client);
}

static void on_configuration(void *owner, const RpcMessage *response) {
  Connection *connection = owner;
  if (connection->client.phase == PHASE_RUNNING && cJSON_IsArray(response->result))
    configure(connection, response->result->child);
}

static void fetch_configuration(Connection *connection) {
  if (!connection->client.capabilities.gives_configuration)
    return;
  cJSON *item = json_object_of("section", cJSON_CreateString(SECTION));
  outgoing_abandon(&connection->configuration);
  outgoing_request(&connection->client, &connection->configuration, "workspace/configuration",
                   json_object_of("items", json_array_of(item)), on_configuration, connection);
}

void handle_initialized(Connection *connection, const cJSON *params) {
  (void)params;
  if (connection->client.capabilities.registers_configuration) {
    cJSON *wish = json_object_of("method", cJSON_CreateString("workspace/didChangeConfiguration"));
    json_set(wish, "id", cJSON_CreateString(SECTION));
    json_set(wish, "registerOptions", json_object_of("section", cJSON_CreateString(SECTION)));
    outgoing_request_and_forget(&connection->client, "client/registerCapability",
                                json_object_of("registrations", json_array_of(wish)));
  }
  fetch_configuration(connection);
}

// Some clients send the section, some only its contents, and some nothing but the news.
void handle_did_change_configuration(Connection *connection, const cJSON *params) {
  const cJSON *settings = json_get(params, "settings");
  const cJSON *section = json_get(settings, SECTION);
  if (section || client_settings_stated(settings)) {
    outgoing_abandon(&connection->configuration);
    configure(connection, section ? section : settings);
  } else if (connection->client.capabilities.gives_configuration) {
    fetch_configuration(connection);
  } else if (settings) {
    configure(connection, NULL);
  }
}
