// The code in a statechart's guards and actions: which names are real variables, and how `.nfsm`
// spells what is done with them. The importer's arena owns everything.
#pragma once

#include "formats/importer.h"

typedef struct {
  FoundName name;   // At its declaration, or else at its first assignment.
  Text declaration; // The whole line, such as `var n : 0..3 = 0`, without a line end.
} CodeVariable;

typedef struct CodeFacts CodeFacts;

typedef struct {
  Importer *importer;
  ARRAY(CodeVariable) variables;
  CodeFacts *facts;
} ChartCode;

// Looks at all of `importer->chart`, and gives the notes on ranges and on what stays prose. A real
// variable is declared or assigned, read by a guard, and assigned only what `.nfsm` can express.
// A constant that an arrow into the whole machine assigns is its first value.
ChartCode code_study(Importer *importer);

// The guard holds if both parts do. Either may be empty.
typedef struct {
  Text expression; // `.nfsm` text, which can be joined to another by `and` as it stands.
  Text prose;      // For the input's name. It is the guard as written if there is no expression.
  bool is_else;    // Then both are empty.
} CodeGuard;

CodeGuard code_guard(const ChartCode *code, Text guard);

typedef ARRAY(Text) CodeAssignments;

// Adds what the action assigns, each as `n = n + 1`, and what it outputs. Code that assigns no real
// variable is one output, as it is written. Only ACTION_CODE and ACTION_OUTPUT add anything.
void code_action(const ChartCode *code, const ChartAction *action, CodeAssignments *assignments,
                 FoundNames *outputs);
