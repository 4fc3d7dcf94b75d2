// Sends exactly one response to a request. Every response leaves through a responder.
#pragma once

#include "base/buffer.h"
#include "protocol/rpc.h"
#include "server/client/response_batch.h"

typedef struct {
  Client *client;
  char *id;             // Owned. NULL once the request is answered, or the duty has moved.
  ResponseBatch *batch; // Held while there is an id. NULL if the request came alone.
} Responder;

Responder responder_open(Client *client, ResponseBatch *batch, const char *id);
// Hands the duty to respond on.
Responder responder_move(Responder *responder);

// A second response is a fault in the server: it is reported on standard error, and not sent.
// This takes the result, for which NULL stands for null.
void respond(Responder *responder, cJSON *result);
PRINTF_LIKE(3, 4) void respond_error(Responder *responder, RpcError code, const char *format, ...);
// The same in two steps, of which the first is for any thread. Each takes what it is given.
Bytes responder_print(const Responder *responder, cJSON *result);
void respond_printed(Responder *responder, Bytes response);

// Answers input that has no id to answer to.
PRINTF_LIKE(3, 4)
void respond_without_id(Client *client, RpcError code, const char *format, ...);

// Answers with an internal error if nothing else has, so that no client waits for ever.
void responder_close(Responder *responder);
