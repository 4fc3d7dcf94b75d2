#include "server/snapshots/snapshot_json.h"

#include "protocol/json.h"
#include "syntax/characters.h"
#include "syntax/text.h"

cJSON *snapshot_range(Snapshot *snapshot, Span span) {
  return range_to_json(snapshot_positions(snapshot), span.start, span.end);
}

cJSON *snapshot_identify(const Snapshot *snapshot, cJSON *object) {
  json_set(object, "uri", cJSON_CreateString(snapshot->uri));
  json_set(object, "version", cJSON_CreateNumber((double)snapshot->version));
  return object;
}

// Empty if the text has none.
static Text final_line_end(Text text) {
  size_t start = text.length;
  start -= start > 0 && text.bytes[start - 1] == '\n';
  start -= start > 0 && text.bytes[start - 1] == '\r';
  return start < text.length ? text_slice(text, start, text.length) : text_of("");
}

// Without its line end.
static Span last_line(Text text) {
  uint32_t end = (uint32_t)(text.length - final_line_end(text).length);
  uint32_t start = end;
  while (start > 0 && !character_ends_line((unsigned char)text.bytes[start - 1]))
    start--;
  return (Span){start, end};
}

// One edit from `start` to the end of the text. It takes the place of the edits that reach there.
static Edit take_tail(Arena *arena, Text text, Edits *edits, uint32_t start) {
  size_t count = edits->count;
  while (edits->count && edits->items[edits->count - 1].span.end >= start) {
    Span span = edits->items[--edits->count].span;
    start = span.start < start ? span.start : start;
  }
  Edits taken = {0};
  for (size_t index = edits->count; index < count; index++) {
    Edit edit = edits->items[index];
    ARRAY_PUSH(arena, &taken, (Edit){{edit.span.start - start, edit.span.end - start}, edit.text});
  }
  return (Edit){{start, (uint32_t)text.length}, edits_apply(arena, text_from(text, start), &taken)};
}

// To Neovim, what follows the final line end is no line, and lines inserted there gain a blank one.
// So this gives the same text by inserting at the end of the last line. If that line is not ASCII
// it is replaced whole instead, so that the edit lands right in a client that miscounts columns.
static Edits within_last_line(Arena *arena, Text text, const Edits *edits) {
  Text line_end = final_line_end(text);
  if (!line_end.length || !edits->count || edits->items[edits->count - 1].span.start < text.length)
    return *edits;
  Span line = last_line(text);
  bool is_ascii = text_is_ascii(span_text(text, line));
  Edits moved = {ARENA_COPY(arena, edits->items, edits->count), edits->count, edits->count};
  Edit tail = take_tail(arena, text, &moved, is_ascii ? line.end : line.start);
  if (is_ascii && text_equal(final_line_end(tail.text), line_end)) {
    tail.span.end = line.end;
    tail.text.length -= line_end.length;
  }
  ARRAY_PUSH(arena, &moved, tail);
  return moved;
}

cJSON *snapshot_text_edits(Snapshot *snapshot, const Edits *edits) {
  Arena arena = {0};
  Edits moved = within_last_line(&arena, snapshot_text(snapshot), edits);
  cJSON *array = cJSON_CreateArray();
  for (size_t index = 0; index < moved.count; index++) {
    Edit edit = moved.items[index];
    cJSON *json = json_object_of("range", snapshot_range(snapshot, edit.span));
    json_set(json, "newText", json_string(edit.text.bytes, edit.text.length));
    cJSON_AddItemToArray(array, json);
  }
  arena_release(&arena);
  return array;
}

cJSON *snapshot_workspace_edit(Snapshot *snapshot, const Edits *edits, Capabilities client) {
  cJSON *list = snapshot_text_edits(snapshot, edits);
  if (!client.versioned_edits) {
    cJSON *changes = cJSON_CreateObject();
    cJSON_AddItemToObject(changes, snapshot->uri, list);
    return json_object_of("changes", changes);
  }
  cJSON *change = json_object_of("textDocument", snapshot_identify(snapshot, cJSON_CreateObject()));
  json_set(change, "edits", list);
  return json_object_of("documentChanges", json_array_of(change));
}
