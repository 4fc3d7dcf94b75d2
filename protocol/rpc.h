// Reads and makes JSON-RPC 2.0 messages. An id is held as its JSON text, so that it is echoed
// exactly.
#pragma once

#include <cJSON.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum {
  RPC_PARSE_ERROR = -32700,
  RPC_INVALID_REQUEST = -32600,
  RPC_METHOD_NOT_FOUND = -32601,
  RPC_INVALID_PARAMS = -32602,
  RPC_INTERNAL_ERROR = -32603,
  // These are LSP's.
  RPC_NOT_INITIALIZED = -32002,
  RPC_CANCELLED = -32800,
  RPC_CONTENT_MODIFIED = -32801,
  RPC_REQUEST_FAILED = -32803,
} RpcError;

#define RPC_NO_ID "null"

typedef enum { RPC_INVALID, RPC_REQUEST, RPC_NOTIFICATION, RPC_RESPONSE } RpcKind;

// A view that borrows from the value that it was read from.
typedef struct {
  RpcKind kind;
  const char *id; // RPC_NO_ID if there is none.
  const char *method;
  const cJSON *params; // NULL if there are none.
  const cJSON *result; // NULL if it is null, or the response is an error.
  bool failed;         // The response is an error.
  int64_t error_code;  // Of that error, or 0.
  const char *problem; // Why the message is invalid.
} RpcMessage;

// Reads a value from json_parse.
RpcMessage rpc_read(const cJSON *value);
// The "id" member of an object from json_parse, or NULL.
const char *rpc_id(const cJSON *object);

// The caller owns each new message, which takes the params or result. NULL stands for null.
cJSON *rpc_request(const char *id, const char *method, cJSON *params);
cJSON *rpc_notification(const char *method, cJSON *params);
cJSON *rpc_result(const char *id, cJSON *result);
cJSON *rpc_error(const char *id, RpcError code, const char *message);
