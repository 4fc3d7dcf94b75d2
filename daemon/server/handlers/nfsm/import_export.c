// The `nfsm/` requests that read and write other formats.
#include <string.h>

#include "analysis/export.h"
#include "analysis/import.h"
#include "analysis/wording.h"
#include "base/base64.h"
#include "base/encoding.h"
#include "base/utf8.h"
#include "server/connection/params.h"
#include "server/handlers/nfsm/handlers.h"
#include "shapes/shapes.h"

// NULL if the request has failed.
static const Format *params_format(Request *request, FormatUse use) {
  const char *name = json_get_string(request->params, "format");
  const Format *format = name ? format_named(name) : NULL;
  if (format && format_serves(format, use))
    return format;
  request_fail(request, RPC_INVALID_PARAMS, "\"format\" must be one of: %s",
               format_names(request->arena, use));
  return NULL;
}

cJSON *handle_export(Request *request) {
  const Format *format = params_format(request, FORMATS_WRITTEN);
  Setting setting;
  if (!format || !params_valid_source(request) || !params_given(request, request->params, &setting))
    return NULL;
  const cJSON *oracle = json_get(request->params, "oracle");
  if (oracle && !cJSON_IsBool(oracle))
    return request_fail(request, RPC_INVALID_PARAMS, "\"oracle\" must be true or false");
  Effort effort = job_effort(&request->job);
  NamedModel named;
  if (cJSON_IsTrue(oracle)) {
    Status status = questions_oracle(request->arena, request->source, effort, setting, &named);
    if (status != STATUS_RESOLVED)
      return request_fail(request, RPC_REQUEST_FAILED,
                          "Only a resolved model has an oracle, and the status of this one is %s.",
                          status_name(status));
  }
  Export made = cJSON_IsTrue(oracle)
                    ? export_model(request->arena, &named, format, effort)
                    : export_source(request->arena, request->source, setting, format, effort);
  if (made.problem)
    return request_fail(request, RPC_REQUEST_FAILED, "%s", made.problem);
  cJSON *result = json_object_of("text", json_string(made.text.bytes, made.text.length));
  json_set(result, "warning", made.loss ? cJSON_CreateString(made.loss) : NULL);
  return result;
}

static bool params_foreign_text(Request *request, Decoded *decoded) {
  const cJSON *base64 = json_get(request->params, "bytes");
  Text bytes = {0};
  if (!base64) {
    Text text = request->source->tree.text;
    *decoded = (Decoded){.text = text_slice(text, utf8_mark_length(text), text.length)};
    return true;
  }
  if (!cJSON_IsString(base64) ||
      !base64_decode(request->arena, text_of(base64->valuestring), &bytes)) {
    request_fail(request, RPC_INVALID_PARAMS, "\"bytes\" must be a string in base64");
    return false;
  }
  *decoded = encoding_decode(request->arena, bytes);
  return true;
}

static bool params_observe(Request *request, Observe *observe) {
  *observe = OBSERVE_AS_FITS;
  const char *name = json_get_string(request->params, "observe");
  if (name && strcmp(name, "state") == 0) {
    *observe = OBSERVE_STATE;
  } else if (name && strcmp(name, "outputs") == 0) {
    *observe = OBSERVE_OUTPUTS;
  } else if (json_get(request->params, "observe") && !(name && strcmp(name, "auto") == 0)) {
    request_fail(request, RPC_INVALID_PARAMS, "\"observe\" must be one of: auto, state, outputs");
    return false;
  }
  return true;
}

// `model` is NULL unless the text is a valid one.
static cJSON *shape_import(const Request *request, Text foreign, const Format *format,
                           const Text *model, const Diagnostics *diagnostics) {
  Positions positions =
      positions_index(foreign.bytes, foreign.length, request->capabilities.encoding);
  cJSON *result = json_object_of("text", model ? json_string(model->bytes, model->length) : NULL);
  json_set(result, "format", cJSON_CreateString(format->name));
  json_set(result, "diagnostics", shape_diagnostics(&positions, diagnostics));
  positions_release(&positions);
  return result;
}

cJSON *handle_import(Request *request) {
  Arena *arena = request->arena;
  const cJSON *file_name = json_get(request->params, "fileName");
  if (file_name && !cJSON_IsString(file_name))
    return request_fail(request, RPC_INVALID_PARAMS, "\"fileName\" must be a string");
  Decoded decoded;
  Observe observe;
  if (!params_observe(request, &observe) || !params_foreign_text(request, &decoded))
    return NULL;
  const Format *format = json_get(request->params, "format")
                             ? params_format(request, FORMATS_READ)
                             : import_format(cJSON_GetStringValue(file_name), decoded.text);
  if (!format)
    return NULL;

  Diagnostics diagnostics = {0};
  uint32_t end = (uint32_t)decoded.text.length;
  if (decoded.problem) {
    diagnostics_add(arena, &diagnostics, CODE_SYNTAX, (Span){end, end}, "%s", decoded.problem);
    return shape_import(request, decoded.text, format, NULL, &diagnostics);
  }
  if (decoded.encoding.charset == CHARSET_WINDOWS_1252)
    diagnostics_add(arena, &diagnostics, CODE_AMBIGUOUS, (Span){0, 0},
                    "The file is not UTF-8, so it is read as Windows-1252.");
  Import import = import_text(arena, format, decoded.text, observe);
  if (observe != OBSERVE_AS_FITS && format == format_native())
    diagnostics_add(
        arena, &diagnostics, CODE_ASSUMED, (Span){0, 0},
        "\"observe\" does not apply: a .nfsm text says that itself, with or without the "
        "line `observe state`.");
  Diagnostics found = import_diagnostics(arena, &import, &import.source->diagnostics);
  diagnostics_join(arena, &diagnostics, &found);
  return shape_import(request, decoded.text, format,
                      import.source->valid ? &import.source->tree.text : NULL, &diagnostics);
}
