// The layout with a row for each state, a column for each input, and `target/output` or a target
// in the cells.
#include <string.h>

#include "formats/table/cell.h"
#include "formats/table/reader.h"
#include "syntax/text.h"

#define MOVE_SEPARATORS "|,;\r\n"

typedef enum { COLUMN_SKIPPED, COLUMN_UNHEADED, COLUMN_REMARKS, COLUMN_INPUT } ColumnKind;

typedef struct {
  ColumnKind kind;
  FoundName input;
  bool has_moves, has_targets, is_noted;
} Column;

typedef struct {
  TableReader *table;
  Importer *importer;
  Column *columns;
  bool has_outputs;
  Names headings, row_heads, states, target_names;
  FoundNames targets; // The first use of each name.
  FoundNames loners;  // What stands alone in a row: a state without transitions, or a caption.
} Grid;

static bool has_slash(Text text) {
  return cell_find(text, "/") < text.length;
}

static bool is_unknown(Text text) {
  return text_is(text, "?") || text_is(text, "*");
}

// Some columns show only by their cells whether they are inputs.
static void survey_columns(Grid *grid) {
  const TableHeader *header = &grid->table->header;
  SheetRow row;
  for (Sheet sheet = grid->table->fresh; sheet_next(&sheet, &row);)
    if (row.span.start > header->row.span.start)
      names_add(grid->importer->arena, &grid->row_heads,
                move_target(row_cell(&row, header->state_column).text));
  for (Sheet sheet = grid->table->fresh; sheet_next(&sheet, &row);) {
    for (size_t at = 0; at < header->row.count && at < row.reach; at++) {
      Text text = row.cells[at].text;
      if (row.span.start <= header->row.span.start || text.length == 0)
        continue;
      grid->columns[at].has_moves |= has_slash(text) || is_unknown(text);
      grid->has_outputs |= has_slash(text) && !table_says_never(text) &&
                           !heading_is_remarks(header->row.cells[at].text);
      grid->columns[at].has_targets |= names_find(&grid->row_heads, text) != NONE;
    }
  }
}

// The output of a state, as in a Moore machine, is seen on entering it.
static Heading action_of(const Grid *grid, size_t at) {
  Heading meaning = heading_of(grid->table->header.row.cells[at].text);
  meaning = meaning == HEADING_OUTPUT ? HEADING_ENTRY : meaning;
  bool is_action = (meaning == HEADING_ENTRY || meaning == HEADING_EXIT) &&
                   grid->table->columns[meaning] == SIZE_MAX && !grid->columns[at].has_moves &&
                   !grid->columns[at].has_targets;
  return is_action ? meaning : HEADING_NONE;
}

static void read_heading(Grid *grid, size_t at) {
  TableReader *table = grid->table;
  SheetCell cell = table->header.row.cells[at];
  Column *column = &grid->columns[at];
  bool escaped = cell.text.length > 0 && cell.text.bytes[0] == '\'';
  // Left of the states stand row numbers and the like, unless a cell there shows an input.
  bool may_be_input = at > table->header.state_column || column->has_moves;
  column->kind = COLUMN_SKIPPED;
  if (!escaped && cell_is_one_of(cell.text, "initial initialstate isinitial")) {
    table->columns[HEADING_INITIAL] = at;
  } else if (!escaped && action_of(grid, at) != HEADING_NONE) {
    table->columns[action_of(grid, at)] = at;
  } else if (cell.text.length == 0) {
    column->kind = COLUMN_UNHEADED;
  } else if (!may_be_input || (!escaped && heading_is_remarks(cell.text))) {
    column->kind = COLUMN_REMARKS;
  } else if (table_term(table, cell, HEADING_INPUT, &column->input)) {
    column->kind = COLUMN_INPUT;
    uint32_t known = names_count(&grid->headings);
    if (names_add(grid->importer->arena, &grid->headings, column->input.text) < known)
      importer_warn(grid->importer, cell.span,
                    "Two columns are headed %s, and are read as alternatives. Rename one if it is "
                    "another input.",
                    importer_quote(grid->importer, cell.text));
    ARRAY_PUSH(grid->importer->arena, &grid->importer->chart.inputs, column->input);
  }
}

static bool add_choices(Grid *grid, SheetCell cell, Heading meaning) {
  for (;;) {
    size_t bar = cell_find(cell.text, "|");
    if (!table_add_alternative(grid->table, cell_part(cell, 0, bar), meaning))
      return false;
    if (bar == cell.text.length)
      return true;
    cell = cell_after(cell, bar);
  }
}

