// What every reader of a foreign format fills in: a statechart, and diagnostics placed in the
// foreign text. Its arena owns both.
#pragma once

#include <stdbool.h>

#include "base/names.h"
#include "formats/statechart.h"
#include "syntax/diagnostic.h"

// `Importer importer = {.arena = arena}` is empty and ready. Readers may allocate in the arena, and
// leave the other fields alone.
typedef struct {
  Arena *arena;
  Diagnostics diagnostics;
  Statechart chart;
  Observe observe; // What the user asked for.

  size_t spelled_bytes; // A lower bound on the size of the `.nfsm` text.
  bool full;            // A limit was passed, or the work cannot go on.
} Importer;

// These return the new one's number. Readers may change nodes and arrows afterwards.
uint32_t importer_add_node(Importer *importer, ChartNode node);
uint32_t importer_add_arrow(Importer *importer, ChartArrow arrow);

// Messages are whole sentences: the cause, then the remedy. Quote the user's text with
// importer_quote. An error makes the model invalid, but read on where you can.
PRINTF_LIKE(3, 4) void importer_error(Importer *importer, Span span, const char *format, ...);
// The text can be read in two ways, or a part of it is left out. Code `ambiguous`.
PRINTF_LIKE(3, 4) void importer_warn(Importer *importer, Span span, const char *format, ...);
// A default was taken for something that the text does not say. Code `assumed`.
PRINTF_LIKE(3, 4) void importer_note(Importer *importer, Span span, const char *format, ...);
// The text in backticks, shortened and safe to show.
const char *importer_quote(Importer *importer, Text text);

// The text passes a limit, so the work stops. Only the first is reported. Code `limit`.
PRINTF_LIKE(3, 4) void importer_refuse(Importer *importer, Span span, const char *format, ...);

// Of a line such as `p -> q : a / 0`.
enum { PUNCTUATION_BYTES = sizeof " ->  :  / \n" - 1 };
// Counts bytes that the `.nfsm` text will need. False once that passes its limit.
bool importer_count_bytes(Importer *importer, Span span, size_t bytes);

static inline bool importer_failed(const Importer *importer) {
  return importer->full || importer->diagnostics.seen[CODE_SYNTAX] ||
         importer->diagnostics.seen[CODE_LIMIT];
}

// A limit was passed or errors abound, and that was reported. Loops should end on it.
static inline bool importer_stopped(const Importer *importer) {
  return importer->full || importer->diagnostics.seen[CODE_SYNTAX] > DIAGNOSTICS_MOST;
}
