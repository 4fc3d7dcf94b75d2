// The rows of a CSV, TSV or Markdown table, without the empty ones, and with each cell trimmed.
#pragma once

#include "formats/table/records.h"
#include "syntax/span.h"

typedef struct {
  Text text;
  Span span;
} SheetCell;

// It borrows from the sheet, until the next row is read.
typedef struct {
  const SheetCell *cells;
  size_t count;
  size_t first, reach; // The first filled cell, and one past the last.
  Span span;
  const char *problem; // NULL, or why the cells cannot be trusted. Then `span` starts at the fault.
} SheetRow;

// It borrows the text, and the arena owns the rest.
typedef struct {
  Text whole, rest;
  bool is_markdown;
  RecordReader reader;
  ARRAY(SheetCell) cells;
} Sheet;

// A copy of a sheet from which no row was read yet reads the rows on its own.
Sheet sheet_open(Arena *arena, Text text, char separator);
// The table from `start` to the end of the text.
Sheet sheet_open_markdown(Arena *arena, Text text, size_t start);
bool sheet_next(Sheet *sheet, SheetRow *row);

// Past the row's end, an empty cell.
SheetCell row_cell(const SheetRow *row, size_t column);
// A copy that the arena owns.
SheetRow row_copy(Arena *arena, const SheetRow *row);
bool row_equal(const SheetRow *left, const SheetRow *right);
// A trimmed part of the cell. It keeps the place of the whole.
SheetCell cell_part(SheetCell cell, size_t start, size_t end);
// What follows this byte. It is not trimmed, so that taking a long cell apart stays linear.
SheetCell cell_after(SheetCell cell, size_t at);
