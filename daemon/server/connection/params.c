#include "server/connection/params.h"

#include <inttypes.h>

#include "analysis/lookup.h"
#include "protocol/json.h"

static Text read_name(Arena *arena, const cJSON *string) {
  Bytes bytes = json_bytes(string);
  Text name = {arena_string(arena, bytes.data, bytes.length), bytes.length};
  bytes_release(&bytes);
  return name;
}

bool params_names(Request *request, const cJSON *array, const char *param, bool nullable,
                  Texts *names) {
  *names = (Texts){0};
  bool valid = cJSON_IsArray(array);
  for (const cJSON *item = valid ? array->child : NULL; valid && item; item = item->next) {
    valid = cJSON_IsString(item) || (nullable && cJSON_IsNull(item));
    Text name = cJSON_IsString(item) ? read_name(request->arena, item) : (Text){0};
    ARRAY_PUSH(request->arena, names, name);
  }
  if (!valid)
    request_fail(request, RPC_INVALID_PARAMS, "%s must be an array of strings%s", param,
                 nullable ? " and nulls" : "");
  return valid;
}

bool params_test(Request *request, const cJSON *array, const char *param, Test *test) {
  Texts inputs;
  if (!params_names(request, array, param, false, &inputs))
    return false;
  const char *problem =
      lookup_test(request->arena, request->source, inputs.items, inputs.count, test);
  if (problem)
    request_fail(request, RPC_INVALID_PARAMS, "%s", problem);
  return !problem;
}

// Values are strings in results, but a client may well send a number or a boolean.
static Text read_value(Arena *arena, const cJSON *json) {
  int64_t number = 0;
  if (cJSON_IsBool(json))
    return text_of(cJSON_IsTrue(json) ? "yes" : "no");
  if (json_integer(json, -NUMBER_MOST, NUMBER_MOST, &number))
    return text_of(arena_format(arena, "%" PRId64, number));
  return cJSON_IsString(json) ? read_name(arena, json) : (Text){0};
}

bool params_given(Request *request, const cJSON *object, Setting *setting) {
  static const char FORM[] = "\"given\" must be an object with a value for each option in it";
  const cJSON *given = json_get(object, "given");
  *setting = (Setting){0};
  const char *problem = given && !cJSON_IsObject(given) ? FORM : NULL;
  for (const cJSON *item = given ? given->child : NULL; item && !problem; item = item->next) {
    Text value = read_value(request->arena, item);
    problem = value.bytes ? lookup_option(request->arena, request->source, text_of(item->string),
                                          value, setting)
                          : FORM;
  }
  if (problem)
    request_fail(request, RPC_INVALID_PARAMS, "%s", problem);
  return !problem;
}

bool params_avoid(Request *request, bool forgiving, Tests *avoid) {
  const cJSON *tests = json_get(request->params, "avoid");
  if (tests && !cJSON_IsArray(tests)) {
    request_fail(request, RPC_INVALID_PARAMS, "\"avoid\" must be an array of tests");
    return false;
  }
  const cJSON *item = NULL;
  cJSON_ArrayForEach(item, tests) {
    Texts inputs;
    Test test;
    if (!params_names(request, item, "each test in \"avoid\"", false, &inputs))
      return false;
    const char *problem =
        lookup_test(request->arena, request->source, inputs.items, inputs.count, &test);
    if (!problem) {
      ARRAY_PUSH(request->arena, avoid, test);
    } else if (!forgiving) {
      request_fail(request, RPC_INVALID_PARAMS, "%s", problem);
      return false;
    }
  }
  return true;
}

bool params_line(Request *request, const Line **line) {
  int64_t number = -1;
  bool valid = params_integer(request, "line", 0, &number);
  *line = valid && number >= 0 ? snapshot_line(request->job.snapshot, (size_t)number) : NULL;
  return valid;
}

bool params_integer(Request *request, const char *param, int64_t least, int64_t *value) {
  const cJSON *json = json_get(request->params, param);
  if (!json || json_integer(json, least, JSON_LARGEST_INTEGER, value))
    return true;
  request_fail(request, RPC_INVALID_PARAMS,
               "\"%s\" must be a whole number from %" PRId64 " to %" PRId64, param, least,
               JSON_LARGEST_INTEGER);
  return false;
}

bool params_cursor(Request *request, Cursor *cursor) {
  size_t offset = 0;
  if (!position_from_json(snapshot_positions(request->job.snapshot),
                          json_get(request->params, "position"), &offset)) {
    request_fail(request, RPC_INVALID_PARAMS, "\"position\" must be a position");
    return false;
  }
  *cursor = cursor_at(request->source, (uint32_t)offset);
  return true;
}

bool params_span(Request *request, Span *span) {
  size_t start = 0;
  size_t end = 0;
  if (!range_from_json(snapshot_positions(request->job.snapshot),
                       json_get(request->params, "range"), &start, &end)) {
    request_fail(request, RPC_INVALID_PARAMS, "\"range\" must be a range");
    return false;
  }
  *span = (Span){(uint32_t)start, (uint32_t)end};
  return true;
}

bool params_valid_source(Request *request) {
  const Diagnostics *diagnostics = &request->source->diagnostics;
  if (request->source->valid)
    return true;
  request_fail(request, RPC_INVALID_PARAMS, "the text holds no model");
  for (size_t index = 0; index < diagnostics->count; index++) {
    const Diagnostic *error = &diagnostics->items[index];
    if (code_traits(error->code)->severity == SEVERITY_ERROR) {
      LspPosition place = position_at(snapshot_positions(request->job.snapshot), error->span.start);
      request_fail(request, RPC_INVALID_PARAMS, "the text has an error on line %zu: %s",
                   place.line + 1, error->message);
      break;
    }
  }
  return false;
}
