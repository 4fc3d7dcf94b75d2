// What lies at a place in a text. It needs no valid text, except where that is said, and takes
// logarithmic time. Lines and tokens are indices into the source's tree.
#pragma once

#include "syntax/source.h"

typedef enum { SYMBOL_NONE, SYMBOL_STATE, SYMBOL_INPUT, SYMBOL_OUTPUT, SYMBOL_WORD } SymbolKind;

// A state or group, an input, an output, or a word of expressions. Each kind has names of its own.
typedef struct {
  SymbolKind kind;
  uint32_t number; // Among the written names. NONE for an unknown name and for a sign, such as `?`.
} Symbol;

typedef struct {
  uint32_t offset;
  uint32_t line; // NONE on a blank line.
  // The token that holds the offset or ends there, or NONE. Of two that touch, a name or `?` wins.
  uint32_t token;
  uint32_t previous;     // The line's last token before that one, or before the offset. No comment.
  Role role;             // The token's.
  Symbol symbol;         // The token's.
  uint32_t answer, test; // The line's number among those of the model. NONE in an invalid text.
} Cursor;

Cursor cursor_at(const Source *source, uint32_t offset);
// The mentions that the token takes part in or, if it is in none of the lists, all of the line's.
// There are none in an invalid text. The arena owns the result.
Indices cursor_mentions(Arena *arena, const Source *source, const Cursor *cursor);

SymbolKind symbol_kind(Role role);
// Whether a name with this role is declared where it stands in the line.
bool role_declares(const Line *line, Role role);
Symbol symbol_at(const Source *source, uint32_t token);
// For any kind but SYMBOL_NONE.
const Names *symbol_names(const Source *source, SymbolKind kind);
// Such as "state", "group", "input", "doubt" or "variable".
const char *symbol_own_noun(const Source *source, Symbol symbol);
