// Traces as CSV, with a row for each step. A column of names tells the traces apart, or else empty
// rows do.
#include <inttypes.h>
#include <string.h>

#include "formats/importer.h"
#include "formats/table/cell.h"
#include "formats/trace/readers.h"
#include "syntax/text.h"

enum { HELD_MOST_ROWS = 1000, NUMBER_MOST_DIGITS = 18 };

char trace_rows_separator(Text line) {
  Arena scratch = {0};
  const char *separator = RECORD_SEPARATORS "|";
  for (; *separator; separator++) {
    RecordReader reader = records_start(&scratch, *separator);
    Text rest = line;
    Record record;
    if ((records_next(&reader, &rest, &record) || records_finish(&reader, &record)) &&
        columns_find(&record, &(TraceColumns){0}))
      break;
  }
  arena_release(&scratch);
  return *separator;
}

static void fail(RowReader *reader, uint64_t line, const char *problem) {
  if (reader->problem.bytes.count)
    return;
  buffer_add_string(&reader->problem, problem);
  reader->line = line;
}

static void end_trace(RowReader *reader) {
  if (!reader->open)
    return;
  TraceEnd end = {reader->line, buffer_text(&reader->name),
                  reader->problem.bytes.count ? buffer_text(&reader->problem).bytes : NULL};
  reader->sink.end(reader->sink.context, &end);
  reader->open = false;
  reader->name.bytes.count = reader->problem.bytes.count = 0;
}

static void start_trace(RowReader *reader, Text name, uint64_t line) {
  end_trace(reader);
  reader->open = true;
  reader->last_step = 0;
  reader->line = line;
  if (name.length == 0)
    return;
  buffer_add(&reader->name, name);
  uint64_t hash = names_hash(name);
  uint64_t *slot = &reader->recent[hash % RECENT_TRACES];
  if (*slot == hash)
    fail(reader, line, "An earlier trace has this name. Keep the rows of a trace together.");
  *slot = hash;
}

// One more than the number in a cell such as `3`, `3.`, `3.0` or `Step 3`, or else 0.
static uint64_t number_in(Text cell) {
  size_t end = cell.length - (cell.length && cell.bytes[cell.length - 1] == '.');
  if (end > 2 && text_is(text_slice(cell, end - 2, end), ".0"))
    end -= 2;
  size_t start = end;
  uint64_t number = 0;
  for (uint64_t unit = 1; start > 0 && end - start < NUMBER_MOST_DIGITS; unit *= 10, start--) {
    char digit = cell.bytes[start - 1];
    if (digit < '0' || digit > '9')
      break;
    number += unit * (uint64_t)(digit - '0');
  }
  Text before = text_slice(cell, 0, start);
  bool is_number =
      before.length == 0 || text_is(before, "#") || cell_is_one_of(before, "step s row");
  return start < end && is_number ? number + 1 : 0;
}

static void note(const RowReader *reader, uint64_t line, ColumnRole role, const char *claim) {
  Arena scratch = {0};
  reader->sink.note(
      reader->sink.context, line,
      arena_format(&scratch, "%s %s", quoted_cell(&scratch, reader->header.cells[role]), claim));
  arena_release(&scratch);
}

static const char *check_order(Arena *arena, RowReader *reader, const TraceRow *row) {
  Text cell = row->cells[COLUMN_STEP];
  uint64_t number = number_in(cell);
  uint64_t last = reader->last_step;
  if (cell.length && !number && !reader->noted_words) {
    note(reader, row->line, COLUMN_STEP,
         "holds no whole number here, so the rows are read in their order.");
    reader->noted_words = true;
  }
  if (!number)
    return NULL;
  reader->last_step = number;
  bool is_named = reader->name.bytes.count > 0;
  if (number < last || (number == last && !is_named))
    return arena_format(arena,
                        "%s is out of order: %" PRIu64 " follows %" PRIu64 ". Sort the rows%s.",
                        quoted_cell(arena, reader->header.cells[COLUMN_STEP]), number - 1, last - 1,
                        is_named ? "" : ", or name each trace in a column `trace`");
  if (number > (last ? last + 1 : 2) && !reader->noted_gap) {
    note(reader, row->line, COLUMN_STEP,
         "skips a number. The rows are read as if no step were missing.");
    reader->noted_gap = true;
  }
  return NULL;
}

// Whether the row's `id` is a number above those before it.
static bool continues_numbering(RowReader *reader, const TraceRow *row) {
  uint64_t last = reader->last_row;
  reader->last_row = row->is_break ? 0 : number_in(row->cells[COLUMN_TRACE]);
  return row->is_break || reader->last_row > last;
}

