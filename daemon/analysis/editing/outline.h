// The structure of a text, for an editor's outline and folds. Broken lines hide nothing but
// themselves. The arena owns the results, which are in the order of the text.
#pragma once

#include "syntax/tree.h"

typedef enum {
  OUTLINE_DECLARATION,
  OUTLINE_STATE, // Also consecutive transitions with the same sources.
  OUTLINE_INPUT,
  OUTLINE_OUTPUT,
  OUTLINE_INITIAL,
  OUTLINE_TRANSITION,
  OUTLINE_ANSWER,
  OUTLINE_TEST,
  OUTLINE_DOUBT,
  OUTLINE_OPTION,
  OUTLINE_VARIABLE,
  OUTLINE_GROUP,
} OutlineKind;

typedef struct {
  OutlineKind kind;
  bool nested;               // It lies in the last entry before it that is not nested.
  const char *name, *detail; // Short, and safe to show. The detail may be NULL.
  Span span, focus;          // All of it, and the part to jump to.
} OutlineEntry;

typedef ARRAY(OutlineEntry) OutlineEntries;

OutlineEntries outline_entries(Arena *arena, const Tree *tree);

typedef struct {
  Span span; // It may lie in one line, and then there is nothing to fold.
  bool comment;
} OutlineFold;

typedef ARRAY(OutlineFold) OutlineFolds;

// Any two are apart, or else the earlier one holds the later.
OutlineFolds outline_folds(Arena *arena, const Tree *tree);
