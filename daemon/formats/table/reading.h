// What the readers of the two layouts share. It borrows the importer, whose arena owns the rest.
#pragma once

#include "formats/importer.h"
#include "formats/table/header.h"
#include "formats/table/lookalikes.h"

typedef struct {
  Importer *importer;
  Header header;
  Sheet sheet;
  size_t columns[HEADING_NONE]; // SIZE_MAX for one that is missing.
  FoundNames targets, outputs;  // The alternatives in the cells at hand.
  Names initials;
  Lookalikes lookalikes[HEADING_TARGET]; // Targets count with sources.
  bool warned_of_bar;
} TableReading;

// The next row below the header. Deals with titles, comments and rows that cannot be trusted.
bool table_next_row(TableReading *reading, Row *row);

// Each of these reports what it cannot read, and then returns false.
bool table_term(TableReading *reading, Cell cell, Heading meaning, FoundName *term);
// Adds what the cell names to `targets` or `outputs`.
bool table_add_choice(TableReading *reading, Cell cell, Heading meaning);
// The row's state. If the row marks it as initial, the importer is told.
bool table_row_state(TableReading *reading, const Row *row, FoundName *state);

// Imports every combination of `targets` and `outputs`.
void table_add_transitions(TableReading *reading, Span span, FoundName source, FoundName input);

void table_read_list(TableReading *reading);
void table_read_grid(TableReading *reading);
