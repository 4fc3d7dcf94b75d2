// A drawing as DOT, for Graphviz to lay out. The arena owns the results.
#pragma once

#include "analysis/diagram/drawing.h"

// The ids of the elements in the text. The scope NONE is the point where initial arrows start.
const char *drawing_box_id(Arena *arena, uint32_t scope);
// The frame around a group's own box and its members.
const char *drawing_frame_id(Arena *arena, uint32_t group);
// A loop has the id of its scope, in whose box its rows stand.
const char *drawing_arrow_id(Arena *arena, const Arrow *arrow);

Text drawing_dot(Arena *arena, const Drawing *drawing);
