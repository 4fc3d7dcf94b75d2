#include "formats/table/reader.h"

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
static Text on_one_line(TableReader *table, SheetCell cell) {
  Buffer line = {.arena = table->importer->arena};
  for (Text rest = cell.text; rest.length > 0;) {
    size_t end = cell_find(rest, "\n");
    buffer_add(&line, text_trimmed(text_slice(rest, 0, end)));
    rest = text_from(rest, end + (end < rest.length));
    if (rest.length == 0)
      break;
    buffer_add_byte(&line, ' ');
    if (!table->noted_line_break)
      importer_note(table->importer, cell.span,
                    "A line break in a name is read as a space. Give each transition a row.");
    table->noted_line_break = true;
  }
  return buffer_text(&line);
}

bool table_term(TableReader *table, SheetCell cell, Heading meaning, FoundName *term) {
  Importer *importer = table->importer;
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
  if (table->sheet.is_markdown)
    term->text = on_one_line(table, cell);
  else
    problem = cell_unescape(importer->arena, cell.text, &term->text);
  if (problem)
    importer_error(importer, cell.span, "The %s %s %s.", NOUNS[meaning],
                   importer_quote(importer, cell.text), problem);
  else if (cell.text.bytes[0] != '\'' && !term->unknown && meaning <= HEADING_TARGET)
    lookalikes_check(
        importer, &table->lookalikes[meaning == HEADING_TARGET ? HEADING_SOURCE : meaning], *term);
  return !problem;
}

