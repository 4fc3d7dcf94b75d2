// What is known of the names that a statechart declares or assigns. Only formats/label uses it.
#pragma once

#include "formats/label/code.h"
#include "formats/label/script.h"

typedef enum { SORT_NONE, SORT_TRUTH, SORT_NUMBER, SORT_SYMBOL } Sort;

// Empty if `low` is above `high`.
typedef struct {
  int64_t low, high;
} Bounds;

typedef ARRAY(const Term *) Terms;

typedef struct {
  FoundName name;
  Sort sort;
  const Term *first; // A constant. NULL if the file gives none.
  Terms values;      // All that it is assigned.
  bool is_real;      // As far as is known yet.
  bool is_needed;    // A guard depends on it.
  bool counts;       // Some value is worked out from itself.
  bool is_cut;       // It could pass its bounds.
  Bounds bounds, compared;
  Names symbols;
} Variable;

struct CodeFacts {
  Importer *importer;
  Names names;
  ARRAY(Variable) variables; // One a name.
  Terms conditions;          // The conjuncts of all guards.
  bool changed;              // A variable was given up.
};

// NULL unless the term is a real variable.
Variable *variable_of(const CodeFacts *facts, const Term *term);
// SORT_NONE if `.nfsm` cannot express the term with the real variables.
Sort sort_of(const CodeFacts *facts, const Term *term);
// A number holds unless it is 0.
bool is_condition(const CodeFacts *facts, const Term *term);

// Decides which variables are real, with their sorts, bounds and symbols.
void variables_settle(CodeFacts *facts);
// The reason may be NULL, or goes into a note.
void variable_give_up(CodeFacts *facts, Variable *variable, const char *reason);

// Sets the bounds of numbers and truths, and gives up those that have none worth the name.
void bounds_settle(CodeFacts *facts);
// The values that the term may have. Truths are 0 and 1.
Bounds bounds_of(const CodeFacts *facts, const Term *term);
// The values of a variable that is only given constants, in ascending order. Otherwise none.
typedef ARRAY(int64_t) Constants;
Constants constants_of(Arena *arena, const Variable *variable);
