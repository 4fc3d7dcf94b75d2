// Completion.
#include "analysis/editing/completion.h"
#include "protocol/json.h"
#include "server/connection/params.h"
#include "server/handlers/lsp/handlers.h"
#include "server/snapshots/snapshot_json.h"

static cJSON *completion_item(Request *request, const Completion *completion, size_t index) {
  // LSP's Class, Event, EnumMember, Variable, Operator, Keyword and Snippet.
  static const int KINDS[] = {
      [OFFER_STATE] = 7, [OFFER_INPUT] = 23,   [OFFER_OUTPUT] = 20, [OFFER_WORD] = 6,
      [OFFER_ANY] = 24,  [OFFER_KEYWORD] = 14, [OFFER_SNIPPET] = 15};
  enum { FORMAT_SNIPPET = 2 };
  const CompletionOffer *offer = &completion->offers.items[index];
  cJSON *edit = json_object_of("range", snapshot_range(request->job.snapshot, completion->span));
  json_set(edit, "newText", cJSON_CreateString(offer->text));
  cJSON *item = json_object_of("label", cJSON_CreateString(offer->label));
  json_set(item, "kind", cJSON_CreateNumber(KINDS[offer->kind]));
  json_set(item, "detail", cJSON_CreateString(offer->detail));
  json_set(item, "filterText", cJSON_CreateString(offer->filter));
  json_set(item, "sortText", cJSON_CreateString(arena_format(request->arena, "%03zu", index)));
  json_set(item, "textEdit", edit);
  if (offer->kind == OFFER_SNIPPET)
    json_set(item, "insertTextFormat", cJSON_CreateNumber(FORMAT_SNIPPET));
  return item;
}

cJSON *handle_completion(Request *request) {
  Cursor cursor;
  if (!params_cursor(request, &cursor))
    return NULL;
  Completion completion =
      completion_at(request->arena, request->source, &cursor, &request->job.watch);
  cJSON *items = cJSON_CreateArray();
  for (size_t index = 0; index < completion.offers.count; index++)
    if (completion.offers.items[index].kind != OFFER_SNIPPET || request->capabilities.snippets)
      cJSON_AddItemToArray(items, completion_item(request, &completion, index));
  cJSON *list = json_object_of("isIncomplete", cJSON_CreateBool(completion.partial));
  json_set(list, "items", items);
  return list;
}
