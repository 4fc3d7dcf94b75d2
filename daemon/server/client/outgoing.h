// Sends what the server says of its own accord: notifications, requests and messages for the user.
// Each function takes the JSON that it is given.
#pragma once

#include "base/buffer.h"
#include "protocol/rpc.h"
#include "server/client/client.h"

void outgoing_notify(Client *client, const char *method, cJSON *params);

// A request of the server's own that awaits its response. It lives inside its owner, who must call
// outgoing_abandon before freeing it, unless the client is freed with it. `{0}` awaits nothing.
typedef struct OutgoingRequest {
  // The response is borrowed. Its result is NULL if it is null or an error.
  void (*answered)(void *owner, const RpcMessage *response);
  void *owner;
  char id[24];
  LIST_ENTRY(OutgoingRequest) link;
} OutgoingRequest;

// The request must not be awaiting anything.
void outgoing_request(Client *client, OutgoingRequest *request, const char *method, cJSON *params,
                      void (*answered)(void *owner, const RpcMessage *response), void *owner);
// Any response that still comes is ignored.
void outgoing_abandon(OutgoingRequest *request);
void outgoing_take_response(Client *client, const RpcMessage *response);
// A request whose response does not matter.
void outgoing_request_and_forget(Client *client, const char *method, cJSON *params);
// Has the client ask for its lenses and hints again, if it can.
void outgoing_refresh(Client *client);

// Numbered as in LSP.
typedef enum { MESSAGE_ERROR = 1, MESSAGE_WARNING, MESSAGE_INFORMATION } MessageType;

// A new string that no editor takes for a link. Different texts stay different.
cJSON *message_plain_text(const char *text);
// New params for window/showMessage or window/showMessageRequest.
cJSON *message_params(MessageType type, const char *text);
PRINTF_LIKE(3, 4)
void outgoing_show(Client *client, MessageType type, const char *format, ...);
