// The layout with a row for each transition.
#include "formats/label/label.h"
#include "formats/table/cell.h"
#include "formats/table/reader.h"
#include "syntax/characters.h"
#include "syntax/text.h"

static bool is_read(const TableReader *table, size_t column) {
  for (Heading meaning = HEADING_SOURCE; meaning < HEADING_NONE; meaning++)
    if (table->columns[meaning] == column)
      return true;
  return false;
}

static bool check_repeats(TableReader *table) {
  Importer *importer = table->importer;
  const SheetRow *header = &table->header.row;
  for (size_t at = header->first; at < header->reach; at++) {
    SheetCell cell = header->cells[at];
    Heading meaning = heading_of(cell.text);
    if (meaning == HEADING_NONE || is_read(table, at) || table->columns[meaning] == SIZE_MAX)
      continue;
    importer_error(importer, cell.span,
                   "The headings %s and %s mean the same. Rename the one that is not to be read.",
                   importer_quote(importer, header->cells[table->columns[meaning]].text),
                   importer_quote(importer, cell.text));
    return false;
  }
  return true;
}

static bool find_columns(TableReader *table) {
  Importer *importer = table->importer;
  const SheetRow *header = &table->header.row;
  const size_t *columns = table->columns;
  header_find_columns(header, table->columns);
  if (columns[HEADING_SOURCE] == SIZE_MAX || columns[HEADING_TARGET] == SIZE_MAX) {
    importer_error(importer, header->span, "No column is headed %s. Add one, or rename one.",
                   columns[HEADING_SOURCE] == SIZE_MAX ? "`state`, `source` or `from`"
                                                       : "`next_state`, `target` or `to`");
    return false;
  }
  SheetCell events = row_cell(header, columns[HEADING_INPUT]);
  if (events.text.length > 0 && heading_of(events.text) != HEADING_INPUT)
    importer_note(importer, events.span, "The column %s is read as the inputs.",
                  importer_quote(importer, events.text));
  table->is_prose |= columns[HEADING_OUTPUT] == SIZE_MAX;
  return check_repeats(table);
}

static bool is_between_spaces(Text text, size_t at) {
  if (at == 0 || at + 1 == text.length)
    return false;
  size_t before = at - 1;
  size_t after = at + 1;
  while (before > 0 && (text.bytes[before] & 0xc0) == 0x80)
    before--;
  return character_is_space(utf8_next(text, &before)) &&
         character_is_space(utf8_next(text, &after));
}

// Protocols have outputs such as `SYN|ACK`, so only a bar between spaces parts alternatives.
static size_t find_spaced_bar(TableReader *table, SheetCell cell) {
  Text text = cell.text;
  for (size_t at = cell_find(text, "|"); at < text.length;) {
    Text after = text_from(text, at + 1);
    if (is_between_spaces(text, at))
      return at;
    if (!table->warned_of_bar)
      importer_warn(table->importer, cell.span,
                    "A `|` without spaces around it, as in %s, is read as part of a name. Add the "
                    "spaces for alternatives, or write `'a\\|b` for a name.",
                    importer_quote(table->importer, text));
    table->warned_of_bar = true;
    at += 1 + cell_find(after, "|");
  }
  return text.length;
}

static bool add_choices(TableReader *table, const SheetRow *row, Heading meaning) {
  SheetCell cell = row_cell(row, table->columns[meaning]);
  for (;;) {
    size_t bar = find_spaced_bar(table, cell);
    if (!table_add_alternative(table, cell_part(cell, 0, bar), meaning))
      return false;
    if (bar == cell.text.length)
      return true;
    cell = cell_after(cell, bar);
  }
}

// Whether the cell is left empty, as a condition or an action often is.
static bool says_nothing(Text text) {
  return cell_is_blank(text) || cell_is_one_of(text, "none na");
}

