// What the names in a table's columns of states stand for. The importer's arena owns the result.
#pragma once

#include "formats/table/states.h"

typedef enum { MEANS_STATE, MEANS_NEVER, MEANS_STAY, MEANS_ANY, MEANS_SEVERAL } StateMeaningKind;

typedef struct {
  StateMeaningKind kind;
  Indices members; // Of MEANS_SEVERAL: the numbers of their names.
  bool yields;     // A member's own row for the event wins.
  FoundName condition;
} StateMeaning;

// One for each name. Each guess gets a note.
const StateMeaning *state_meanings_find(Importer *importer, const TableStates *states,
                                        bool is_prose);
