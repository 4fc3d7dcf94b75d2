// What the readers of the two layouts share. It borrows the importer, whose arena owns the rest.
#pragma once

#include "formats/importer.h"
#include "formats/table/header.h"
#include "formats/table/lookalikes.h"
#include "formats/table/states.h"

typedef struct {
  Importer *importer;
  TableHeader header;
  Sheet sheet, fresh;
  bool is_prose; // In Markdown, or without outputs: written for people to read.
  TableStates states;
  size_t columns[HEADING_NONE]; // SIZE_MAX for one that is missing.
  FoundName guard;              // Of the row at hand.
  FoundNames targets, outputs;  // The alternatives in the cells at hand.
  Names initials;
  Lookalikes lookalikes[HEADING_TARGET]; // Targets count with sources.
  Names inputs;
  bool warned_of_bar, noted_line_break;
} TableReader;

// The next row below the header. Deals with titles, comments and rows that cannot be trusted.
bool table_next_row(TableReader *table, SheetRow *row);

// Each of these reports what it cannot read, and then returns false.
bool table_term(TableReader *table, SheetCell cell, Heading meaning, FoundName *term);
// Adds what the cell names to `targets` or `outputs`.
bool table_add_alternative(TableReader *table, SheetCell cell, Heading meaning);
// The row's state. The importer is told if it is initial, and of its entry and exit actions.
bool table_row_state(TableReader *table, const SheetRow *row, FoundName *state);

// Gives the state its number, and a row.
uint32_t table_add_source(TableReader *table, FoundName state);
void table_leave_out_column(TableReader *table, SheetCell heading);
// Imports every combination of `targets` and `outputs`. An empty input makes an unlabelled arrow.
void table_add_transitions(TableReader *table, Span span, FoundName source, FoundName input);

// The sheet must be fresh.
void table_read_sheet(Importer *importer, Sheet sheet, TableHeader header);
void table_read_list(TableReader *table);
void table_read_grid(TableReader *table);
