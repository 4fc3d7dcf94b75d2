#include "formats/trace/columns.h"

#include "formats/table/cell.h"
#include "syntax/print.h"
#include "syntax/text.h"

enum { RANKS = 5, ROW_NUMBER_RANK = 4, IGNORED_SHOWN = 12 };

// For each role, from the surest headings to the least sure.
static const char *const HEADINGS[COLUMN_ROLES][RANKS] = {
    [COLUMN_TRACE] = {"trace",
                      "traceid tracename test testid testname testcase case caseid run runid "
                      "session sessionid scenario",
                      "traceno tracenr tracenum tracenumber testno testnr testnum testnumber "
                      "testcaseid testcaseno testcasenr testcasenum testcasenumber tc tcid tcno "
                      "caseno casenr casenum casenumber runno runnr runnum runnumber testrun "
                      "testrunid sessionno sessionnumber scenarioid scenariono scenarionumber "
                      "testscenario testscenarioid testkey executionid",
                      "name testcasename casename runname sessionname scenarioname testtitle",
                      "id"},
    [COLUMN_STEP] = {"stepno stepnr stepnum stepnumber stepid stepindex teststepno",
                     "step steps teststep", "seq seqno seqnum sequenceno sequencenumber"},
    [COLUMN_INPUT] = {"input event trigger stimulus", "inputs testinput inputevent"},
    [COLUMN_OUTPUT] = {"actual actualoutput actualoutputs actualresult actualresults "
                       "actualresponse actualoutcome actualvalue actualbehaviour actualbehavior "
                       "outputactual resultactual responseactual observed observedoutput "
                       "observedresult observedresponse observedoutcome observedvalue "
                       "observedbehaviour observedbehavior outputobserved resultobserved "
                       "responseobserved",
                       "output response", "outputs"},
};

Text record_cell(const Record *record, size_t column) {
  return column < record->count ? text_trimmed(record->fields[column].text) : text_of("");
}

size_t record_reach(const Record *record) {
  size_t reach = record->count;
  while (reach > 0 && record_cell(record, reach - 1).length == 0)
    reach--;
  return reach;
}

// A remark in brackets counts where it helps, as in `Result (actual)`.
static bool is_headed(Text heading, const char *words) {
  return words && (cell_is_one_of(heading, words) ||
                   cell_is_one_of(text_slice(heading, 0, cell_find(heading, "([")), words));
}

static void find_column(const Record *record, ColumnRole role, TraceColumns *columns) {
  size_t *found = &columns->of[role];
  *found = SIZE_MAX;
  for (size_t rank = 0; rank < RANKS && *found == SIZE_MAX; rank++) {
    for (size_t at = 0; at < record->count; at++) {
      if (!is_headed(record_cell(record, at), HEADINGS[role][rank]))
        continue;
      if (*found == SIZE_MAX) {
        *found = at;
        columns->may_number_rows |= role == COLUMN_TRACE && rank == ROW_NUMBER_RANK;
      } else if (role != COLUMN_STEP) {
        columns->rivalled = *found;
        columns->rival = at;
      }
    }
  }
}

bool columns_find(const Record *record, TraceColumns *columns) {
  *columns = (TraceColumns){.count = record->count};
  for (ColumnRole role = 0; role < COLUMN_ROLES; role++)
    find_column(record, role, columns);
  return !record->problem && columns->of[COLUMN_INPUT] != SIZE_MAX &&
         columns->of[COLUMN_OUTPUT] != SIZE_MAX;
}

const char *quoted_cell(Arena *arena, Text cell) {
  Buffer text = {.arena = arena};
  buffer_add_byte(&text, '`');
  show_text(&text, cell);
  buffer_add_byte(&text, '`');
  return buffer_text(&text).bytes;
}

static Indices ignored_columns(Arena *arena, const Record *header, const TraceColumns *columns) {
  Indices ignored = {0};
  for (size_t at = 0, reach = record_reach(header); at < reach; at++) {
    bool is_read = false;
    for (ColumnRole role = 0; role < COLUMN_ROLES; role++)
      is_read |= columns->of[role] == at;
    if (!is_read)
      ARRAY_PUSH(arena, &ignored, (uint32_t)at);
  }
  return ignored;
}

const char *columns_explain(Arena *arena, const Record *header, const TraceColumns *columns) {
  Indices ignored = ignored_columns(arena, header, columns);
  if (ignored.count == 0)
    return NULL;
  Buffer text = {.arena = arena};
  for (size_t at = 0; at < ignored.count && at < IGNORED_SHOWN; at++) {
    Text heading = record_cell(header, ignored.items[at]);
    show_separator(&text, at, ignored.count, " and ");
    buffer_add_string(&text, heading.length
                                 ? quoted_cell(arena, heading)
                                 : arena_format(arena, "column %u", ignored.items[at] + 1));
  }
  if (ignored.count > IGNORED_SHOWN)
    buffer_format(&text, " and %zu more", ignored.count - IGNORED_SHOWN);
  buffer_format(&text, ". The outputs are read from %s",
                quoted_cell(arena, record_cell(header, columns->of[COLUMN_OUTPUT])));
  if (columns->of[COLUMN_TRACE] == SIZE_MAX)
    buffer_add_string(&text, ". No column names the traces, so only an empty row ends one");
  else if (!columns->may_number_rows)
    buffer_format(&text, ", and the names of traces from %s",
                  quoted_cell(arena, record_cell(header, columns->of[COLUMN_TRACE])));
  return arena_format(arena, "Ignored: %s.", buffer_text(&text).bytes);
}
