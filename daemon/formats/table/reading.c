#include "formats/table/reading.h"

#include <string.h>

#include "formats/table/cell.h"
#include "formats/table/table.h"
#include "syntax/named.h"
#include "syntax/text.h"

static const char *const NOUNS[HEADING_NONE] = {
    "state", "input", "output", "target", "mark", "condition", "entry action", "exit action"};
static const char *const REMEDIES[] = {
    "Name it in every row, also where cells were merged",
    "Name it in every row, also where cells were merged",
    "Write `-` for no output, or `?` if it is unknown",
    "Name it, or write `?` if it is unknown",
};

// In a spreadsheet's names, a line break is the sign of an open quote.
static Text on_one_line(TableReading *reading, Cell cell) {
  Buffer line = {.arena = reading->importer->arena};
  for (Text rest = cell.text; rest.length > 0;) {
    size_t end = cell_find(rest, "\n");
    buffer_add(&line, text_trimmed(text_slice(rest, 0, end)));
    rest = text_from(rest, end + (end < rest.length));
    if (rest.length == 0)
      break;
    buffer_add_byte(&line, ' ');
    if (!reading->noted_line_break)
      importer_note(reading->importer, cell.span,
                    "A line break in a name is read as a space. Give each transition a row.");
    reading->noted_line_break = true;
  }
  return buffer_text(&line);
}

bool table_term(TableReading *reading, Cell cell, Heading meaning, FoundName *term) {
  Importer *importer = reading->importer;
  *term = (FoundName){cell.text, cell.span,
                      .unknown = text_is(cell.text, "?") || text_is(cell.text, "*")};
  if (cell.text.length == 0) {
    importer_error(importer, cell.span, "The %s is missing. %s.", NOUNS[meaning],
                   REMEDIES[meaning]);
    return false;
  }
  if (term->unknown && meaning == HEADING_INPUT) {
    importer_error(importer, cell.span,
                   "This input cannot be unknown: only a target or an output can. Name it.");
    return false;
  }
  // Spreadsheets turn a typed hyphen into a dash.
  if (meaning == HEADING_OUTPUT && (text_is(cell.text, "–") || text_is(cell.text, "—")))
    cell.text = text_of(SILENT_NAME);
  const char *problem = NULL;
  if (reading->sheet.is_markdown)
    term->text = on_one_line(reading, cell);
  else
    problem = cell_unescape(importer->arena, cell.text, &term->text);
  if (problem)
    importer_error(importer, cell.span, "The %s %s %s.", NOUNS[meaning],
                   importer_quote(importer, cell.text), problem);
  else if (cell.text.bytes[0] != '\'' && !term->unknown && meaning <= HEADING_TARGET)
    lookalikes_check(importer,
                     &reading->lookalikes[meaning == HEADING_TARGET ? HEADING_SOURCE : meaning],
                     *term);
  return !problem;
}

bool table_add_choice(TableReading *reading, Cell cell, Heading meaning) {
  FoundNames *terms = meaning == HEADING_TARGET ? &reading->targets : &reading->outputs;
  FoundName term;
  if (!table_term(reading, cell, meaning, &term))
    return false;
  ARRAY_PUSH(reading->importer->arena, terms, term);
  return true;
}

static bool starts_escaped(Text whole, Span cell) {
  Text text = text_trimmed(text_slice(whole, cell.start, cell.end));
  return text_starts_with(text, "'") || text_starts_with(text, "\"'");
}

static bool assigns(Text action) {
  for (size_t at = 0; at < action.length; at++) {
    Text rest = text_from(action, at);
    if (rest.bytes[0] == '=' || text_starts_with(rest, "++") || text_starts_with(rest, "--"))
      return true;
  }
  return false;
}

static TableState *state_named(TableReading *reading, FoundName name) {
  uint32_t number = table_states_add(reading->importer, &reading->states, name);
  TableState *state = &reading->states.items.items[number];
  state->is_literal |= !reading->sheet.is_markdown && name.span.start < name.span.end &&
                       starts_escaped(reading->sheet.whole, name.span);
  return state;
}

uint32_t table_add_source(TableReading *reading, FoundName state) {
  TableState *source = state_named(reading, state);
  source->has_row = true;
  return (uint32_t)(source - reading->states.items.items);
}

static void set_target(TableReading *reading, ChartArrow *arrow, FoundName name) {
  arrow->any_target = name.unknown;
  arrow->target_span = name.span;
  if (name.unknown)
    return;
  TableState *target = state_named(reading, name);
  target->is_target = true;
  uint32_t number = (uint32_t)(target - reading->states.items.items);
  arrow->targets = (Indices){
      .items = ARENA_COPY(reading->importer->arena, &number, 1), .count = 1, .capacity = 1};
}

