// What is known of the names that a statechart declares or assigns. Only formats/label uses it.
#pragma once

#include "formats/label/code.h"
#include "formats/label/script.h"

typedef enum {
  SCRIPT_TYPE_NONE,
  SCRIPT_TYPE_TRUTH,
  SCRIPT_TYPE_NUMBER,
  SCRIPT_TYPE_SYMBOL
} ScriptType;

// Empty if `low` is above `high`.
typedef struct {
  int64_t low, high;
} ValueRange;

typedef ARRAY(const ScriptTerm *) ScriptTerms;

typedef struct {
  FoundName name;
  ScriptType type;
  const ScriptTerm *first; // A constant. NULL if the file gives none.
  ScriptTerms values;      // All that it is assigned.
  bool is_real;            // As far as is known yet.
  bool is_needed;          // A guard depends on it.
  bool counts;             // Some value is worked out from itself.
  bool is_cut;             // It could pass its bounds.
  ValueRange bounds, compared;
  Names symbols;
} ScriptVariable;

struct CodeFacts {
  Importer *importer;
  Names names;
  ARRAY(ScriptVariable) variables; // One a name.
  ScriptTerms conditions;          // The conjuncts of all guards.
  bool changed;                    // A variable was given up.
};

// NULL unless the term is a real variable.
ScriptVariable *variable_of(const CodeFacts *facts, const ScriptTerm *term);
// SCRIPT_TYPE_NONE if `.nfsm` cannot express the term with the real variables.
ScriptType script_type_of(const CodeFacts *facts, const ScriptTerm *term);
// A number holds unless it is 0.
bool is_condition(const CodeFacts *facts, const ScriptTerm *term);

// Decides which variables are real, with their sorts, bounds and symbols.
void variables_settle(CodeFacts *facts);
// The reason may be NULL, or goes into a note.
void variable_give_up(CodeFacts *facts, ScriptVariable *variable, const char *reason);

// Sets the bounds of numbers and truths, and gives up those that have none worth the name.
void bounds_settle(CodeFacts *facts);
// The values that the term may have. Truths are 0 and 1.
ValueRange bounds_of(const CodeFacts *facts, const ScriptTerm *term);
// The values of a variable that is only given constants, in ascending order. Otherwise none.
typedef ARRAY(int64_t) Constants;
Constants constants_of(Arena *arena, const ScriptVariable *variable);
