#include "protocol/rpc.h"

#include <string.h>

#include "protocol/json.h"

const char *rpc_id(const cJSON *object) {
  const cJSON *id = json_get(object, "id");
  return cJSON_IsRaw(id) ? id->valuestring : NULL;
}

static bool has(const cJSON *object, const char *name) {
  return cJSON_GetObjectItemCaseSensitive(object, name) != NULL;
}

static bool is_response(const cJSON *value) {
  return !has(value, "method") && (has(value, "result") || has(value, "error"));
}

static const char *problem_of(const cJSON *value) {
  if (!cJSON_IsObject(value))
    return "a message must be a JSON object";
  const char *version = json_get_string(value, "jsonrpc");
  if (!version || strcmp(version, "2.0") != 0)
    return "\"jsonrpc\" must be \"2.0\"";
  if (json_get(value, "id") && !rpc_id(value))
    return "\"id\" must be a string or a number";
  if (!is_response(value) && !json_get_string(value, "method"))
    return "\"method\" must be a string";
  const cJSON *params = json_get(value, "params");
  if (params && !cJSON_IsObject(params) && !cJSON_IsArray(params))
    return "\"params\" must be an object";
  return NULL;
}

RpcMessage rpc_read(const cJSON *value) {
  const char *id = rpc_id(value);
  RpcMessage message = {
      .id = id ? id : RPC_NO_ID,
      .method = json_get_string(value, "method"),
      .params = json_get(value, "params"),
      .result = json_get(value, "result"),
      .failed = json_get(value, "error") != NULL,
      .problem = problem_of(value),
  };
  (void)json_integer(json_get(value, "error.code"), INT32_MIN, INT32_MAX, &message.error_code);
  if (message.problem)
    message.kind = RPC_INVALID;
  else if (is_response(value))
    message.kind = RPC_RESPONSE;
  else
    message.kind = has(value, "id") ? RPC_REQUEST : RPC_NOTIFICATION;
  return message;
}

static cJSON *envelope(const char *id) {
  cJSON *message = json_object_of("jsonrpc", cJSON_CreateString("2.0"));
  if (id)
    json_set(message, "id", cJSON_CreateRaw(id));
  return message;
}

cJSON *rpc_request(const char *id, const char *method, cJSON *params) {
  cJSON *message = envelope(id);
  json_set(message, "method", cJSON_CreateString(method));
  json_set(message, "params", params);
  return message;
}

cJSON *rpc_notification(const char *method, cJSON *params) {
  return rpc_request(NULL, method, params);
}

cJSON *rpc_result(const char *id, cJSON *result) {
  cJSON *message = envelope(id);
  json_set(message, "result", result);
  return message;
}

cJSON *rpc_error(const char *id, RpcError code, const char *message) {
  cJSON *error = json_object_of("code", cJSON_CreateNumber(code));
  json_set(error, "message", cJSON_CreateString(message));
  cJSON *response = envelope(id);
  json_set(response, "error", error);
  return response;
}