// Only a table with conditions can have variables, so elsewhere `n=1` is the name of an output.
static Deeds deeds_of(TableReading *reading, FoundName output) {
  if (output.text.length == 0)
    return (Deeds){0};
  bool is_code = reading->columns[HEADING_GUARD] != SIZE_MAX && assigns(output.text);
  Deed deed = {.kind = is_code ? DEED_CODE : DEED_OUTPUT, .what = output};
  return (Deeds){
      .items = ARENA_COPY(reading->importer->arena, &deed, 1), .count = 1, .capacity = 1};
}

void table_add_transitions(TableReading *reading, Span span, FoundName source, FoundName input) {
  Importer *importer = reading->importer;
  ChartArrow arrow = {.span = span,
                      .source = table_add_source(reading, source),
                      .trigger = input.text.length ? TRIGGER_EVENT : TRIGGER_UNLABELLED,
                      .source_span = source.span,
                      .guard = reading->guard};
  if (input.text.length > 0)
    arrow.events =
        (FoundNames){.items = ARENA_COPY(importer->arena, &input, 1), .count = 1, .capacity = 1};
  for (size_t target = 0; target < reading->targets.count; target++) {
    for (size_t output = 0; output < reading->outputs.count && !importer_stopped(importer);
         output++) {
      ChartArrow added = arrow;
      set_target(reading, &added, reading->targets.items[target]);
      added.deeds = deeds_of(reading, reading->outputs.items[output]);
      importer_add_arrow(importer, added);
    }
  }
}

void table_leave_out_column(TableReading *reading, Cell heading) {
  importer_note(reading->importer, heading.span, "The column %s is left out.",
                heading.text.length ? importer_quote(reading->importer, heading.text)
                                    : "without a heading");
}

static void add_initial(TableReading *reading, FoundName state) {
  uint32_t known = names_count(&reading->initials);
  if (!state.unknown && names_add(reading->importer->arena, &reading->initials, state.text) < known)
    return;
  ChartArrow arrow = {.span = state.span, .source = NONE, .trigger = TRIGGER_INITIAL};
  set_target(reading, &arrow, state);
  importer_add_arrow(reading->importer, arrow);
}

static void read_action(TableReading *reading, const Row *row, FoundName state, Heading meaning) {
  Cell cell = row_cell(row, reading->columns[meaning]);
  FoundName action;
  if (cell_is_blank(cell.text) || !table_term(reading, cell, meaning, &action))
    return;
  ChartNode *node = &state_named(reading, state)->node;
  Deeds *deeds = meaning == HEADING_ENTRY ? &node->entry : &node->exit;
  if (deeds->count == 0)
    *deeds = deeds_of(reading, action);
  else if (!text_equal(deeds->items[0].what.text, action.text))
    importer_error(reading->importer, cell.span,
                   "An earlier row gives %s another %s. It belongs to the row's own state, so make "
                   "them agree, or move it to the column of outputs.",
                   importer_quote(reading->importer, state.text), NOUNS[meaning]);
}

static bool marks_initial(TableReading *reading, Cell mark) {
  Text text = mark.text;
  if (text.length == 0 || text_is(text, "-") || cell_is_one_of(text, "no n false 0"))
    return false;
  if (cell_is_one_of(text, "yes y true 1 x initial start") || text_is(text, "*") ||
      text_is(text, "✓") || arrow_length(text) == text.length)
    return true;
  importer_error(reading->importer, mark.span,
                 "%s does not say whether this state is initial. Write `yes` or `no`.",
                 importer_quote(reading->importer, text));
  return false;
}

bool table_row_state(TableReading *reading, const Row *row, FoundName *state) {
  Cell cell = row_cell(row, reading->columns[HEADING_SOURCE]);
  size_t arrow = arrow_length(cell.text);
  if (!table_term(reading, cell_part(cell, arrow, cell.text.length), HEADING_SOURCE, state))
    return false;
  if (text_is(state->text, "?") && state->unknown) {
    importer_error(reading->importer, cell.span,
                   "This state cannot be unknown: only a target or an output can. Name it, or "
                   "write `*` for every state.");
    return false;
  }
  if (marks_initial(reading, row_cell(row, reading->columns[HEADING_INITIAL])) || arrow)
    add_initial(reading, *state);
  read_action(reading, row, *state, HEADING_ENTRY);
  read_action(reading, row, *state, HEADING_EXIT);
  return true;
}

static void add_initials(TableReading *reading, Cell names) {
  for (size_t start = 0; start < names.text.length;) {
    size_t end = start + cell_find(text_from(names.text, start), "|");
    FoundName state;
    if (table_term(reading, cell_part(names, start, end), HEADING_SOURCE, &state))
      add_initial(reading, state);
    start = end + 1;
  }
}

// `Initial state: idle`, in one cell or in several.
static bool read_initial_line(TableReading *reading, const Row *row) {
  Cell first = row->cells[row->first];
  size_t colon = cell_find(first.text, ":=");
  if (!cell_is_one_of(text_slice(first.text, 0, colon), "initial initialstate startstate"))
    return false;
  if (colon < first.text.length)
    add_initials(reading, cell_part(first, colon + 1, first.text.length));
  for (size_t at = row->first + 1; at < row->reach; at++)
    add_initials(reading, row->cells[at]);
  return true;
}

