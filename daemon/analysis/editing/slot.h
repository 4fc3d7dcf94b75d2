// What may be typed at a place. Only the tokens before it count, so the line may be unfinished.
#pragma once

#include "analysis/editing/cursor.h"

typedef enum {
  SLOT_NONE,       // A comment, or a place for punctuation.
  SLOT_START,      // The first word of a line.
  SLOT_NAME,       // One with the slot's role.
  SLOT_OTHERWISE,  // The word after that keyword.
  SLOT_OBSERVE,    // Likewise.
  SLOT_DOMAIN,     // The first of the values of a variable or parameter.
  SLOT_READING,    // A value of a doubt or option.
  SLOT_VALUE,      // An operand in an expression.
  SLOT_CONNECTIVE, // After an operand in a guard.
  SLOT_VARIABLE,   // The left of an assignment.
} SlotKind;

typedef struct {
  SlotKind kind;
  Role role;
  uint32_t line;     // NONE on a blank line, unless that continues another.
  uint32_t word;     // The token being typed, or NONE.
  uint32_t previous; // The token before the slot, or NONE. No comment.
  Span span;         // What a name replaces. It holds the cursor.
} CursorSlot;

CursorSlot slot_at(const Source *source, const Cursor *cursor);
