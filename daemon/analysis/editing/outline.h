// The structure of a text, for an editor's outline and folds. Broken lines hide nothing but
// themselves. The arena owns the results, which are in the order of the text.
#pragma once

#include "syntax/tree.h"

typedef enum {
  ENTRY_DECLARATION,
  ENTRY_STATE, // Also consecutive transitions with the same sources.
  ENTRY_INPUT,
  ENTRY_OUTPUT,
  ENTRY_INITIAL,
  ENTRY_TRANSITION,
  ENTRY_ANSWER,
  ENTRY_TEST,
  ENTRY_DOUBT,
  ENTRY_OPTION,
  ENTRY_VARIABLE,
  ENTRY_GROUP,
} EntryKind;

typedef struct {
  EntryKind kind;
  bool nested;               // It lies in the last entry before it that is not nested.
  const char *name, *detail; // Short, and safe to show. The detail may be NULL.
  Span span, focus;          // All of it, and the part to jump to.
} Entry;

typedef ARRAY(Entry) Entries;

Entries outline_entries(Arena *arena, const Tree *tree);

typedef struct {
  Span span; // It may lie in one line, and then there is nothing to fold.
  bool comment;
} Fold;

typedef ARRAY(Fold) Folds;

// Any two are apart, or else the earlier one holds the later.
Folds outline_folds(Arena *arena, const Tree *tree);
