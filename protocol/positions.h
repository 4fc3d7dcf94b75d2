// Converts between byte offsets and LSP positions. Lines end in \n, \r\n or \r. Whatever lies past
// the end of a line or of the text is clamped to it, and whatever lies inside a character or a
// line end moves back to its start. A byte that is not UTF-8 counts as one unit.
#pragma once

#include <cJSON.h>
#include <stdbool.h>
#include <stddef.h>

typedef enum { POSITIONS_UTF16, POSITIONS_UTF8 } PositionEncoding;

// Both count from 0.
typedef struct {
  size_t line, character;
} LspPosition;

typedef struct Landmark Landmark;

// An index that makes each conversion a binary search and a short walk, however long the line.
// It borrows the text and owns its landmarks. Threads may share it.
typedef struct {
  const char *text;
  size_t length;
  PositionEncoding encoding;
  Landmark *landmarks;
  size_t count;
} Positions;

Positions positions_index(const char *text, size_t length, PositionEncoding encoding);
// Moves to a text that is the same before `start`. It indexes no further than that, so following
// many edits in either order takes linear time in all.
void positions_follow_edit(Positions *positions, const char *text, size_t length, size_t start);
void positions_release(Positions *positions);

LspPosition position_at(const Positions *positions, size_t offset);
size_t position_offset(const Positions *positions, LspPosition position);

// A new LSP Position.
cJSON *position_to_json(const Positions *positions, size_t offset);
// False if the value is no LSP Position.
bool position_from_json(const Positions *positions, const cJSON *json, size_t *offset);

// A new LSP Range.
cJSON *range_to_json(const Positions *positions, size_t start, size_t end);
// False if the value is no LSP Range. The ends of a backward range are swapped.
bool range_from_json(const Positions *positions, const cJSON *range, size_t *start, size_t *end);
