#include "formats/table/header.h"

#include <string.h>

#include "formats/table/cell.h"
#include "formats/table/states.h"
#include "formats/table/table.h"
#include "syntax/text.h"

#define CORNERS                                                                                    \
  "state states currentstate presentstate source from stateinput statesinputs stateevent "         \
  "statesevents currentstateevent"

static const char *const HEADINGS[HEADING_NONE] = {
    [HEADING_SOURCE] = "state source from currentstate presentstate sourcestate fromstate src",
    [HEADING_INPUT] = "input event inputs events trigger",
    [HEADING_OUTPUT] = "output action outputs actions",
    [HEADING_TARGET] = "nextstate target to next newstate targetstate tostate destination dst",
    [HEADING_INITIAL] = "initial initialstate isinitial start startstate",
    [HEADING_GUARD] = "guard guards condition conditions guardcondition",
    [HEADING_ENTRY] = "entry onentry onenter entryaction entryactions",
    [HEADING_EXIT] = "exit onexit exitaction exitactions",
};

// These count only if no column has a heading from above.
static const char *const RARER_HEADINGS[HEADING_NONE] = {
    [HEADING_SOURCE] = "current currentstatus fromstatus status oldstate previousstate startstate "
                       "initialstate origin before statebefore start",
    [HEADING_INPUT] = "triggers triggeredby triggerevent eventtrigger eventname eventcondition "
                      "eventguard triggercondition conditionevent eventaction inputevent on "
                      "message command signal stimulus operation transition cause when symbol",
    [HEADING_OUTPUT] = "effect effects sideeffect sideeffects response reaction emits",
    [HEADING_TARGET] = "nextstates nextstatus newstatus tostatus endstate resultingstate dest "
                       "resultstate destinationstate transitionsto transitionto goesto after "
                       "stateafter finalstate",
    [HEADING_INITIAL] = "",
    [HEADING_GUARD] = "precondition preconditions if",
    [HEADING_ENTRY] = "",
    [HEADING_EXIT] = "",
};

static const char *const ARROWS[] = {"->", "-->", "=>", "→", "⇒", "➔"};

size_t arrow_length(Text text) {
  for (size_t at = 0; at < LENGTH_OF(ARROWS); at++)
    if (text_starts_with(text, ARROWS[at]))
      return strlen(ARROWS[at]);
  return 0;
}

Text move_target(Text move) {
  move = text_from(move, arrow_length(move));
  return text_trimmed(text_slice(move, 0, cell_find(move, "/|,;([\r\n")));
}

bool heading_is_remarks(Text heading) {
  return cell_is_one_of(heading, "note notes comment comments description remark remarks");
}

Heading heading_of(Text heading) {
  Text before_remark = text_slice(heading, 0, cell_find(heading, "(["));
  Heading meaning = HEADING_SOURCE;
  while (meaning < HEADING_NONE && !cell_is_one_of(before_remark, HEADINGS[meaning]))
    meaning++;
  return meaning;
}

static size_t find_rarer_column(const SheetRow *header, const size_t *columns, Heading meaning) {
  for (size_t at = header->first; at < header->reach; at++) {
    Text text = header->cells[at].text;
    if (at != columns[HEADING_SOURCE] &&
        cell_is_one_of(text_slice(text, 0, cell_find(text, "([")), RARER_HEADINGS[meaning]))
      return at;
  }
  return SIZE_MAX;
}

void header_find_columns(const SheetRow *header, size_t *columns) {
  for (Heading meaning = HEADING_SOURCE; meaning < HEADING_NONE; meaning++)
    columns[meaning] = SIZE_MAX;
  for (size_t at = header->reach; at-- > header->first;) {
    Heading meaning = heading_of(header->cells[at].text);
    if (meaning != HEADING_NONE)
      columns[meaning] = at;
  }
  for (Heading meaning = HEADING_SOURCE; meaning < HEADING_NONE; meaning++)
    if (columns[meaning] == SIZE_MAX)
      columns[meaning] = find_rarer_column(header, columns, meaning);
  if (columns[HEADING_INITIAL] == columns[HEADING_SOURCE])
    columns[HEADING_INITIAL] = SIZE_MAX;
  // With no column of events, an action or a condition is what makes the machine move.
  Heading cause = columns[HEADING_OUTPUT] == SIZE_MAX || columns[HEADING_GUARD] != SIZE_MAX
                      ? HEADING_GUARD
                      : HEADING_OUTPUT;
  if (columns[HEADING_INPUT] == SIZE_MAX) {
    columns[HEADING_INPUT] = columns[cause];
    columns[cause] = SIZE_MAX;
  }
}

