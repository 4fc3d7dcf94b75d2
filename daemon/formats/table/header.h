// Finding a table's separator, header and layout. The arena owns the header's row.
#pragma once

#include "formats/table/sheet.h"

// How many filled rows are searched for the header.
enum { HEADER_MOST_ROWS = 200 };

typedef enum {
  HEADING_SOURCE,
  HEADING_INPUT,
  HEADING_OUTPUT,
  HEADING_TARGET,
  HEADING_INITIAL,
  HEADING_GUARD,
  HEADING_ENTRY,
  HEADING_EXIT,
  HEADING_NONE
} Heading;

// From the least convincing to the most. A grid is a table of states by inputs, and a list has a
// row for each transition.
typedef enum {
  LAYOUT_NONE,
  LAYOUT_GUESSED_GRID, // Nothing says that a column holds the states.
  LAYOUT_PARTIAL_LIST, // Columns are missing.
  LAYOUT_GRID,
  LAYOUT_LIST,
} TableLayout;

typedef struct {
  TableLayout layout;
  char separator;
  SheetRow row;
  size_t state_column; // Of a grid.
  bool is_convincing;  // The rows below it, too, are like those of a state machine.
} TableHeader;

TableHeader header_find(Arena *arena, Text text);
// The first row of a fresh sheet.
TableHeader header_of_markdown(Sheet sheet);
// For each Heading, the column of a list that holds it, or SIZE_MAX.
void header_find_columns(const SheetRow *header, size_t *columns);
// Whether the heading is one such as `Notes`.
bool heading_is_remarks(Text heading);
// The state that a grid's cell starts with, without an arrow before it.
Text move_target(Text move);
// The length of the arrow that starts the text, or 0.
size_t arrow_length(Text text);
// What a column of a list holds, by its heading.
Heading heading_of(Text heading);
// Whether a cell outside this column is like `target/output`.
bool row_has_move(const SheetRow *row, size_t column);
