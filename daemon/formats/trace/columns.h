// What the headings of a table of traces mean.
#pragma once

#include "formats/table/records.h"

typedef enum { COLUMN_TRACE, COLUMN_STEP, COLUMN_INPUT, COLUMN_OUTPUT, COLUMN_ROLES } ColumnRole;

typedef struct {
  size_t of[COLUMN_ROLES]; // SIZE_MAX if there is none.
  size_t count;
  size_t rival, rivalled; // Two whose headings mean the same. The first is 0 if there are none.
  bool may_number_rows;   // The heading of the traces is one such as `id`.
} TraceColumns;

// Trimmed. It is empty if the record has no such column.
Text record_cell(const Record *record, size_t column);
// Past the last cell that is not empty.
size_t record_reach(const Record *record);

// False if the record is no header.
bool columns_find(const Record *record, TraceColumns *columns);
// Sentences on how the header is read, or NULL if no column is ignored.
const char *columns_explain(Arena *arena, const Record *header, const TraceColumns *columns);
// The cell in backquotes, safe to show.
const char *quoted_cell(Arena *arena, Text cell);