static const char *read_step(Arena *arena, const TraceRow *row, TraceStep *step) {
  Text input = row->cells[COLUMN_INPUT];
  Text output = row->cells[COLUMN_OUTPUT];
  if (row->problem)
    return row->problem;
  if (input.length == 0)
    return "This row has no input.";
  if (output.length == 0)
    return "This row has no output. Write `-` for none, or `?` to leave it unjudged.";
  const char *flaw = cell_unescape(arena, input, &step->input);
  if (!flaw && !text_is(output, "?"))
    flaw = cell_unescape(arena, output, &step->output);
  return flaw ? arena_format(arena, "A name in this row %s.", flaw) : NULL;
}

static void take_row(RowReader *reader, const TraceRow *row) {
  bool is_misnumbered = reader->rows_are_numbered && !continues_numbering(reader, row);
  if (row->is_break) {
    if (reader->rows_are_numbered || reader->columns.of[COLUMN_TRACE] == SIZE_MAX)
      end_trace(reader);
    return;
  }
  Text name = reader->rows_are_numbered ? text_of("") : row->cells[COLUMN_TRACE];
  if (!reader->open || (name.length && !text_equal(name, buffer_text(&reader->name))))
    start_trace(reader, name, row->line);
  Arena scratch = {0};
  TraceStep step = {.line = row->line};
  const char *problem = read_step(&scratch, row, &step);
  if (!problem && is_misnumbered)
    problem = arena_format(
        &scratch, "%s has numbered the rows so far. If it names the traces, head it `trace`.",
        quoted_cell(&scratch, reader->header.cells[COLUMN_TRACE]));
  if (!problem)
    problem = check_order(&scratch, reader, row);
  if (problem)
    fail(reader, row->line, problem);
  else if (!reader->problem.bytes.count)
    reader->sink.step(reader->sink.context, &step);
  arena_release(&scratch);
}

static void release_rows(RowReader *reader, bool are_numbered) {
  reader->columns.may_number_rows = false;
  reader->rows_are_numbered = are_numbered;
  reader->last_row = 0;
  note(reader, reader->header.line, COLUMN_TRACE,
       are_numbered ? "is read as a row number, so only an empty row ends a trace. If it names the "
                      "traces, head it `trace`."
                    : "is read as the name of a trace, so each new value starts one.");
  for (size_t at = 0; at < reader->held.count; at++)
    take_row(reader, &reader->held.items[at]);
  reader->held.count = 0;
}

void trace_rows_settle(RowReader *reader) {
  if (reader->held.count)
    release_rows(reader, true);
}

void trace_rows_finish(RowReader *reader) {
  trace_rows_settle(reader);
  end_trace(reader);
}

static TraceRow row_of(const RowReader *reader, const Record *record) {
  size_t reach = record_reach(record);
  TraceRow row = {
      .line = record->line, .problem = record->problem, .is_break = !record->problem && reach == 0};
  for (ColumnRole role = 0; role < COLUMN_ROLES; role++)
    row.cells[role] = record_cell(record, reader->columns.of[role]);
  if (!row.problem && reach > reader->columns.count)
    row.problem = "This row has more cells than the header. Quote a name that holds the separator.";
  return row;
}

static TraceRow copy_row(Arena *arena, TraceRow row) {
  for (ColumnRole role = 0; role < COLUMN_ROLES; role++)
    row.cells[role].bytes = arena_string(arena, row.cells[role].bytes, row.cells[role].length);
  row.problem = row.problem ? arena_format(arena, "%s", row.problem) : NULL;
  return row;
}

static const char *read_header(RowReader *reader, const Record *record) {
  Arena *arena = reader->arena;
  const TraceColumns *columns = &reader->columns;
  if (columns->rival)
    return arena_format(
        arena, "The headings %s and %s mean the same. Keep one `trace`, `input` and `output`.",
        quoted_cell(arena, record_cell(record, columns->rivalled)),
        quoted_cell(arena, record_cell(record, columns->rival)));
  reader->header = copy_row(arena, row_of(reader, record));
  const char *explanation = columns_explain(arena, record, columns);
  if (explanation)
    reader->sink.note(reader->sink.context, record->line, explanation);
  return NULL;
}

const char *trace_rows_read(RowReader *reader, const Record *record) {
  if (!reader->headed) {
    reader->headed = columns_find(record, &reader->columns);
    return reader->headed ? read_header(reader, record) : NULL;
  }
  TraceRow row = row_of(reader, record);
  Text name = row.cells[COLUMN_TRACE];
  TraceColumns again;
  // Files that were joined repeat their header.
  if (name.length && text_equal(name, reader->header.cells[COLUMN_TRACE]) &&
      columns_find(record, &again)) {
    if (memcmp(again.of, reader->columns.of, sizeof again.of) != 0)
      return "This header has other columns than the first. Keep the tables in separate files.";
    row.is_break = true;
  }
  if (!reader->columns.may_number_rows) {
    take_row(reader, &row);
    return NULL;
  }
  ARRAY_PUSH(reader->arena, &reader->held, copy_row(reader->arena, row));
  bool are_numbered = continues_numbering(reader, &row);
  if (!are_numbered || reader->held.count == HELD_MOST_ROWS)
    release_rows(reader, are_numbered);
  return NULL;
}
