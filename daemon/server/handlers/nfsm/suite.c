// The request `nfsm/suite`.
#include <string.h>

#include "analysis/testing/conformance.h"
#include "analysis/wording.h"
#include "server/client/limits.h"
#include "server/connection/params.h"
#include "server/handlers/nfsm/handlers.h"
#include "shapes/shapes.h"

// NULL if the request has failed.
static cJSON *shape_tests(Request *request, const Conformance *found) {
  cJSON *tests = cJSON_CreateArray();
  size_t bytes = 0;
  for (size_t at = 0; at < found->suite.leaves.count; at++) {
    Answer test = conformance_test(request->arena, found, at);
    cJSON *shape = shape_steps(found->names, test.test, test.outputs);
    Bytes printed = json_print(shape);
    cJSON_Delete(shape);
    bytes += printed.length;
    // As text, a test takes a fraction of the memory of its tree.
    cJSON_AddItemToArray(
        tests, cJSON_CreateRaw(arena_string(request->arena, printed.data, printed.length)));
    bytes_release(&printed);
    if (bytes > (size_t)SUITE_MOST_MEBIBYTES * MEBIBYTE) {
      cJSON_Delete(tests);
      return request_fail(request, RPC_REQUEST_FAILED,
                          "The suite would pass the limit of %d MiB. Lower \"extraStates\", or "
                          "use the command `nfsm suite`.",
                          SUITE_MOST_MEBIBYTES);
    }
  }
  return tests;
}

static const char *const METHOD_NAMES[] = {[SUITE_METHOD_S] = "s", [SUITE_METHOD_HSI] = "hsi"};

// False if the request has failed.
static bool read_method(Request *request, SuiteMethod *method) {
  const cJSON *given = json_get(request->params, "method");
  if (!given)
    return true;
  for (size_t at = 0; cJSON_IsString(given) && at < LENGTH_OF(METHOD_NAMES); at++)
    if (strcmp(given->valuestring, METHOD_NAMES[at]) == 0) {
      *method = (SuiteMethod)at;
      return true;
    }
  request_fail(request, RPC_INVALID_PARAMS, "\"method\" must be \"s\" or \"hsi\"");
  return false;
}

cJSON *handle_suite(Request *request) {
  int64_t extra = 0;
  const cJSON *given = json_get(request->params, "extraStates");
  if (given && !json_integer(given, 0, SUITE_MOST_EXTRA_STATES, &extra))
    return request_fail(request, RPC_INVALID_PARAMS,
                        "\"extraStates\" must be a whole number from 0 to %d",
                        SUITE_MOST_EXTRA_STATES);
  SuiteMethod method = SUITE_METHOD_S;
  if (!read_method(request, &method))
    return NULL;
  Setting setting = {0};
  if (request->source->valid && !params_given(request, request->params, &setting))
    return NULL;
  Conformance found =
      conformance_suite(request->arena, request->source, job_effort(&request->job), setting, method,
                        (uint32_t)extra, SUITE_MOST_STEPS, "\"extraStates\"");
  if (found.refusal)
    return request_fail(request, RPC_REQUEST_FAILED, "%s The command `nfsm suite` allows more.",
                        found.refusal);
  cJSON *suite = NULL;
  if (found.status == STATUS_RESOLVED) {
    cJSON *tests = shape_tests(request, &found);
    if (!tests)
      return NULL;
    Text guarantee = conformance_guarantee(request->arena, &found, "");
    suite = json_object_of("states", cJSON_CreateNumber((double)found.suite.states.count));
    json_set(suite, "extraStates", cJSON_CreateNumber((double)extra));
    json_set(suite, "method", cJSON_CreateString(METHOD_NAMES[found.suite.method]));
    json_set(suite, "guarantee", json_string(guarantee.bytes, guarantee.length));
    if (found.suite.partial)
      json_set(suite, "complete", cJSON_CreateBool(!found.suite.inseparable));
    json_set(suite, "tests", tests);
  }
  cJSON *result = json_object_of("status", cJSON_CreateString(status_name(found.status)));
  json_set(result, "suite", suite);
  return result;
}