bool row_has_move(const SheetRow *row, size_t column) {
  for (size_t at = row->first; at < row->reach; at++)
    if (at != column && cell_find(row->cells[at].text, "/") < row->cells[at].text.length)
      return true;
  return false;
}

// How many of the four parts of a transition the row names.
static int count_parts(const SheetRow *row) {
  unsigned meanings = 0;
  for (size_t at = row->first; at < row->reach; at++)
    meanings |= 1U << heading_of(row->cells[at].text);
  return __builtin_popcount(meanings & ((1U << HEADING_INITIAL) - 1));
}

// The column that is headed like a grid's states and is not alone in its row, or else the reach.
static size_t find_corner(const SheetRow *row) {
  for (size_t at = row->first; at < row->reach && row->reach > row->first + 1; at++)
    if (cell_is_one_of(row->cells[at].text, CORNERS))
      return at;
  return row->reach;
}

typedef struct {
  Arena *arena;
  TableHeader grid;
  bool has_body; // A row with transitions has followed the grid's header.
} GridSearch;

// Titles come first, so a later row replaces the header if it reaches further or names the states.
static void consider_for_grid(GridSearch *search, const SheetRow *row) {
  TableHeader *grid = &search->grid;
  size_t corner = find_corner(row);
  bool named = corner < row->reach;
  size_t states = grid->layout == LAYOUT_GRID ? grid->state_column : row->first;
  bool moves = row_has_move(row, named ? corner : states);
  bool wider = row->reach > grid->row.reach && row->reach > 1;
  bool is_better = moves ? named && wider : named || wider;
  bool replaces = search->has_body ? named && !moves && grid->layout != LAYOUT_GRID : is_better;
  if (replaces) {
    grid->layout = named ? LAYOUT_GRID : LAYOUT_GUESSED_GRID;
    grid->row = row_copy(search->arena, row);
    grid->state_column = corner;
    search->has_body = grid->is_convincing = false;
  } else if (moves && grid->layout != LAYOUT_NONE && !search->has_body) {
    search->has_body = true;
    grid->is_convincing = grid->layout == LAYOUT_GRID;
    if (grid->layout == LAYOUT_GUESSED_GRID)
      grid->state_column = row->first;
  }
}

// What the first rows below a header hold, outside the column of states and those of remarks.
typedef struct {
  size_t filled, states, moves;
  size_t columns; // Right of the states.
} CellCounts;

static bool next_below(Sheet *sheet, const SheetRow *header, size_t *seen, SheetRow *row) {
  while (*seen < HEADER_MOST_ROWS && sheet_next(sheet, row))
    if (row->span.start > header->span.start && ++*seen)
      return true;
  return false;
}

static CellCounts tally_cells(Sheet fresh, const SheetRow *header, size_t state_column,
                              bool is_list) {
  Names states = {0};
  SheetRow row;
  Sheet sheet = fresh;
  for (size_t seen = 0; next_below(&sheet, header, &seen, &row);)
    names_add(fresh.reader.arena, &states, move_target(row_cell(&row, state_column).text));
  CellCounts counts = {.columns = header->reach - state_column - 1};
  sheet = fresh;
  for (size_t seen = 0; next_below(&sheet, header, &seen, &row);) {
    for (size_t at = state_column + 1; at < row.reach && at < header->reach; at++) {
      Text text = row.cells[at].text;
      Heading meaning = heading_of(header->cells[at].text);
      bool is_action =
          meaning == HEADING_OUTPUT || meaning == HEADING_ENTRY || meaning == HEADING_EXIT;
      if ((is_action && !is_list) || text_is(text, "?") || table_says_stay(text) ||
          table_says_never(text) || heading_is_remarks(header->cells[at].text))
        continue;
      Text target = move_target(text);
      counts.filled++;
      counts.states += target.length > 0 && names_find(&states, target) != NONE;
      counts.moves += cell_find(text, "/") < text.length;
    }
  }
  return counts;
}

