// The four lists of a transition line, with each `?` written out. For cases.c alone.
#pragma once

#include "syntax/parts.h"
#include "syntax/specification.h"

typedef struct {
  uint32_t token;
  uint32_t number; // A scope, a target, an input or an output.
  // Of an output: equal for two just if they are written alike, with their values and assignments.
  uint32_t form;
} ListItem;

typedef ARRAY(ListItem) ListItems;

// Set the first two fields and zero the rest. The arena owns the tables.
typedef struct {
  Arena *arena;
  const Specification *spec;
  ListItems parts[PART_COUNT]; // A line without an output has `-`.
  Names forms;
  Indices spelling; // Working room.
} Lists;

// How many combinations the line has. It is a double because it may pass any integer type.
double lists_measure(Arena *arena, const Specification *spec, const Line *line,
                     Diagnostics *diagnostics);
// Only the sources and the inputs.
void lists_gather_cells(Lists *lists, const Line *line);
void lists_gather(Lists *lists, const Line *line);
