#include "formats/table/sheet.h"

#include "formats/importer.h"
#include "formats/table/markdown.h"
#include "syntax/text.h"

Sheet sheet_open(Arena *arena, Text text, char separator) {
  return (Sheet){.whole = text, .rest = text, .reader = {.arena = arena, .separator = separator}};
}

Sheet sheet_open_markdown(Arena *arena, Text text, size_t start) {
  Sheet sheet = sheet_open(arena, text, '|');
  sheet.rest = text_from(text, start);
  sheet.is_markdown = true;
  return sheet;
}

static void add_cell(Sheet *sheet, SheetRow *row, SheetCell cell) {
  ARRAY_PUSH(sheet->reader.arena, &sheet->cells, cell);
  row->cells = sheet->cells.items;
  row->count = sheet->cells.count;
  if (cell.text.length == 0)
    return;
  row->first = row->reach ? row->first : row->count - 1;
  row->reach = row->count;
}

static Span span_in(const Sheet *sheet, Text part) {
  uint32_t start = (uint32_t)(part.bytes - sheet->whole.bytes);
  return (Span){start, start + (uint32_t)part.length};
}

static bool next_markdown_row(Sheet *sheet, SheetRow *row) {
  for (Text line; markdown_next_line(&sheet->rest, &line);) {
    *row = (SheetRow){.span = span_in(sheet, line)};
    sheet->cells.count = 0;
    Text cell;
    for (Text rest = markdown_row(line); markdown_next_cell(&rest, &cell);)
      add_cell(sheet, row,
               (SheetCell){markdown_plain(sheet->reader.arena, cell), span_in(sheet, cell)});
    if (row->reach > 0 && !markdown_is_rule(line))
      return true;
  }
  return false;
}

static SheetRow row_of(Sheet *sheet, const Record *record) {
  SheetRow row = {.problem = record->problem};
  sheet->cells.count = 0;
  for (size_t at = 0; at < record->count; at++) {
    Field field = record->fields[at];
    add_cell(sheet, &row,
             (SheetCell){text_trimmed(field.text), {(uint32_t)field.start, (uint32_t)field.end}});
  }
  row.span =
      (Span){(uint32_t)record->fields[0].start, (uint32_t)record->fields[record->count - 1].end};
  if (record->problem)
    row.span = (Span){(uint32_t)record->problem_start, (uint32_t)record->problem_start};
  return row;
}

bool sheet_next(Sheet *sheet, SheetRow *row) {
  if (sheet->is_markdown)
    return next_markdown_row(sheet, row);
  if (sheet->reader.line == 0)
    sheet->reader = records_start(sheet->reader.arena, sheet->reader.separator);
  Record record;
  while (records_next(&sheet->reader, &sheet->rest, &record) ||
         records_finish(&sheet->reader, &record)) {
    if (record.line == 1 && records_declared_separator(sheet->whole))
      continue;
    *row = row_of(sheet, &record);
    if (row->reach > 0 || row->problem)
      return true;
  }
  return false;
}

SheetCell row_cell(const SheetRow *row, size_t column) {
  if (column < row->count)
    return row->cells[column];
  return (SheetCell){text_of(""), {row->span.end, row->span.end}};
}

SheetRow row_copy(Arena *arena, const SheetRow *row) {
  SheetCell *cells = ARENA_COPY(arena, row->cells, row->count);
  for (size_t at = 0; at < row->count; at++)
    cells[at].text.bytes = arena_string(arena, cells[at].text.bytes, cells[at].text.length);
  SheetRow copy = *row;
  copy.cells = cells;
  return copy;
}

bool row_equal(const SheetRow *left, const SheetRow *right) {
  bool equal = left->reach == right->reach;
  for (size_t at = 0; equal && at < left->reach; at++)
    equal = text_equal(left->cells[at].text, right->cells[at].text);
  return equal;
}

SheetCell cell_part(SheetCell cell, size_t start, size_t end) {
  return (SheetCell){text_trimmed(text_slice(cell.text, start, end)), cell.span};
}

SheetCell cell_after(SheetCell cell, size_t at) {
  return (SheetCell){text_from(cell.text, at + 1), cell.span};
}
