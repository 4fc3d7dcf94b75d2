// The points that a text leaves open: its doubts and its uncertain lines. The source must be valid,
// and the arena owns the results.
#pragma once

#include "engine/engine.h"
#include "syntax/source.h"

// A doubt with several readings, or the lines that spell several alternatives between them.
typedef struct {
  uint32_t doubt;  // Its word, or NONE.
  Indices lines;   // Of the tree, ascending. There is at least one.
  Indices choices; // The doubt's, or one for each case that has just these lines.
} Point;

typedef ARRAY(Point) Points;

// In the order of the text.
Points points_find(Arena *arena, const Source *source);
// The point that has this choice, though it lists no other.
Point point_of_choice(Arena *arena, const Source *source, uint32_t choice);
// The comment at one of its lines, or else that above the paragraph of transitions. May be empty.
Text point_wording(Arena *arena, const Source *source, const Point *point);
// Whether none of its choices has two picks left. `usage` is that of usage_census.
bool point_is_settled(const Source *source, const Usage *usage, const Point *point);