bool table_add_alternative(TableReader *table, SheetCell cell, Heading meaning) {
  FoundNames *terms = meaning == HEADING_TARGET ? &table->targets : &table->outputs;
  FoundName term;
  if (!table_term(table, cell, meaning, &term))
    return false;
  ARRAY_PUSH(table->importer->arena, terms, term);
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

static TableState *state_named(TableReader *table, FoundName name) {
  uint32_t number = table_states_add(table->importer, &table->states, name);
  TableState *state = &table->states.items.items[number];
  state->is_literal |= !table->sheet.is_markdown && name.span.start < name.span.end &&
                       starts_escaped(table->sheet.whole, name.span);
  return state;
}

uint32_t table_add_source(TableReader *table, FoundName state) {
  TableState *source = state_named(table, state);
  source->has_row = true;
  return (uint32_t)(source - table->states.items.items);
}

static void set_target(TableReader *table, ChartArrow *arrow, FoundName name) {
  arrow->any_target = name.unknown;
  arrow->target_span = name.span;
  if (name.unknown)
    return;
  TableState *target = state_named(table, name);
  target->is_target = true;
  uint32_t number = (uint32_t)(target - table->states.items.items);
  arrow->targets =
      (Indices){.items = ARENA_COPY(table->importer->arena, &number, 1), .count = 1, .capacity = 1};
}

// Only a table with conditions can have variables, so elsewhere `n=1` is the name of an output.
static ChartActions action_of(TableReader *table, FoundName output) {
  if (output.text.length == 0)
    return (ChartActions){0};
  bool is_code = table->columns[HEADING_GUARD] != SIZE_MAX && assigns(output.text);
  ChartAction action = {.kind = is_code ? ACTION_CODE : ACTION_OUTPUT, .what = output};
  return (ChartActions){
      .items = ARENA_COPY(table->importer->arena, &action, 1), .count = 1, .capacity = 1};
}

void table_add_transitions(TableReader *table, Span span, FoundName source, FoundName input) {
  Importer *importer = table->importer;
  ChartArrow arrow = {.span = span,
                      .source = table_add_source(table, source),
                      .trigger = input.text.length ? TRIGGER_EVENT : TRIGGER_UNLABELLED,
                      .source_span = source.span,
                      .guard = table->guard};
  if (input.text.length > 0)
    arrow.events =
        (FoundNames){.items = ARENA_COPY(importer->arena, &input, 1), .count = 1, .capacity = 1};
  for (size_t target = 0; target < table->targets.count; target++) {
    for (size_t output = 0; output < table->outputs.count && !importer_stopped(importer);
         output++) {
      ChartArrow added = arrow;
      set_target(table, &added, table->targets.items[target]);
      added.actions = action_of(table, table->outputs.items[output]);
      importer_add_arrow(importer, added);
    }
  }
}

void table_leave_out_column(TableReader *table, SheetCell heading) {
  importer_note(table->importer, heading.span, "The column %s is left out.",
                heading.text.length ? importer_quote(table->importer, heading.text)
                                    : "without a heading");
}

static void add_initial(TableReader *table, FoundName state) {
  uint32_t known = names_count(&table->initials);
  if (!state.unknown && names_add(table->importer->arena, &table->initials, state.text) < known)
    return;
  ChartArrow arrow = {.span = state.span, .source = NONE, .trigger = TRIGGER_INITIAL};
  set_target(table, &arrow, state);
  importer_add_arrow(table->importer, arrow);
}

static void read_action(TableReader *table, const SheetRow *row, FoundName state, Heading meaning) {
  SheetCell cell = row_cell(row, table->columns[meaning]);
  FoundName action;
  if (cell_is_blank(cell.text) || !table_term(table, cell, meaning, &action))
    return;
  ChartNode *node = &state_named(table, state)->node;
  ChartActions *actions = meaning == HEADING_ENTRY ? &node->entry : &node->exit;
  if (actions->count == 0)
    *actions = action_of(table, action);
  else if (!text_equal(actions->items[0].what.text, action.text))
    importer_error(table->importer, cell.span,
                   "An earlier row gives %s another %s. It belongs to the row's own state, so make "
                   "them agree, or move it to the column of outputs.",
                   importer_quote(table->importer, state.text), NOUNS[meaning]);
}

static bool marks_initial(TableReader *table, SheetCell mark) {
  Text text = mark.text;
  if (text.length == 0 || text_is(text, "-") || cell_is_one_of(text, "no n false 0"))
    return false;
  if (cell_is_one_of(text, "yes y true 1 x initial start") || text_is(text, "*") ||
      text_is(text, "✓") || arrow_length(text) == text.length)
    return true;
  importer_error(table->importer, mark.span,
                 "%s does not say whether this state is initial. Write `yes` or `no`.",
                 importer_quote(table->importer, text));
  return false;
}

bool table_row_state(TableReader *table, const SheetRow *row, FoundName *state) {
  SheetCell cell = row_cell(row, table->columns[HEADING_SOURCE]);
  size_t arrow = arrow_length(cell.text);
  if (!table_term(table, cell_part(cell, arrow, cell.text.length), HEADING_SOURCE, state))
    return false;
  if (text_is(state->text, "?") && state->unknown) {
    importer_error(table->importer, cell.span,
                   "This state cannot be unknown: only a target or an output can. Name it, or "
                   "write `*` for every state.");
    return false;
  }
  if (marks_initial(table, row_cell(row, table->columns[HEADING_INITIAL])) || arrow)
    add_initial(table, *state);
  read_action(table, row, *state, HEADING_ENTRY);
  read_action(table, row, *state, HEADING_EXIT);
  return true;
}

static void add_initials(TableReader *table, SheetCell names) {
  for (size_t start = 0; start < names.text.length;) {
    size_t end = start + cell_find(text_from(names.text, start), "|");
    FoundName state;
    if (table_term(table, cell_part(names, start, end), HEADING_SOURCE, &state))
      add_initial(table, state);
    start = end + 1;
  }
}

// `Initial state: idle`, in one cell or in several.
static bool read_initial_line(TableReader *table, const SheetRow *row) {
  SheetCell first = row->cells[row->first];
  size_t colon = cell_find(first.text, ":=");
  if (!cell_is_one_of(text_slice(first.text, 0, colon), "initial initialstate startstate"))
    return false;
  if (colon < first.text.length)
    add_initials(table, cell_part(first, colon + 1, first.text.length));
  for (size_t at = row->first + 1; at < row->reach; at++)
    add_initials(table, row->cells[at]);
  return true;
}

static bool is_like_transition(const TableReader *table, const SheetRow *row) {
  if (table->header.layout != LAYOUT_LIST)
    return row_has_move(row, table->columns[HEADING_SOURCE]);
  int filled = 0;
  for (Heading meaning = HEADING_SOURCE; meaning < HEADING_INITIAL; meaning++)
    filled += table->columns[meaning] == SIZE_MAX ||
              row_cell(row, table->columns[meaning]).text.length > 0;
  return filled == HEADING_INITIAL;
}

static void read_title(TableReader *table, const SheetRow *row) {
  if (is_like_transition(table, row))
    importer_warn(table->importer, row->span,
                  "This row is above the header, so it is left out. Move it down if it holds "
                  "transitions.");
  else
    read_initial_line(table, row);
}

// Below the header it takes a colon, since a state may be named `initial`.
static bool is_initial_line(const SheetRow *row) {
  Text first = row->cells[row->first].text;
  return row->reach <= row->first + 2 && cell_find(first, ":") < first.length &&
         !row_has_move(row, row->first);
}

static bool is_comment(const TableReader *table, const SheetRow *row) {
  Text first = row->cells[row->first].text;
  if (row->reach == row->first + 1 && text_is(first, "```"))
    return true; // The end of a block that was copied from Markdown.
  return first.bytes[0] == '#' && !table->sheet.is_markdown &&
         (row->reach == row->first + 1 ||
          (row->first == table->columns[HEADING_SOURCE] && !is_like_transition(table, row) &&
           row->count < table->header.row.count));
}

// A stray quote in a column that is not read would swallow the rows up to the next one.
static void check_line_breaks(TableReader *table, const SheetRow *row) {
  for (size_t at = row->first; at < row->reach && !table->sheet.is_markdown; at++) {
    Text text = row->cells[at].text;
    size_t separators = 0;
    for (size_t byte = cell_find(text, "\r\n"); byte < text.length; byte++)
      separators += text.bytes[byte] == table->header.separator;
    if (separators + 1 >= table->header.row.reach)
      importer_warn(table->importer, row->cells[at].span,
                    "This quoted cell takes in lines that look like rows. If they are, close the "
                    "quote before them.");
  }
}

bool table_next_row(TableReader *table, SheetRow *row) {
  const SheetRow *header = &table->header.row;
  while (!importer_stopped(table->importer) && sheet_next(&table->sheet, row)) {
    bool above = row->span.start < header->span.start;
    if (row->problem && !above) {
      importer_error(table->importer, row->span, "%s", row->problem);
    } else if (above) {
      if (row->reach > 0)
        read_title(table, row);
    } else if (row_equal(row, header) || is_comment(table, row) ||
               (is_initial_line(row) && read_initial_line(table, row))) {
      continue;
    } else if (row->reach > header->count) {
      importer_error(table->importer, row->cells[row->reach - 1].span,
                     "This row has %zu cells, but the header has %zu. Give each column a heading, "
                     "and %s.",
                     row->reach, header->count,
                     table->sheet.is_markdown
                         ? "write a `|` in a cell as `\\|`"
                         : "put quotes around a cell that holds the separator");
    } else {
      check_line_breaks(table, row);
      return true;
    }
  }
  return false;
}

static void report_no_header(TableReader *table) {
  SheetRow row = {0};
  bool more = sheet_next(&table->sheet, &row);
  importer_error(table->importer, row.span, "%s",
                 more && row.problem
                     ? row.problem
                     : "No header was found. Head the columns `state`, `input`, `output` and "
                       "`next_state`, or `state` and then each input, between commas, semicolons "
                       "or tabs.");
}

void table_read_sheet(Importer *importer, Sheet sheet, TableHeader header) {
  TableReader table = {.importer = importer,
                       .header = header,
                       .sheet = sheet,
                       .fresh = sheet,
                       .is_prose = sheet.is_markdown};
  for (Heading meaning = HEADING_SOURCE; meaning < HEADING_NONE; meaning++)
    table.columns[meaning] = SIZE_MAX;
  if (header.layout == LAYOUT_NONE)
    report_no_header(&table);
  else if (header.layout == LAYOUT_LIST || header.layout == LAYOUT_PARTIAL_LIST)
    table_read_list(&table);
  else
    table_read_grid(&table);
  importer->chart.dialect.exact_names = table.columns[HEADING_GUARD] == SIZE_MAX;
  table_states_finish(importer, &table.states, table.is_prose);
}

void table_read(Importer *importer, Text text) {
  TableHeader header = header_find(importer->arena, text);
  table_read_sheet(importer, sheet_open(importer->arena, text, header.separator), header);
}
