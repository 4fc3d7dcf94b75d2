#include "syntax/diagnostic.h"

#include <stdlib.h>
#include <string.h>

static const CodeTraits CODES[CODE_COUNT] = {
    [CODE_SYNTAX] = {"syntax", SEVERITY_ERROR, false},
    [CODE_UNKNOWN_NAME] = {"unknown-name", SEVERITY_ERROR, false},
    [CODE_CONFLICT] = {"conflict", SEVERITY_ERROR, false},
    [CODE_LIMIT] = {"limit", SEVERITY_ERROR, false},
    [CODE_INCOMPLETE] = {"incomplete", SEVERITY_WARNING, false},
    [CODE_UNREACHABLE] = {"unreachable", SEVERITY_WARNING, false},
    [CODE_DUPLICATE] = {"duplicate", SEVERITY_WARNING, false},
    [CODE_AMBIGUOUS] = {"ambiguous", SEVERITY_WARNING, false},
    [CODE_ASSUMED] = {"assumed", SEVERITY_INFORMATION, false},
    [CODE_SUMMARY] = {"summary", SEVERITY_INFORMATION, false},
    [CODE_UNCERTAIN] = {"uncertain", SEVERITY_INFORMATION, false},
    [CODE_RULED_OUT] = {"ruled-out", SEVERITY_HINT, true},
    [CODE_TYPE] = {"type", SEVERITY_ERROR, false},
    [CODE_OVERLAP] = {"overlap", SEVERITY_ERROR, false},
    [CODE_NEVER_HOLDS] = {"never-holds", SEVERITY_WARNING, false},
    [CODE_UNUSED] = {"unused", SEVERITY_WARNING, true},
    [CODE_RANGE] = {"range", SEVERITY_WARNING, false},
    [CODE_UNCONFIRMED] = {"unconfirmed", SEVERITY_HINT, false},
};

const CodeTraits *code_traits(Code code) {
  return &CODES[code];
}

const char *severity_name(Severity severity) {
  static const char *const NAMES[] = {"error", "warning", "information", "hint"};
  return NAMES[severity - SEVERITY_ERROR];
}

bool diagnostics_admit(Diagnostics *diagnostics, Code code) {
  if (diagnostics->seen[code] < DIAGNOSTICS_MOST)
    return true;
  diagnostics->seen[code]++;
  return false;
}

void diagnostics_add_list(Arena *arena, Diagnostics *diagnostics, Code code, Span span,
                          const char *format, va_list values) {
  if (!diagnostics_admit(diagnostics, code))
    return;
  Buffer message = {.arena = arena};
  buffer_format_list(&message, format, values);
  diagnostics->seen[code]++;
  ARRAY_PUSH(arena, diagnostics, (Diagnostic){code, span, buffer_text(&message).bytes});
}

void diagnostics_add(Arena *arena, Diagnostics *diagnostics, Code code, Span span,
                     const char *format, ...) {
  va_list values;
  va_start(values, format);
  diagnostics_add_list(arena, diagnostics, code, span, format, values);
  va_end(values);
}

bool diagnostics_have_error(const Diagnostics *diagnostics) {
  for (size_t code = 0; code < CODE_COUNT; code++)
    if (diagnostics->seen[code] && CODES[code].severity == SEVERITY_ERROR)
      return true;
  return false;
}

static int compare_places(const void *left_item, const void *right_item) {
  const Diagnostic *left = left_item;
  const Diagnostic *right = right_item;
  if (left->span.start != right->span.start)
    return left->span.start < right->span.start ? -1 : 1;
  if (left->code != right->code)
    return left->code < right->code ? -1 : 1;
  return strcmp(left->message, right->message);
}

static void sort_by_place(Diagnostics *diagnostics) {
  if (diagnostics->count)
    qsort(diagnostics->items, diagnostics->count, sizeof *diagnostics->items, compare_places);
}

void diagnostics_join(Arena *arena, Diagnostics *diagnostics, const Diagnostics *more) {
  for (size_t at = 0; at < more->count; at++)
    ARRAY_PUSH(arena, diagnostics, more->items[at]);
  for (size_t code = 0; code < CODE_COUNT; code++)
    diagnostics->seen[code] += more->seen[code];
  sort_by_place(diagnostics);
}

void diagnostics_finish(Arena *arena, Diagnostics *diagnostics) {
  sort_by_place(diagnostics);
  size_t passed[CODE_COUNT] = {0};
  for (size_t at = 0; at < diagnostics->count; at++) {
    Diagnostic *diagnostic = &diagnostics->items[at];
    size_t seen = diagnostics->seen[diagnostic->code];
    if (++passed[diagnostic->code] == DIAGNOSTICS_MOST && seen > DIAGNOSTICS_MOST)
      diagnostic->message = arena_format(arena, "%s (%zu more like this left out.)",
                                         diagnostic->message, seen - DIAGNOSTICS_MOST);
  }
}
