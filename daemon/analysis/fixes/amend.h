// The small edits that fixes are made of. The arena owns the edits and their texts.
#pragma once

#include <stdbool.h>

#include "analysis/edit.h"
#include "syntax/parts.h"
#include "syntax/source.h"

// Edits being gathered, in any order. None may overlap another. Set the first two fields.
typedef struct {
  Arena *arena;
  const Source *source;
  Edits edits;
} Amendment;

void amend_replace(Amendment *amendment, Span span, Text text);
// Adds a line, which is given without a line end.
void amend_add_after(Amendment *amendment, const Line *line, Text text);
// Puts a new statement in the place of the line's, or deletes it if that is empty. Comments stay.
void amend_restate(Amendment *amendment, const Line *line, Text statement);
// Writes out each `?` of the transitions' targets or outputs, so that a new name does not widen it.
// False if the text would pass its limit.
bool amend_pin(Amendment *amendment, Part part);
// Pins, and adds the name to the last declaration of its kind. False if it cannot.
bool amend_declare(Amendment *amendment, Part part, Text name);

// The edits in order. On a line that is not ASCII they take in the whole line, so that they land
// right even in a client that miscounts columns.
Edits amend_finish(Amendment *amendment);

// For each scope, the line after which a new transition from it belongs. That is never before the
// first transition, so the default initial state stays. The source must be valid.
const uint32_t *amend_anchors(Arena *arena, const Source *source);
