#include "server/client/outgoing.h"

#include <stdio.h>
#include <string.h>

#include "protocol/json.h"

// Vim takes a request for a response if its id is one that Vim has used, and refuses strings.
enum { FIRST_ID = 1000000000 };

void outgoing_notify(Client *client, const char *method, cJSON *params) {
  client_send(client, rpc_notification(method, params));
}

void outgoing_request(Client *client, OutgoingRequest *request, const char *method, cJSON *params,
                      void (*answered)(void *owner, const RpcMessage *response), void *owner) {
  *request = (OutgoingRequest){.answered = answered, .owner = owner};
  (void)snprintf(request->id, sizeof request->id, "%lu", FIRST_ID + client->serial++);
  LIST_INSERT_HEAD(&client->awaited, request, link);
  cJSON *message = rpc_request(request->id, method, params);
  if (!params)
    cJSON_DeleteItemFromObject(message, "params"); // JSON-RPC allows no null there.
  client_send(client, message);
}

void outgoing_abandon(OutgoingRequest *request) {
  if (request->answered)
    LIST_REMOVE(request, link);
  request->answered = NULL;
}

void outgoing_take_response(Client *client, const RpcMessage *response) {
  OutgoingRequest *request = LIST_FIRST(&client->awaited);
  while (request && strcmp(request->id, response->id) != 0)
    request = LIST_NEXT(request, link);
  if (!request)
    return;
  OutgoingRequest taken = *request;
  outgoing_abandon(request);
  taken.answered(taken.owner, response);
}

void outgoing_request_and_forget(Client *client, const char *method, cJSON *params) {
  OutgoingRequest request;
  outgoing_request(client, &request, method, params, NULL, NULL);
  LIST_REMOVE(&request, link);
}

void outgoing_refresh(Client *client) {
  if (client->capabilities.refreshes_lenses)
    outgoing_request_and_forget(client, "workspace/codeLens/refresh", NULL);
  if (client->capabilities.refreshes_hints)
    outgoing_request_and_forget(client, "workspace/inlayHint/refresh", NULL);
}

// VS Code makes a link, even to a command, of `[label](target)`, and has no way to escape one.
cJSON *message_plain_text(const char *text) {
  Bytes plain = {0};
  for (const char *at = text; *at; at++) {
    bytes_add(&plain, at, 1);
    if (*at == ']' && at[1 + strspn(at + 1, " ")] == '(')
      bytes_add_string(&plain, " ");
  }
  cJSON *json = json_string(plain.data, plain.length);
  bytes_release(&plain);
  return json;
}

cJSON *message_params(MessageType type, const char *text) {
  cJSON *params = json_object_of("type", cJSON_CreateNumber(type));
  json_set(params, "message", message_plain_text(text));
  return params;
}

void outgoing_show(Client *client, MessageType type, const char *format, ...) {
  Arena arena = {0};
  Buffer text = {.arena = &arena};
  va_list values;
  va_start(values, format);
  buffer_format_list(&text, format, values);
  va_end(values);
  outgoing_notify(client, "window/showMessage", message_params(type, buffer_text(&text).bytes));
  arena_release(&arena);
}
