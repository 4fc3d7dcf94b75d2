// The little of C and JavaScript that guards and actions are read as: terms and assignments. The
// arena owns the results, which may also borrow from the text.
#pragma once

#include <stdint.h>

#include "base/array.h"
#include "base/buffer.h"

enum { SCRIPT_MOST_NUMBER = 100000000 };

typedef enum {
  SCRIPT_NUMBER,
  SCRIPT_TRUTH,
  SCRIPT_STRING,
  SCRIPT_WORD,
  SCRIPT_NOT,
  SCRIPT_OR,
  SCRIPT_AND,
  SCRIPT_EQUAL,
  SCRIPT_UNEQUAL,
  SCRIPT_LESS,
  SCRIPT_AT_MOST,
  SCRIPT_MORE,
  SCRIPT_AT_LEAST,
  SCRIPT_PLUS,
  SCRIPT_MINUS,
  SCRIPT_TIMES,
} ScriptTermKind;

// Terms nest only a few dozen deep, so it is safe to recurse on them.
typedef struct ScriptTerm {
  ScriptTermKind kind;
  int64_t number; // Or the truth.
  Text text;      // A string without its quotes, or a word without `context.` before it.
  const struct ScriptTerm *left, *right;
} ScriptTerm;

static inline bool term_compares(const ScriptTerm *term) {
  return term->kind >= SCRIPT_EQUAL && term->kind <= SCRIPT_AT_LEAST;
}

// NULL if the text is anything but one term.
const ScriptTerm *script_term(Arena *arena, Text text);

typedef ARRAY(Text) ScriptParts;

// The parts that must all hold: `a && b` has two, and `a && b || c` has one.
ScriptParts script_conjuncts(Arena *arena, Text guard);
// Code with an `if` or a loop is one statement.
ScriptParts script_statements(Arena *arena, Text code);

typedef struct {
  Text name;
  const ScriptTerm *value; // NULL unless the statement is just this assignment, and it can be read.
} ScriptAssignment;

typedef ARRAY(ScriptAssignment) ScriptAssignments;

// Every assignment anywhere in the statement. The value of `n++` is `n + 1`.
ScriptAssignments script_assignments(Arena *arena, Text statement);
// Without `context.` or the like before it.
Text script_name(Text word);
