// The states of a table. Only the whole table shows whether `any`, `same` or `N/A` names one, so
// arrows hold the numbers of names until table_states_finish. The importer's arena owns it all.
#pragma once

#include "formats/importer.h"

typedef struct {
  ChartNode node;
  bool has_row, is_target;
  bool is_literal; // Escaped, so it has no special meaning.
} TableState;

// `{0}` is empty and ready.
typedef struct {
  Names names;
  ARRAY(TableState) items;
} TableStates;

// The number of the name.
uint32_t table_states_add(Importer *importer, TableStates *states, FoundName name);
// Adds the nodes, and points the arrows at them. In prose, a state may also be `a, b` or
// `a (remark)`, and a source `any non-terminal` or `any except a`.
void table_states_finish(Importer *importer, const TableStates *states, bool is_prose);

// `impossible`, `N/A` and the like.
bool table_says_never(Text cell);
// `ignored`, `same`, a dash and the like.
bool table_says_stay(Text cell);
// `*`, `any` and the like.
bool table_says_any(Text cell);
