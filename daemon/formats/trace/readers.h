// What traces.c asks of the reader of each format. Each is ready once its `sink` and any `arena`
// are set and the rest is zero. It borrows the texts that it is given only for the call.
#pragma once

#include "formats/trace/columns.h"
#include "formats/trace/traces.h"

typedef enum { AWAIT_TRACE, AWAIT_INPUT, AWAIT_SLASH, AWAIT_OUTPUT, AWAIT_MORE } Awaited;

typedef struct {
  TraceSink sink;
  Buffer input, problem; // Set their arena.
  Awaited awaited;
  uint64_t line, problem_line;
  uint64_t comma_line; // Of the latest token if that is a comma, or else 0.
  bool mid_line, in_comment, indented, had_keyword;
} ExpectReader;

// Reads the rest of a line or, unless `whole`, as much of it as is sure to be complete. Returns
// how many bytes it took.
size_t expect_lines_read(ExpectReader *reader, Text text, uint64_t line, bool whole);
// Ends a trace that waits for its next line.
void expect_lines_finish(ExpectReader *reader);

void json_line_read(TraceSink sink, Text text, uint64_t line);

enum { RECENT_TRACES = 4096 };

typedef struct {
  Text cells[COLUMN_ROLES];
  uint64_t line;
  const char *problem;
  bool is_break; // It is empty, or repeats the header.
} TraceRow;

typedef struct {
  TraceSink sink;
  Arena *arena;
  Buffer name, problem; // Set their arena.
  TraceColumns columns;
  TraceRow header;
  ARRAY(TraceRow) held; // Until it is known whether a column numbers the rows.
  bool headed, open;
  bool rows_are_numbered;
  bool noted_words, noted_gap; // In the column of steps.
  uint64_t line;
  uint64_t last_step, last_row;   // The latest numbers plus 1, or else 0.
  uint64_t recent[RECENT_TRACES]; // Hashes of names.
} RowReader;

// The separator with which this line is a header, or NUL.
char trace_rows_separator(Text line);
// Returns NULL, or why no more rows can be read.
const char *trace_rows_read(RowReader *reader, const Record *record);
// Passes on the rows that are held back.
void trace_rows_settle(RowReader *reader);
void trace_rows_finish(RowReader *reader);
