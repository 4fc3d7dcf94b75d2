// What to offer at the cursor. It needs no valid text, and gives the engine only a moment.
#pragma once

#include "analysis/editing/cursor.h"
#include "base/budget.h"

typedef enum {
  OFFER_STATE,
  OFFER_INPUT,
  OFFER_OUTPUT,
  OFFER_WORD,
  OFFER_ANY, // Also `*`, `(stay)` and `(never)`.
  OFFER_KEYWORD,
  OFFER_SNIPPET, // Its text has tab stops, such as `${1:source}`.
} OfferKind;

typedef struct {
  OfferKind kind;
  const char *label, *detail;
  const char *text;   // Replaces the span.
  const char *filter; // To match with what has been typed of the span.
} CompletionOffer;

typedef struct {
  Span span;
  ARRAY(CompletionOffer) offers; // In the order to show.
  bool partial;                  // There are too many names, so typing on may bring others.
} Completion;

Completion completion_at(Arena *arena, const Source *source, const Cursor *cursor, Watch *watch);
