#include "analysis/points.h"

#include <stdlib.h>

#include "analysis/usage.h"

// A comment that is further above a line says little about it.
enum { HEADING_MOST_LINES_ABOVE = 24 };

Point point_of_choice(Arena *arena, const Source *source, uint32_t choice) {
  const Specification *spec = &source->spec;
  Point point = {.doubt = NONE, .choices = {ARENA_COPY(arena, &choice, 1), 1, 1}};
  if (choice < spec->cases.count) {
    point.lines = spec->cases.items[choice].lines;
  } else {
    point.doubt = spec->doubts.items[choice - spec->cases.count];
    ARRAY_PUSH(arena, &point.lines, spec->words.items[point.doubt].line);
  }
  return point;
}

static int by_lines(const void *left, const void *right) {
  return indices_compare(&((const Point *)left)->lines, &((const Point *)right)->lines);
}

Points points_find(Arena *arena, const Source *source) {
  const ChoiceTable *choices = &source->named.model.machine.choices;
  Arena scratch = {0};
  Names seen = {0};
  Points points = {0};
  for (uint32_t choice = 0; choice < choices->count; choice++) {
    if (choice_degree(choices, choice) < 2)
      continue;
    Point point = point_of_choice(arena, source, choice);
    uint32_t number = names_add(&scratch, &seen, text_of_indices(&point.lines));
    if (number < points.count)
      ARRAY_PUSH(arena, &points.items[number].choices, choice);
    else
      ARRAY_PUSH(arena, &points, point);
  }
  arena_release(&scratch);
  if (points.count)
    qsort(points.items, points.count, sizeof *points.items, by_lines);
  return points;
}

static bool follows(const Line *lines, size_t line, LineKind kind) {
  return line > 0 && lines[line - 1].kind == kind &&
         lines[line - 1].whole.end == lines[line].whole.start;
}

// A comment amid transitions may be about the next one only, so it is no heading.
static Text heading_above(Arena *arena, const Tree *tree, size_t line) {
  const Line *lines = tree->lines.items;
  size_t top = line;
  while (line - top < HEADING_MOST_LINES_ABOVE && follows(lines, top, LINE_TRANSITION))
    top--;
  size_t first = top;
  while (follows(lines, first, LINE_COMMENT))
    first--;
  Buffer heading = {.arena = arena};
  if (follows(lines, first, LINE_TRANSITION))
    return buffer_text(&heading);
  for (; first < top; first++) {
    // A bare `#` has no wording of its own, and would repeat that of the lines above.
    Tree alone = *tree;
    alone.lines.items += first;
    Text words = tree_wording(arena, &alone, 0);
    buffer_add_string(&heading, heading.bytes.count && words.length ? " " : "");
    buffer_add(&heading, words);
  }
  return buffer_text(&heading);
}

Text point_wording(Arena *arena, const Source *source, const Point *point) {
  Text wording = text_of("");
  for (size_t at = 0; at < point->lines.count && !wording.length; at++)
    wording = tree_wording(arena, &source->tree, point->lines.items[at]);
  return wording.length || point->doubt != NONE
             ? wording
             : heading_above(arena, &source->tree, point->lines.items[0]);
}

bool point_is_settled(const Source *source, const Usage *usage, const Point *point) {
  for (size_t at = 0; at < point->choices.count; at++)
    if (usage_count_left(source, usage, point->choices.items[at]) > 1)
      return false;
  return true;
}
