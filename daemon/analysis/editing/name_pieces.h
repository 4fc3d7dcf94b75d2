// The written names that a token holds. Most hold one, but a step of an answer may hold several:
// `idle+mode(eco)` has a state, an output and a symbol. The arena owns the results.
#pragma once

#include "analysis/editing/cursor.h"

typedef struct {
  SymbolKind kind;
  Text name;
  uint32_t offset; // In the token's name.
  Span span;       // In the text. It has the token's quotes only if it is all of the token.
} NamePiece;

typedef ARRAY(NamePiece) NamePieces;

// Replaces the list's items with those of the token, from left to right. After a syntax error a
// name has no role, and is then taken for the one thing that is so called, if there is just one.
void name_pieces_of(Arena *arena, const Source *source, const Line *line, uint32_t token,
                    NamePieces *pieces);

// A step's input or output as a line spells it: `pay(50)` needs no quotes among rules.
Text spell_step(Arena *arena, const Source *source, Text name);
