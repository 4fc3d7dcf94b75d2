#include "protocol/positions.h"

#include <stdint.h>
#include <stdlib.h>

#include "base/utf8.h"
#include "protocol/json.h"

// Bytes from one landmark to the next.
enum { STRIDE = 128 };

struct Landmark {
  size_t offset;
  LspPosition position;
};

// Moves past one character or line end.
static inline Landmark advance(const Positions *positions, Landmark from) {
  const char *at = positions->text + from.offset;
  size_t left = positions->length - from.offset;
  if (*at == '\n' || *at == '\r') {
    size_t size = *at == '\r' && left > 1 && at[1] == '\n' ? 2 : 1;
    return (Landmark){from.offset + size, {from.position.line + 1, 0}};
  }
  size_t size = (unsigned char)*at < 0x80;
  if (size == 0)
    utf8_next((Text){at, left}, &size);
  from.offset += size;
  from.position.character += positions->encoding == POSITIONS_UTF8 ? size : 1U + (size == 4);
  return from;
}

// Adds landmarks after the last one, as far as the offset.
static void index_up_to(Positions *positions, size_t offset) {
  for (Landmark at = positions->landmarks[positions->count - 1]; at.offset < offset;) {
    at = advance(positions, at);
    if (at.offset >= positions->count * STRIDE)
      positions->landmarks[positions->count++] = at;
  }
}

Positions positions_index(const char *text, size_t length, PositionEncoding encoding) {
  Positions positions = {.text = text, .length = length, .encoding = encoding, .count = 1};
  positions.landmarks = memory_checked(calloc(length / STRIDE + 1, sizeof(Landmark)));
  index_up_to(&positions, length);
  return positions;
}

void positions_follow_edit(Positions *positions, const char *text, size_t length, size_t start) {
  // An edit can complete a character or a line end that began just before it.
  while (positions->count > 1 && positions->landmarks[positions->count - 1].offset + 4 > start)
    positions->count--;
  positions->text = text;
  positions->length = length;
  positions->landmarks =
      memory_checked(realloc(positions->landmarks, (length / STRIDE + 1) * sizeof(Landmark)));
  index_up_to(positions, start);
}

void positions_release(Positions *positions) {
  free(positions->landmarks);
  *positions = (Positions){0};
}

static bool is_past(Landmark place, Landmark bound) {
  if (place.offset > bound.offset || place.position.line > bound.position.line)
    return true;
  return place.position.line == bound.position.line &&
         place.position.character > bound.position.character;
}

// The last place that is past neither the bound's offset nor its position.
static Landmark seek(const Positions *positions, Landmark bound) {
  size_t low = 0;
  for (size_t high = positions->count; high - low > 1;) {
    size_t middle = low + (high - low) / 2;
    if (is_past(positions->landmarks[middle], bound))
      high = middle;
    else
      low = middle;
  }
  Landmark at = positions->landmarks[low];
  while (at.offset < positions->length) {
    Landmark next = advance(positions, at);
    if (is_past(next, bound))
      break;
    at = next;
  }
  return at;
}

LspPosition position_at(const Positions *positions, size_t offset) {
  return seek(positions, (Landmark){offset, {SIZE_MAX, SIZE_MAX}}).position;
}

size_t position_offset(const Positions *positions, LspPosition position) {
  return seek(positions, (Landmark){SIZE_MAX, position}).offset;
}

cJSON *position_to_json(const Positions *positions, size_t offset) {
  LspPosition position = position_at(positions, offset);
  cJSON *json = json_object_of("line", cJSON_CreateNumber((double)position.line));
  json_set(json, "character", cJSON_CreateNumber((double)position.character));
  return json;
}

cJSON *range_to_json(const Positions *positions, size_t start, size_t end) {
  cJSON *range = json_object_of("start", position_to_json(positions, start));
  json_set(range, "end", position_to_json(positions, end));
  return range;
}

bool position_from_json(const Positions *positions, const cJSON *json, size_t *offset) {
  int64_t line = 0;
  int64_t character = 0;
  if (!json_integer(json_get(json, "line"), 0, JSON_LARGEST_INTEGER, &line) ||
      !json_integer(json_get(json, "character"), 0, JSON_LARGEST_INTEGER, &character))
    return false;
  *offset = position_offset(positions, (LspPosition){(size_t)line, (size_t)character});
  return true;
}

bool range_from_json(const Positions *positions, const cJSON *range, size_t *start, size_t *end) {
  size_t first = 0;
  size_t second = 0;
  if (!position_from_json(positions, json_get(range, "start"), &first) ||
      !position_from_json(positions, json_get(range, "end"), &second))
    return false;
  *start = first < second ? first : second;
  *end = first < second ? second : first;
  return true;
}
