// Quick fixes: the edits that answer a diagnostic. The arena owns them.
#pragma once

#include <stdbool.h>

#include "analysis/asking/actions.h"
#include "analysis/fixes/amend.h"

typedef struct {
  Action action;
  const Diagnostic *diagnostic; // Borrowed.
  bool preferred;
  const char *obstacle; // If not NULL, why it cannot be done. It then has no edits.
} Fix;

// Set the first four fields and zero the rest.
typedef struct {
  Arena *arena;
  const Source *source;
  Effort effort;
  const Usage *usage; // Of the analysis that gave the `ruled-out` diagnostics, if any.
  ARRAY(Fix) fixes;   // No two have the same title.

  // The rest is private.
  const Diagnostic *diagnostic;
  bool conflict_met, reduction_met;
} Fixer;

// Adds the fixes for one of the source's diagnostics. Only `conflict` and `ruled-out` take the
// engine's time. False if its code never has any.
bool fixes_add(Fixer *fixer, const Diagnostic *diagnostic);
// If the model is resolved and has alternatives left, adds the fix that keeps only the oracle's.
void fixes_add_oracle(Fixer *fixer);

// The rest is for the files that make fixes.

// Finishes the amendment, and adds it as a fix for the diagnostic at hand.
void fixer_offer(Fixer *fixer, const char *title, Amendment *amendment, bool preferred);
// The same for edits that are in order. Nothing is offered if there are none.
void fixer_offer_edits(Fixer *fixer, const char *title, Edits edits, bool preferred);
// The line at the offset, or NULL, and the token that starts there, or NONE.
const Line *fixer_line(const Fixer *fixer, uint32_t offset);
uint32_t fixer_token(const Fixer *fixer, uint32_t offset);

// spelling.c
void fix_syntax(Fixer *fixer);
void fix_unknown_name(Fixer *fixer);
void fix_repeated_name(Fixer *fixer, uint32_t token);
void fix_foreign_outputs(Fixer *fixer);

// rule_fixes.c
void fix_never_holds(Fixer *fixer);
void fix_unused(Fixer *fixer);
// `incomplete` at a guard.
void fix_uncovered(Fixer *fixer);
// `duplicate` in a line of members or values.
void fix_repeated_item(Fixer *fixer);
void fix_ruled_out_readings(Fixer *fixer, const Line *line);