// The layout of a table whose cells need no `/` and whose header need not name every part.
static TableHeader judge_row(Sheet fresh, const SheetRow *row) {
  TableHeader header = {.separator = fresh.reader.separator, .row = *row};
  size_t columns[HEADING_NONE];
  header_find_columns(row, columns);
  size_t corner = find_corner(row);
  bool is_list = columns[HEADING_SOURCE] != SIZE_MAX && columns[HEADING_TARGET] != SIZE_MAX;
  header.state_column = corner < row->reach ? corner : 0;
  CellCounts counts = tally_cells(fresh, row, header.state_column, is_list);
  bool has_events = columns[HEADING_INPUT] != SIZE_MAX;
  bool only_moves = counts.filled > 0 && counts.moves == counts.filled && counts.states > 0;
  bool only_states = counts.columns > 1 && counts.filled > 0 && counts.states == counts.filled &&
                     row->reach > 2 && !heading_is_remarks(row->cells[row->reach - 1].text);
  if (is_list && (count_parts(row) == HEADING_INITIAL ||
                  !(only_moves || (only_states && count_parts(row) < 3)))) {
    header.layout = LAYOUT_LIST;
    header.is_convincing = has_events || counts.states > 0;
  } else if (counts.states * (corner < row->reach ? 3 : 2) > counts.filled) {
    header.layout = corner < row->reach ? LAYOUT_GRID : LAYOUT_GUESSED_GRID;
    header.is_convincing = corner < row->reach || counts.columns > 1;
  }
  return header;
}

TableHeader header_of_markdown(Sheet sheet) {
  Sheet fresh = sheet;
  SheetRow row;
  if (!sheet_next(&sheet, &row))
    return (TableHeader){0};
  row = row_copy(sheet.reader.arena, &row);
  return judge_row(fresh, &row);
}

static TableHeader find_by_headings(Arena *arena, Text text, char separator) {
  Sheet sheet = sheet_open(arena, text, separator);
  GridSearch search = {.arena = arena, .grid.separator = separator};
  TableHeader partial = {.separator = separator};
  int most_parts = 1;
  SheetRow row;
  for (size_t seen = 0; seen < HEADER_MOST_ROWS && sheet_next(&sheet, &row); seen++) {
    if (row.problem)
      continue;
    int parts = count_parts(&row);
    if (parts > most_parts) {
      most_parts = parts;
      partial.layout = parts == HEADING_INITIAL ? LAYOUT_LIST : LAYOUT_PARTIAL_LIST;
      partial.is_convincing = partial.layout == LAYOUT_LIST;
      partial.row = row_copy(arena, &row);
    }
    if (partial.layout == LAYOUT_LIST)
      return partial;
    consider_for_grid(&search, &row);
  }
  // `State` and `Input` may stand above a grid's own headings.
  bool is_caption = most_parts == 2 && partial.row.span.start < search.grid.row.span.start;
  if (search.has_body)
    return search.grid.layout > partial.layout || is_caption ? search.grid : partial;
  return search.grid.layout == LAYOUT_GRID && !partial.layout ? search.grid : partial;
}

static TableHeader find_with(Arena *arena, Text text, char separator) {
  TableHeader found = find_by_headings(arena, text, separator);
  if (found.layout == LAYOUT_LIST)
    return found;
  Sheet fresh = sheet_open(arena, text, separator);
  TableHeader judged = found.layout == LAYOUT_NONE ? found : judge_row(fresh, &found.row);
  if (judged.layout == LAYOUT_LIST || (judged.is_convincing && found.layout == LAYOUT_PARTIAL_LIST))
    return judged;
  Sheet sheet = fresh;
  SheetRow row;
  if (found.layout <= LAYOUT_GUESSED_GRID && sheet_next(&sheet, &row) && !row.problem) {
    row = row_copy(arena, &row);
    TableHeader first = judge_row(fresh, &row);
    if (first.is_convincing && (first.layout == LAYOUT_LIST || found.layout == LAYOUT_NONE))
      return first;
  }
  found.is_convincing = judged.is_convincing || found.is_convincing;
  return found;
}

TableHeader header_find(Arena *arena, Text text) {
  char declared = records_declared_separator(text);
  if (declared)
    return find_with(arena, text, declared);
  TableHeader best = {.separator = ','};
  for (const char *separator = RECORD_SEPARATORS; *separator && best.layout != LAYOUT_LIST;
       separator++) {
    TableHeader header = find_with(arena, text, *separator);
    if (header.layout > best.layout ||
        (header.layout == best.layout && header.row.reach > best.row.reach))
      best = header;
  }
  return best;
}

bool table_recognises(Text text) {
  Arena scratch = {0};
  TableHeader header = header_find(&scratch, text);
  bool empty_corner =
      header.row.first > header.state_column && header.row.reach > header.row.first + 1;
  arena_release(&scratch);
  return header.is_convincing || header.layout == LAYOUT_PARTIAL_LIST || empty_corner;
}
