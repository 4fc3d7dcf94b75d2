// Formatting a document, or a range of it.
#include "analysis/editing/layout.h"
#include "protocol/json.h"
#include "server/connection/params.h"
#include "server/handlers/lsp/handlers.h"
#include "server/snapshots/snapshot_json.h"

// The client's options, such as its tab size, play no part: a file has one layout in all editors.
static cJSON *format_within(Request *request, Span span) {
  Edits edits;
  const char *refusal = layout_edits(request->arena, &request->source->tree, &edits);
  if (refusal)
    return request_fail(request, RPC_REQUEST_FAILED, "%s", refusal);
  size_t kept = 0;
  for (size_t at = 0; at < edits.count; at++)
    if (edits.items[at].span.start < span.end && edits.items[at].span.end > span.start)
      edits.items[kept++] = edits.items[at];
  edits.count = kept;
  return snapshot_text_edits(request->job.snapshot, &edits);
}

cJSON *handle_formatting(Request *request) {
  return format_within(request, (Span){0, UINT32_MAX});
}

cJSON *handle_range_formatting(Request *request) {
  Span span;
  if (!params_span(request, &span))
    return NULL;
  span.end += span.start == span.end; // An empty range stands for its line.
  return format_within(request, span);
}
