// The layout with a row for each transition.
#include "formats/table/cell.h"
#include "formats/table/reading.h"
#include "syntax/characters.h"
#include "syntax/text.h"

static const char *const USUAL_HEADINGS[] = {
    "`state`, `source` or `from`",
    "`input` or `event`",
    "`output` or `action`",
    "`next_state`, `target` or `to`",
};

static bool find_columns(TableReading *reading) {
  Importer *importer = reading->importer;
  const Row *header = &reading->header.row;
  bool sound = true;
  for (size_t at = header->first; at < header->reach; at++) {
    Cell cell = header->cells[at];
    Heading meaning = heading_of(cell.text);
    if (meaning == HEADING_NONE)
      continue;
    if (reading->columns[meaning] != SIZE_MAX) {
      importer_error(importer, cell.span,
                     "The headings %s and %s mean the same. Rename the one that is not to be read.",
                     importer_quote(importer, header->cells[reading->columns[meaning]].text),
                     importer_quote(importer, cell.text));
      sound = false;
    }
    reading->columns[meaning] = at;
  }
  for (Heading meaning = HEADING_SOURCE; meaning < HEADING_INITIAL; meaning++) {
    if (reading->columns[meaning] != SIZE_MAX)
      continue;
    importer_error(importer, header->span, "No column is headed %s. Add one, or rename one.",
                   USUAL_HEADINGS[meaning]);
    sound = false;
  }
  return sound;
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
static size_t find_spaced_bar(TableReading *reading, Cell cell) {
  Text text = cell.text;
  for (size_t at = cell_find(text, "|"); at < text.length;) {
    Text after = text_from(text, at + 1);
    if (is_between_spaces(text, at))
      return at;
    if (!reading->warned_of_bar)
      importer_warn(reading->importer, cell.span,
                    "A `|` without spaces around it, as in %s, is read as part of a name. Add the "
                    "spaces for alternatives, or write `'a\\|b` for a name.",
                    importer_quote(reading->importer, text));
    reading->warned_of_bar = true;
    at += 1 + cell_find(after, "|");
  }
  return text.length;
}

static bool add_choices(TableReading *reading, const Row *row, Heading meaning) {
  Cell cell = row_cell(row, reading->columns[meaning]);
  for (;;) {
    size_t bar = find_spaced_bar(reading, cell);
    if (!table_add_choice(reading, cell_part(cell, 0, bar), meaning))
      return false;
    if (bar == cell.text.length)
      return true;
    cell = cell_after(cell, bar);
  }
}

static void read_row(TableReading *reading, const Row *row) {
  FoundName source;
  FoundName input;
  reading->targets.count = reading->outputs.count = 0;
  if (row->reach == row->first + 1)
    importer_error(reading->importer, row->span,
                   "%s is alone in its row. Fill in the transition with the header's separator, or "
                   "start a remark with `#`.",
                   importer_quote(reading->importer, row->cells[row->first].text));
  else if (table_row_state(reading, row, &source) &&
           table_term(reading, row_cell(row, reading->columns[HEADING_INPUT]), HEADING_INPUT,
                      &input) &&
           add_choices(reading, row, HEADING_OUTPUT) && add_choices(reading, row, HEADING_TARGET))
    table_add_transitions(reading, row->span, source, input);
}

void table_read_list(TableReading *reading) {
  if (!find_columns(reading))
    return;
  Row row;
  while (table_next_row(reading, &row))
    read_row(reading, &row);
}
