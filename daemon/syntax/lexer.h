// Cutting text into tokens, and reporting characters that belong in none. For tree.c, and for
// the reader of traces, whose lines are too long for a tree.
#pragma once

#include <stdbool.h>

#include "syntax/tree.h"

// How a line's text falls into tokens. Between brackets it is always as in LEX_VALUES.
typedef enum {
  LEX_NAMES,
  LEX_MEMBERS, // The same, with `=`.
  LEX_STEPS,   // The same, but `pay(50)` and `(never)` are names.
  LEX_VALUES,  // Numbers and operators, so `+` and `-` are no part of a name.
} LexMode;

typedef struct {
  Arena *arena;
  Tree *tree;
  Diagnostics *diagnostics;
  uint32_t offset;
  uint32_t line_number;
  bool only_steps; // No line starts with a keyword that decides its mode.
  LexMode mode;
  uint32_t open_brackets;
} Lexer;

// Adds the tokens of the next line, with the lines that continue it, to the tree. The result has
// no kind yet, is broken if an error was reported, and has no tokens if the line is blank.
Line lexer_next_line(Lexer *lexer);
