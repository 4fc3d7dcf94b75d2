#include "shapes/report.h"

#include "shapes/shapes.h"

// A `?` can stand for very many alternatives.
enum { MOST_PICKS_LISTED = 64 };

static cJSON *shape_lines(Arena *arena, const Source *source, const Indices *lines, bool numbered) {
  cJSON *array = cJSON_CreateArray();
  for (size_t at = 0; at < lines->count; at++) {
    uint32_t number = source->tree.lines.items[lines->items[at]].number;
    cJSON *line = json_object_of("line", numbered ? cJSON_CreateNumber(number) : NULL);
    json_set(line, "text", cJSON_CreateString(report_line_text(arena, source, lines->items[at])));
    cJSON_AddItemToArray(array, line);
  }
  return array;
}

static cJSON *shape_picks(Arena *arena, const Source *source, const Indices *picks) {
  cJSON *array = cJSON_CreateArray();
  for (size_t at = 0; at < picks->count && at < MOST_PICKS_LISTED; at++)
    cJSON_AddItemToArray(array,
                         cJSON_CreateString(report_pick_text(arena, source, picks->items[at])));
  return array;
}

static cJSON *shape_indices(const Indices *indices) {
  cJSON *array = cJSON_CreateArray();
  for (size_t at = 0; at < indices->count; at++)
    cJSON_AddItemToArray(array, cJSON_CreateNumber(indices->items[at]));
  return array;
}

static cJSON *shape_entry(const Source *source, const ReportEntry *entry, bool numbered) {
  Arena arena = {0};
  uint32_t doubt = entry->point.doubt;
  Text wording = point_wording(&arena, source, &entry->point);
  cJSON *json = json_object_of(
      "doubt",
      doubt == NONE ? NULL : cJSON_CreateString(names_get(&source->spec.word_names, doubt)));
  json_set(json, "lines", shape_lines(&arena, source, &entry->point.lines, numbered));
  json_set(json, "wording", json_string(wording.bytes, wording.length));
  json_set(json, "outcome", cJSON_CreateString(point_status_name(entry->status)));
  json_set(json, "left", shape_picks(&arena, source, &entry->left));
  json_set(json, "leftCount", cJSON_CreateNumber((double)entry->left.count));
  json_set(json, "ruledOut", shape_picks(&arena, source, &entry->ruled_out));
  json_set(json, "ruledOutCount", cJSON_CreateNumber((double)entry->ruled_out.count));
  json_set(json, "answers", entry->explained ? shape_indices(&entry->answers) : NULL);
  json_set(json, "confirmed", shape_certainty(entry->confirmed));
  json_set(json, "restsOn", entry->rests_on == NONE ? NULL : cJSON_CreateNumber(entry->rests_on));
  json_set(json, "skips", shape_indices(&entry->skips));
  arena_release(&arena);
  return json;
}

void shape_add_matches(cJSON *json, const Names *paths) {
  if (names_count(paths) == 0)
    return;
  cJSON *matches = cJSON_CreateArray();
  for (uint32_t at = 0; at < names_count(paths); at++)
    cJSON_AddItemToArray(matches, cJSON_CreateString(names_get(paths, at)));
  json_set(json, "matches", matches);
}

cJSON *shape_report(const Report *report, bool numbered) {
  const Source *source = report->source;
  Arena arena = {0};
  cJSON *points = cJSON_CreateArray();
  for (size_t at = 0; at < report->entries.count; at++)
    cJSON_AddItemToArray(points, shape_entry(source, &report->entries.items[at], numbered));
  cJSON *json = shape_status(report->status, report->count);
  json_set(json, "confirmed", shape_certainty(report->confirmed));
  json_set(json, "points", points);
  json_set(json, "answers", shape_lines(&arena, source, &source->answer_lines, numbered));
  json_set(json, "skips", shape_lines(&arena, source, &source->skip_lines, numbered));
  shape_add_matches(json, &report->matches);
  arena_release(&arena);
  return json;
}