// Such as `2-Jan`, `2024-01-02` or `1/2/2024`, which a spreadsheet makes of a typed `1/2`.
static bool is_like_date(Text text) {
  size_t digits = 0;
  size_t marks = 0;
  for (size_t at = 0; at < text.length; at++) {
    digits += text.bytes[at] >= '0' && text.bytes[at] <= '9';
    marks += text.bytes[at] == '/' || text.bytes[at] == '-' || text.bytes[at] == '.';
  }
  if (!has_slash(text))
    return digits > 0 && marks > 0;
  size_t slash = cell_find(text, "/");
  return digits + marks == text.length && has_slash(text_from(text, slash + 1));
}

// Where the first `targets/outputs` of a cell ends: at a line break, or else at the only separator
// before the next slash. SIZE_MAX if there is no telling.
static size_t find_move_end(Text text) {
  size_t start = cell_find(text, "/\r\n") + 1;
  if (start > text.length || text.bytes[start - 1] != '/')
    return start - 1;
  Text after = text_from(text, start);
  Text between = text_slice(after, 0, cell_find(after, "/\r\n"));
  if (between.length == after.length || after.bytes[between.length] != '/')
    return start + between.length;
  size_t end = cell_find(between, MOVE_SEPARATORS);
  if (end == between.length)
    return SIZE_MAX;
  Text rest = text_from(between, end + 1);
  return cell_find(rest, MOVE_SEPARATORS) == rest.length ? start + end : SIZE_MAX;
}

static void remember_targets(Grid *grid) {
  Arena *arena = grid->importer->arena;
  for (size_t at = 0; at < grid->table->targets.count; at++) {
    FoundName target = grid->table->targets.items[at];
    if (!target.unknown &&
        names_add(arena, &grid->target_names, target.text) == grid->targets.count)
      ARRAY_PUSH(arena, &grid->targets, target);
  }
}

static bool is_like_list(Text text) {
  for (size_t at = 0; at + strlen(" or ") < text.length; at++)
    if (memcmp(text.bytes + at, " or ", strlen(" or ")) == 0)
      return true;
  return cell_find(text, ",;") < cell_find(text, "([{'");
}

// `N/A` is no move, unless a state is named `N`.
static bool is_one_word(const Grid *grid, Text move) {
  return table_says_never(move) && names_find(&grid->row_heads, move_target(move)) == NONE;
}

static bool read_move(Grid *grid, SheetCell move, FoundName source, FoundName input) {
  TableReader *table = grid->table;
  if (table->sheet.is_markdown)
    move = cell_part(move, arrow_length(move.text), move.text.length);
  size_t slash = is_one_word(grid, move.text) ? move.text.length : cell_find(move.text, "/");
  bool is_bare = slash == move.text.length;
  SheetCell outputs = is_bare ? move : cell_part(move, slash + 1, move.text.length);
  table->targets.count = table->outputs.count = 0;
  if (!add_choices(grid, cell_part(move, 0, slash), HEADING_TARGET))
    return false;
  if (is_bare && !(is_unknown(move.text) && grid->has_outputs)) {
    outputs.text.length = 0;
    ARRAY_PUSH(grid->importer->arena, &table->outputs, (FoundName){.span = move.span});
  } else if (!add_choices(grid, outputs, HEADING_OUTPUT)) {
    return false;
  }
  if (is_like_list(outputs.text))
    importer_warn(grid->importer, move.span,
                  "%s is read as one output. Put `|` between alternatives.",
                  importer_quote(grid->importer, outputs.text));
  remember_targets(grid);
  table_add_transitions(grid->table, move.span, source, input);
  return true;
}

static void read_cell(Grid *grid, SheetCell cell, FoundName source, FoundName input) {
  if (!grid->table->sheet.is_markdown && is_like_date(cell.text) &&
      names_find(&grid->row_heads, cell.text) == NONE) {
    importer_error(grid->importer, cell.span,
                   "%s looks like a date that a spreadsheet made of `target/output`. Format the "
                   "cells as text, and type it again.",
                   importer_quote(grid->importer, cell.text));
    return;
  }
  for (;;) {
    size_t end = find_move_end(cell.text);
    if (end == SIZE_MAX) {
      importer_error(grid->importer, cell.span,
                     "%s can be split in several ways. Put one `|` between each `target/output` "
                     "and the next, and write a slash in a name as in `'a\\/b`.",
                     importer_quote(grid->importer, cell.text));
      return;
    }
    SheetCell move = cell_part(cell, 0, end);
    if ((move.text.length > 0 && !read_move(grid, move, source, input)) || end == cell.text.length)
      return;
    cell = cell_after(cell, end);
  }
}