static bool read_input(TableReader *table, const SheetRow *row, FoundName *input) {
  Importer *importer = table->importer;
  SheetCell cell = row_cell(row, table->columns[HEADING_INPUT]);
  *input = (FoundName){.span = cell.span};
  if (table->columns[HEADING_INPUT] == SIZE_MAX ||
      (table->sheet.is_markdown && cell_is_blank(cell.text)))
    return true;
  if (!table_term(table, cell, HEADING_INPUT, input))
    return false;
  uint32_t known = names_count(&table->inputs);
  if (names_add(importer->arena, &table->inputs, input->text) == known &&
      cell.text.bytes[0] != '\'')
    label_warn_of_doubt(importer, *input, "input");
  return true;
}

static bool read_guard(TableReader *table, const SheetRow *row) {
  SheetCell cell = row_cell(row, table->columns[HEADING_GUARD]);
  table->guard = (FoundName){.span = cell.span};
  if (says_nothing(cell.text))
    return true;
  if (cell.text.bytes[0] == '[' && cell_find(cell.text, "]") == cell.text.length - 1)
    cell = cell_part(cell, 1, cell.text.length - 1);
  return cell.text.length == 0 || table_term(table, cell, HEADING_GUARD, &table->guard);
}

static bool read_outputs(TableReader *table, const SheetRow *row) {
  SheetCell cell = row_cell(row, table->columns[HEADING_OUTPUT]);
  bool may_be_empty = table->is_prose || table->columns[HEADING_GUARD] != SIZE_MAX;
  if (!may_be_empty || !says_nothing(cell.text))
    return add_choices(table, row, HEADING_OUTPUT);
  ARRAY_PUSH(table->importer->arena, &table->outputs, (FoundName){.span = cell.span});
  return true;
}

// As people write a terminal state.
static bool shows_no_move(const TableReader *table, const SheetRow *row) {
  return table->is_prose && says_nothing(row_cell(row, table->columns[HEADING_INPUT]).text) &&
         says_nothing(row_cell(row, table->columns[HEADING_TARGET]).text);
}

static void read_row(TableReader *table, const SheetRow *row) {
  FoundName source;
  FoundName input;
  table->targets.count = table->outputs.count = 0;
  if (row->reach == row->first + 1 && table->sheet.is_markdown)
    importer_note(table->importer, row->span, "%s is alone in its row, so it is left out.",
                  importer_quote(table->importer, row->cells[row->first].text));
  else if (row->reach == row->first + 1)
    importer_error(table->importer, row->span,
                   "%s is alone in its row. Fill in the transition with the header's separator, or "
                   "start a remark with `#`.",
                   importer_quote(table->importer, row->cells[row->first].text));
  else if (shows_no_move(table, row))
    importer_note(table->importer, row->span, "This row shows no transition, so it is left out.");
  else if (table_row_state(table, row, &source) && read_input(table, row, &input) &&
           read_guard(table, row) && read_outputs(table, row) &&
           add_choices(table, row, HEADING_TARGET))
    table_add_transitions(table, row->span, source, input);
}

// A Markdown table cannot merge cells, so people leave out a state that repeats.
static void repeat_state(TableReader *table, SheetRow *row, SheetCell *above) {
  size_t column = table->columns[HEADING_SOURCE];
  if (column >= row->count || row->reach == row->first + 1)
    return;
  if (row->cells[column].text.length > 0 || above->text.length == 0) {
    *above = row->cells[column];
    return;
  }
  SheetCell *cells = ARENA_COPY(table->importer->arena, row->cells, row->count);
  cells[column].text = above->text;
  row->cells = cells;
  importer_note(table->importer, row->span, "This row names no state, so it is %s, as above.",
                importer_quote(table->importer, above->text));
}

void table_read_list(TableReader *table) {
  if (!find_columns(table))
    return;
  const SheetRow *header = &table->header.row;
  bool *noted = ARENA_NEW(table->importer->arena, bool, header->count);
  SheetCell above = {0};
  SheetRow row;
  while (table_next_row(table, &row)) {
    for (size_t at = row.first; at < row.reach; at++) {
      if (noted[at] || row.cells[at].text.length == 0)
        continue;
      noted[at] = true;
      if (!is_read(table, at))
        table_leave_out_column(table, header->cells[at]);
    }
    if (table->sheet.is_markdown)
      repeat_state(table, &row, &above);
    read_row(table, &row);
  }
}
