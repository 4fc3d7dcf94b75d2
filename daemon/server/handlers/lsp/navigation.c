// Finding and renaming the occurrences of a name.
#include "analysis/editing/rename.h"
#include "protocol/json.h"
#include "server/connection/params.h"
#include "server/handlers/lsp/handlers.h"
#include "server/snapshots/snapshot_json.h"

enum { HIGHLIGHT_READ = 2, HIGHLIGHT_WRITE = 3 };

static bool find(Request *request, Occurrences *found) {
  Cursor cursor;
  if (!params_cursor(request, &cursor))
    return false;
  *found = occurrences_under(request->arena, request->source, &cursor);
  return true;
}

// A new object with the occurrence's "range".
static cJSON *place_of(Request *request, const Occurrences *found, size_t index) {
  return json_object_of("range",
                        snapshot_range(request->job.snapshot, found->all.items[index].piece.span));
}

static cJSON *location_of(Request *request, const Occurrences *found, size_t index) {
  cJSON *location = place_of(request, found, index);
  json_set(location, "uri", cJSON_CreateString(request->job.snapshot->uri));
  return location;
}

// From the definition itself, it leads on to the declaration.
cJSON *handle_definition(Request *request) {
  Occurrences found;
  if (!find(request, &found) || found.all.count == 0)
    return NULL;
  return location_of(request, &found,
                     found.asked == found.definition ? found.declaration : found.definition);
}

cJSON *handle_declaration(Request *request) {
  Occurrences found;
  if (!find(request, &found) || found.all.count == 0)
    return NULL;
  return location_of(request, &found, found.declaration);
}

cJSON *handle_references(Request *request) {
  Occurrences found;
  if (!find(request, &found))
    return NULL;
  bool all = cJSON_IsTrue(json_get(request->params, "context.includeDeclaration"));
  cJSON *list = cJSON_CreateArray();
  for (size_t at = 0; at < found.all.count; at++)
    if (all || !found.all.items[at].declares)
      cJSON_AddItemToArray(list, location_of(request, &found, at));
  return list;
}

cJSON *handle_highlight(Request *request) {
  Occurrences found;
  if (!find(request, &found))
    return NULL;
  cJSON *list = cJSON_CreateArray();
  for (size_t at = 0; at < found.all.count; at++) {
    cJSON *highlight = place_of(request, &found, at);
    json_set(highlight, "kind",
             cJSON_CreateNumber(found.all.items[at].writes ? HIGHLIGHT_WRITE : HIGHLIGHT_READ));
    cJSON_AddItemToArray(list, highlight);
  }
  return list;
}

cJSON *handle_prepare_rename(Request *request) {
  Occurrences found;
  if (!find(request, &found))
    return NULL;
  const char *refusal = rename_check(request->arena, request->source, &found);
  if (refusal)
    return request_fail(request, RPC_REQUEST_FAILED, "%s", refusal);
  Text spelled = span_text(request->source->tree.text, found.all.items[found.asked].piece.span);
  cJSON *result = place_of(request, &found, found.asked);
  json_set(result, "placeholder", json_string(spelled.bytes, spelled.length));
  return result;
}

cJSON *handle_rename(Request *request) {
  Occurrences found;
  const cJSON *name = json_get(request->params, "newName");
  if (!cJSON_IsString(name))
    return request_fail(request, RPC_INVALID_PARAMS, "\"newName\" must be a string");
  if (!find(request, &found))
    return NULL;
  Bytes typed = json_bytes(name);
  Edits edits;
  const char *refusal = rename_edits(request->arena, request->source, &found,
                                     (Text){typed.data, typed.length}, &edits);
  bytes_release(&typed);
  if (refusal)
    return request_fail(request, RPC_REQUEST_FAILED, "%s", refusal);
  return snapshot_workspace_edit(request->job.snapshot, &edits, request->capabilities);
}
