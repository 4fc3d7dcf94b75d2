// The outline and the folds of a document.
#include "analysis/editing/outline.h"
#include "protocol/json.h"
#include "server/handlers/lsp/handlers.h"
#include "server/snapshots/snapshot_json.h"

// LSP's SymbolKind. Every client knows those up to 18.
static const int SYMBOL_KINDS[] = {
    [OUTLINE_DECLARATION] = 3, // Namespace
    [OUTLINE_STATE] = 5,       // Class
    [OUTLINE_TRANSITION] = 6,  // Method
    [OUTLINE_INITIAL] = 9,     // Constructor
    [OUTLINE_INPUT] = 12,      // Function
    [OUTLINE_OUTPUT] = 14,     // Constant
    [OUTLINE_ANSWER] = 17,     // Boolean
    [OUTLINE_TEST] = 18,       // Array
    [OUTLINE_DOUBT] = 10,      // Enum
    [OUTLINE_OPTION] = 7,      // Property
    [OUTLINE_VARIABLE] = 13,   // Variable
    [OUTLINE_GROUP] = 4,       // Package
};

static cJSON *add_symbol(cJSON *list, const OutlineEntry *entry) {
  cJSON *symbol = json_object_of("name", cJSON_CreateString(entry->name));
  json_set(symbol, "kind", cJSON_CreateNumber(SYMBOL_KINDS[entry->kind]));
  cJSON_AddItemToArray(list, symbol);
  return symbol;
}

static cJSON *nested_symbols(Request *request, const OutlineEntries *entries) {
  cJSON *list = cJSON_CreateArray();
  cJSON *children = NULL;
  for (size_t at = 0; at < entries->count; at++) {
    const OutlineEntry *entry = &entries->items[at];
    cJSON *symbol = add_symbol(entry->nested ? children : list, entry);
    if (entry->detail)
      json_set(symbol, "detail", cJSON_CreateString(entry->detail));
    json_set(symbol, "range", snapshot_range(request->job.snapshot, entry->span));
    json_set(symbol, "selectionRange", snapshot_range(request->job.snapshot, entry->focus));
    if (!entry->nested) {
      children = cJSON_CreateArray();
      json_set(symbol, "children", children);
    }
  }
  return list;
}

static cJSON *flat_symbols(Request *request, const OutlineEntries *entries) {
  cJSON *list = cJSON_CreateArray();
  const char *container = NULL;
  for (size_t at = 0; at < entries->count; at++) {
    const OutlineEntry *entry = &entries->items[at];
    cJSON *symbol = add_symbol(list, entry);
    cJSON *location = json_object_of("uri", cJSON_CreateString(request->job.snapshot->uri));
    json_set(location, "range", snapshot_range(request->job.snapshot, entry->span));
    json_set(symbol, "location", location);
    if (entry->nested)
      json_set(symbol, "containerName", cJSON_CreateString(container));
    else
      container = entry->name;
  }
  return list;
}

cJSON *handle_document_symbol(Request *request) {
  OutlineEntries entries = outline_entries(request->arena, &request->source->tree);
  return request->capabilities.hierarchical_symbols ? nested_symbols(request, &entries)
                                                    : flat_symbols(request, &entries);
}

cJSON *handle_folding_range(Request *request) {
  const Positions *positions = snapshot_positions(request->job.snapshot);
  OutlineFolds folds = outline_folds(request->arena, &request->source->tree);
  cJSON *list = cJSON_CreateArray();
  for (size_t at = 0; at < folds.count; at++) {
    size_t first = position_at(positions, folds.items[at].span.start).line;
    size_t last = position_at(positions, folds.items[at].span.end).line;
    if (first == last)
      continue;
    cJSON *range = json_object_of("startLine", cJSON_CreateNumber((double)first));
    json_set(range, "endLine", cJSON_CreateNumber((double)last));
    if (folds.items[at].comment)
      json_set(range, "kind", cJSON_CreateString("comment"));
    cJSON_AddItemToArray(list, range);
  }
  return list;
}