static bool is_like_transition(const TableReading *reading, const Row *row) {
  if (reading->header.layout != LAYOUT_LIST)
    return row_has_move(row, reading->columns[HEADING_SOURCE]);
  int filled = 0;
  for (Heading meaning = HEADING_SOURCE; meaning < HEADING_INITIAL; meaning++)
    filled += reading->columns[meaning] == SIZE_MAX ||
              row_cell(row, reading->columns[meaning]).text.length > 0;
  return filled == HEADING_INITIAL;
}

static void read_title(TableReading *reading, const Row *row) {
  if (is_like_transition(reading, row))
    importer_warn(reading->importer, row->span,
                  "This row is above the header, so it is left out. Move it down if it holds "
                  "transitions.");
  else
    read_initial_line(reading, row);
}

// Below the header it takes a colon, since a state may be named `initial`.
static bool is_initial_line(const Row *row) {
  Text first = row->cells[row->first].text;
  return row->reach <= row->first + 2 && cell_find(first, ":") < first.length &&
         !row_has_move(row, row->first);
}

static bool is_comment(const TableReading *reading, const Row *row) {
  Text first = row->cells[row->first].text;
  if (row->reach == row->first + 1 && text_is(first, "```"))
    return true; // The end of a block that was copied from Markdown.
  return first.bytes[0] == '#' && !reading->sheet.is_markdown &&
         (row->reach == row->first + 1 ||
          (row->first == reading->columns[HEADING_SOURCE] && !is_like_transition(reading, row) &&
           row->count < reading->header.row.count));
}

// A stray quote in a column that is not read would swallow the rows up to the next one.
static void check_line_breaks(TableReading *reading, const Row *row) {
  for (size_t at = row->first; at < row->reach && !reading->sheet.is_markdown; at++) {
    Text text = row->cells[at].text;
    size_t separators = 0;
    for (size_t byte = cell_find(text, "\r\n"); byte < text.length; byte++)
      separators += text.bytes[byte] == reading->header.separator;
    if (separators + 1 >= reading->header.row.reach)
      importer_warn(reading->importer, row->cells[at].span,
                    "This quoted cell takes in lines that look like rows. If they are, close the "
                    "quote before them.");
  }
}

bool table_next_row(TableReading *reading, Row *row) {
  const Row *header = &reading->header.row;
  while (!importer_stopped(reading->importer) && sheet_next(&reading->sheet, row)) {
    bool above = row->span.start < header->span.start;
    if (row->problem && !above) {
      importer_error(reading->importer, row->span, "%s", row->problem);
    } else if (above) {
      if (row->reach > 0)
        read_title(reading, row);
    } else if (row_equal(row, header) || is_comment(reading, row) ||
               (is_initial_line(row) && read_initial_line(reading, row))) {
      continue;
    } else if (row->reach > header->count) {
      importer_error(reading->importer, row->cells[row->reach - 1].span,
                     "This row has %zu cells, but the header has %zu. Give each column a heading, "
                     "and %s.",
                     row->reach, header->count,
                     reading->sheet.is_markdown
                         ? "write a `|` in a cell as `\\|`"
                         : "put quotes around a cell that holds the separator");
    } else {
      check_line_breaks(reading, row);
      return true;
    }
  }
  return false;
}

static void report_no_header(TableReading *reading) {
  Row row = {0};
  bool more = sheet_next(&reading->sheet, &row);
  importer_error(reading->importer, row.span, "%s",
                 more && row.problem
                     ? row.problem
                     : "No header was found. Head the columns `state`, `input`, `output` and "
                       "`next_state`, or `state` and then each input, between commas, semicolons "
                       "or tabs.");
}

void table_read_sheet(Importer *importer, Sheet sheet, Header header) {
  TableReading reading = {.importer = importer,
                          .header = header,
                          .sheet = sheet,
                          .fresh = sheet,
                          .is_prose = sheet.is_markdown};
  for (Heading meaning = HEADING_SOURCE; meaning < HEADING_NONE; meaning++)
    reading.columns[meaning] = SIZE_MAX;
  if (header.layout == LAYOUT_NONE)
    report_no_header(&reading);
  else if (header.layout == LAYOUT_LIST || header.layout == LAYOUT_PARTIAL_LIST)
    table_read_list(&reading);
  else
    table_read_grid(&reading);
  importer->chart.dialect.exact_names = reading.columns[HEADING_GUARD] == SIZE_MAX;
  table_states_finish(importer, &reading.states, reading.is_prose);
}

void table_read(Importer *importer, Text text) {
  Header header = header_find(importer->arena, text);
  table_read_sheet(importer, sheet_open(importer->arena, text, header.separator), header);
}
