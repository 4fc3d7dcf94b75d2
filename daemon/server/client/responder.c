#include "server/client/responder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/json.h"

Responder responder_open(Client *client, ResponseBatch *batch, const char *id) {
  return (Responder){client, memory_checked(strdup(id)), response_batch_retain(batch)};
}

Responder responder_move(Responder *responder) {
  Responder moved = *responder;
  responder->id = NULL;
  return moved;
}

static Bytes print_and_delete(cJSON *response) {
  Bytes printed = json_print(response);
  cJSON_Delete(response);
  return printed;
}

Bytes responder_print(const Responder *responder, cJSON *result) {
  return print_and_delete(rpc_result(responder->id, result));
}

void respond_printed(Responder *responder, Bytes response) {
  if (!responder->id) {
    (void)fputs("nfsm serve: internal error: a second answer to a request was dropped\n", stderr);
    bytes_release(&response);
    return;
  }
  if (responder->batch)
    response_batch_add(responder->batch, response);
  else
    client_send_printed(responder->client, response);
  response_batch_release(responder->batch);
  free(responder->id);
  responder->id = NULL;
}

void respond(Responder *responder, cJSON *result) {
  respond_printed(responder, responder_print(responder, result));
}

PRINTF_LIKE(3, 0)
static void send_error(Responder *responder, RpcError code, const char *format, va_list values) {
  Arena arena = {0};
  Buffer message = {.arena = &arena};
  buffer_format_list(&message, format, values);
  respond_printed(responder,
                  print_and_delete(rpc_error(responder->id, code, buffer_text(&message).bytes)));
  arena_release(&arena);
}

void respond_error(Responder *responder, RpcError code, const char *format, ...) {
  va_list values;
  va_start(values, format);
  send_error(responder, code, format, values);
  va_end(values);
}

void respond_without_id(Client *client, RpcError code, const char *format, ...) {
  Responder responder = responder_open(client, NULL, RPC_NO_ID);
  va_list values;
  va_start(values, format);
  send_error(&responder, code, format, values);
  va_end(values);
}

void responder_close(Responder *responder) {
  if (responder->id)
    respond_error(responder, RPC_INTERNAL_ERROR, "the request's handler gave no answer");
}
