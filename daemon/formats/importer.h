// What every reader of a foreign format feeds: names and transitions, each with its place in the
// foreign text. The importer checks the names and the limits, and spells the model as `.nfsm` text.
// Its arena owns all that it keeps. It copies names, so a reader may reuse their bytes.
#pragma once

#include <stdbool.h>

#include "base/key_map.h"
#include "base/names.h"
#include "formats/statechart.h"
#include "syntax/diagnostic.h"

typedef struct {
  Span span; // The edge, row, cell or line.
  FoundName source, input, output, target;
} TermTransition;

typedef enum { NAME_STATE, NAME_INPUT, NAME_OUTPUT, NAME_KIND_COUNT } NameKind;

// One use of a name. The number of an unknown one is NONE.
typedef struct {
  uint32_t number;
  Span span;
} NameUse;

typedef struct {
  Span span;
  NameUse source, input, output, target;
} ImportedTransition;

// `Importer importer = {.arena = arena}` is empty and ready. Readers may allocate in the arena, and
// leave the other fields alone.
typedef struct {
  Arena *arena;
  Diagnostics diagnostics;
  Statechart chart;
  Observe observe; // What the user asked for.
  struct {
    Names names;
    ARRAY(Span) homes; // Where each is first named.
  } kinds[NAME_KIND_COUNT];
  bool silent_declared;
  ARRAY(NameUse) initials;
  ARRAY(ImportedTransition) transitions;
  size_t spelled_bytes; // A lower bound on the size of the `.nfsm` text.
  bool full;
} Importer;

// Each of these three reports a name that is empty, too long, not UTF-8 or holds a NUL. Names keep
// the order in which they first come, and repeats count once.
void importer_declare(Importer *importer, NameKind kind, FoundName name);
// Several make the initial state uncertain. With none, it is the first source, and a note says so.
void importer_initial(Importer *importer, FoundName state);
void importer_transition(Importer *importer, TermTransition transition);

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

// A limit was passed or errors abound, and that was reported. Loops should end on it.
static inline bool importer_stopped(const Importer *importer) {
  return importer->full || importer->diagnostics.seen[CODE_SYNTAX] > DIAGNOSTICS_MOST;
}
