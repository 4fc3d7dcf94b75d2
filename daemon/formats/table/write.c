#include "formats/table/cell.h"
#include "formats/table/records.h"
#include "formats/table/states.h"
#include "formats/table/table.h"
#include "syntax/parts.h"

static const Part COLUMNS[] = {PART_SOURCE, PART_INPUT, PART_OUTPUT, PART_TARGET};

static Text escape(Arena *arena, Text name) {
  Text cell = cell_escape(arena, name);
  bool is_special = cell.bytes[0] != '\'' && table_says_any(cell);
  return is_special ? text_of(arena_format(arena, "'%.*s", (int)cell.length, cell.bytes)) : cell;
}

static Text *escape_all(Arena *arena, const Names *names) {
  Text *cells = ARENA_NEW(arena, Text, names_count(names));
  for (uint32_t at = 0; at < names_count(names); at++)
    cells[at] = escape(arena, names->texts.items[at]);
  return cells;
}

// Every row of an initial state is marked, so that the rows may be sorted, and some deleted.
static void write_rows(Buffer *buffer, const NamedModel *named, char separator) {
  const Machine *machine = &named->model.machine;
  uint32_t first_initial = machine->first[machine_start_pair(machine)];
  Arena scratch = {0};
  bool *initial = ARENA_NEW(&scratch, bool, machine->state_count);
  for (uint32_t at = first_initial; at < machine->transition_count; at++)
    initial[machine->transitions[at].target] = true;
  const Text *cells[LENGTH_OF(COLUMNS)];
  for (size_t column = 0; column < LENGTH_OF(COLUMNS); column++)
    cells[column] = escape_all(&scratch, part_names(&named->names, COLUMNS[column]));

  buffer_format(buffer, "state%cinput%coutput%cnext_state%cinitial\n", separator, separator,
                separator, separator);
  for (uint32_t at = 0; at < first_initial; at++) {
    for (size_t column = 0; column < LENGTH_OF(COLUMNS); column++) {
      records_add_field(buffer, cells[column][part_of(machine, at, COLUMNS[column])]);
      buffer_add_byte(buffer, separator);
    }
    buffer_add_string(buffer, initial[part_of(machine, at, PART_SOURCE)] ? "yes\n" : "no\n");
  }
  arena_release(&scratch);
}

const char *csv_write(Buffer *buffer, const NamedModel *named, Effort effort) {
  (void)effort;
  write_rows(buffer, named, ',');
  return NULL;
}

const char *tsv_write(Buffer *buffer, const NamedModel *named, Effort effort) {
  (void)effort;
  write_rows(buffer, named, '\t');
  return NULL;
}
