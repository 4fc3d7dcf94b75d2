// What the names in a table's columns of states stand for. The importer's arena owns the result.
#pragma once

#include "formats/table/states.h"

typedef enum { SENSE_STATE, SENSE_NEVER, SENSE_STAY, SENSE_ANY, SENSE_SEVERAL } SenseKind;

typedef struct {
  SenseKind kind;
  Indices members; // Of SENSE_SEVERAL: the numbers of their names.
  bool yields;     // A member's own row for the event wins.
  FoundName condition;
} Sense;

// One for each name. Each guess gets a note.
const Sense *senses_find(Importer *importer, const TableStates *states, bool is_prose);
