// The request `nfsm/report`.
#include <string.h>

#include "analysis/report/document.h"
#include "protocol/json.h"
#include "server/connection/params.h"
#include "server/handlers/nfsm/handlers.h"
#include "shapes/report.h"

// NULL if the param is there, but is no string.
static const char *optional_string(const Request *request, const char *param,
                                   const char *fallback) {
  return json_get(request->params, param) ? json_get_string(request->params, param) : fallback;
}

cJSON *handle_report(Request *request) {
  const char *format = optional_string(request, "format", "markdown");
  const char *title = optional_string(request, "title", "");
  bool html = format && strcmp(format, "html") == 0;
  bool json = format && strcmp(format, "json") == 0;
  if (!format || (!html && !json && strcmp(format, "markdown") != 0))
    return request_fail(request, RPC_INVALID_PARAMS,
                        "\"format\" must be \"markdown\", \"html\" or \"json\"");
  if (!title)
    return request_fail(request, RPC_INVALID_PARAMS, "\"title\" must be a string");
  if (!params_valid_source(request))
    return NULL;
  Effort effort = job_effort(&request->job);
  Report report = report_outline(request->arena, request->source, effort);
  if (report.status == STATUS_CONFLICT)
    return request_fail(request, RPC_REQUEST_FAILED,
                        "The answers conflict, so they decide nothing. Mend that first.");
  report_add_evidence(request->arena, &report, effort);
  if (json)
    return json_object_of("report", shape_report(&report, true));
  Text text = report_document(request->arena, &report, (DocumentStyle){text_of(title), html, true});
  return json_object_of("text", json_string(text.bytes, text.length));
}
