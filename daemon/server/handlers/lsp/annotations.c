// What an editor shows beside the text: hovers, code lenses and inlay hints.
#include "analysis/editing/hints.h"
#include "analysis/editing/lenses.h"
#include "analysis/hover/hover.h"
#include "protocol/json.h"
#include "server/connection/params.h"
#include "server/handlers/lsp/handlers.h"
#include "server/snapshots/snapshot_json.h"

cJSON *handle_hover(Request *request) {
  Cursor cursor;
  if (!params_cursor(request, &cursor))
    return NULL;
  bool markdown = request->capabilities.markdown_hover;
  Hover hover =
      hover_at(request->arena, request->source, &cursor, snapshot_published(request->job.snapshot),
               job_effort(&request->job), markdown);
  if (hover.text.length == 0)
    return NULL;
  cJSON *contents = json_object_of("kind", cJSON_CreateString(markdown ? "markdown" : "plaintext"));
  json_set(contents, "value", json_string(hover.text.bytes, hover.text.length));
  cJSON *result = json_object_of("contents", contents);
  json_set(result, "range", snapshot_range(request->job.snapshot, hover.span));
  return result;
}

static cJSON *lens_command(Snapshot *snapshot, const Lens *lens) {
  if (lens->kind == LENS_STATUS)
    return command_none(lens->title);
  size_t line = position_at(snapshot_positions(snapshot), lens->offset).line;
  return command_ask(lens->title, snapshot, lens->kind == LENS_ANSWER ? (uint32_t)line : NONE);
}

cJSON *handle_code_lens(Request *request) {
  Lenses lenses = lenses_of(request->arena, request->source, request_analysis(request));
  cJSON *list = cJSON_CreateArray();
  for (size_t index = 0; index < lenses.count; index++) {
    const Lens *lens = &lenses.items[index];
    if (lens->kind != LENS_STATUS && !capabilities_allow_interview(request->capabilities))
      continue;
    cJSON *json = json_object_of(
        "range", snapshot_range(request->job.snapshot, (Span){lens->offset, lens->offset}));
    json_set(json, "command", lens_command(request->job.snapshot, lens));
    cJSON_AddItemToArray(list, json);
  }
  return list;
}

cJSON *handle_inlay_hint(Request *request) {
  Span span;
  if (!params_span(request, &span))
    return NULL;
  cJSON *list = cJSON_CreateArray();
  if (request->job.settings.hides_hints)
    return list;
  Hints hints = hints_in(request->arena, request->source, request_analysis(request), span,
                         job_effort(&request->job));
  for (size_t index = 0; index < hints.count; index++) {
    const Hint *hint = &hints.items[index];
    cJSON *json = json_object_of(
        "position", position_to_json(snapshot_positions(request->job.snapshot), hint->offset));
    json_set(json, "label", cJSON_CreateString(hint->label));
    json_set(json, "tooltip", cJSON_CreateString(hint->meaning));
    json_set(json, "paddingLeft", cJSON_CreateTrue());
    cJSON_AddItemToArray(list, json);
  }
  return list;
}