static void read_row(Grid *grid, const SheetRow *row) {
  Importer *importer = grid->importer;
  FoundName state;
  if (!table_row_state(grid->table, row, &state))
    return;
  if (row->count == 1 && grid->table->header.row.reach > 1 && has_slash(state.text)) {
    importer_error(importer, row->span, "This row has one cell. Use the header's separator.");
    return;
  }
  if (grid->table->header.layout == LAYOUT_GUESSED_GRID && has_slash(state.text)) {
    importer_error(importer, state.span,
                   "%s looks like `target/output`, but stands where the state should. Head the "
                   "column of states `state`.",
                   importer_quote(importer, state.text));
    return;
  }
  names_add(importer->arena, &grid->states, state.text);
  if (row->reach == row->first + 1 && !state.unknown)
    ARRAY_PUSH(importer->arena, &grid->loners, state);
  else
    table_add_source(grid->table, state);
  for (size_t at = 0; at < row->reach; at++) {
    SheetCell cell = row->cells[at];
    ColumnKind kind = cell_is_blank(cell.text) ? COLUMN_SKIPPED : grid->columns[at].kind;
    if (kind == COLUMN_INPUT)
      read_cell(grid, cell, state, grid->columns[at].input);
    else if (kind == COLUMN_UNHEADED && has_slash(cell.text))
      importer_error(importer, cell.span, "This cell's column has no heading. Name its input.");
    else if (kind == COLUMN_REMARKS && has_slash(cell.text))
      importer_warn(importer, cell.span,
                    "This column is left out as remarks. If it is an input, put `'` in front of "
                    "its heading.");
    else if (kind != COLUMN_SKIPPED && !grid->columns[at].is_noted)
      table_leave_out_column(grid->table, grid->table->header.row.cells[at]);
    grid->columns[at].is_noted |= kind != COLUMN_SKIPPED;
  }
}

// A target without a row is a slip, or the sign of a table that has its states across the top.
static void check_targets(Grid *grid) {
  for (size_t at = 0; at < grid->targets.count; at++) {
    FoundName target = grid->targets.items[at];
    if (names_find(&grid->states, target.text) != NONE || table_says_never(target.text) ||
        table_says_stay(target.text) ||
        (grid->table->is_prose && names_find(&grid->states, move_target(target.text)) != NONE))
      continue;
    const char *quote = importer_quote(grid->importer, target.text);
    if (names_find(&grid->headings, target.text) != NONE) {
      importer_error(grid->importer, target.span,
                     "The target %s heads a column, and no row. Put the states down the side and "
                     "the inputs across the top.",
                     quote);
      return;
    }
    importer_warn(grid->importer, target.span,
                  "The target %s has no row. Add one if it is a state: cells are read as "
                  "`target/output`, in that order.",
                  quote);
  }
}

static void check_loners(Grid *grid) {
  for (size_t at = 0; at < grid->loners.count; at++) {
    FoundName loner = grid->loners.items[at];
    if (names_find(&grid->target_names, loner.text) == NONE &&
        names_find(&grid->table->initials, loner.text) == NONE)
      importer_warn(grid->importer, loner.span,
                    "%s is alone in its row and is no target, so it is left out. If it is a state, "
                    "put `-` in one of its cells.",
                    importer_quote(grid->importer, loner.text));
    else // It has a row, so its name has no special meaning.
      table_add_source(grid->table, loner);
  }
}

void table_read_grid(TableReader *table) {
  const TableHeader *header = &table->header;
  Grid grid = {.table = table, .importer = table->importer};
  grid.columns = ARENA_NEW(grid.importer->arena, Column, header->row.count);
  table->columns[HEADING_SOURCE] = header->state_column;
  survey_columns(&grid);
  table->is_prose |= !grid.has_outputs;
  for (size_t at = 0; at < header->row.count; at++)
    if (at != header->state_column)
      read_heading(&grid, at);
  SheetRow row;
  while (table_next_row(table, &row))
    read_row(&grid, &row);
  if (importer_stopped(grid.importer))
    return;
  check_targets(&grid);
  check_loners(&grid);
}
