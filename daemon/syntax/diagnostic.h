// What is said about a place in a text. The arena that they were added with owns the messages.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/array.h"
#include "base/buffer.h"
#include "syntax/span.h"

// Numbered as in LSP.
typedef enum { SEVERITY_ERROR = 1, SEVERITY_WARNING, SEVERITY_INFORMATION, SEVERITY_HINT } Severity;

typedef enum {
  CODE_SYNTAX,
  CODE_UNKNOWN_NAME,
  CODE_CONFLICT,
  CODE_LIMIT,
  CODE_INCOMPLETE,
  CODE_UNREACHABLE,
  CODE_DUPLICATE,
  CODE_AMBIGUOUS,
  CODE_ASSUMED,
  CODE_SUMMARY,
  CODE_UNCERTAIN,
  CODE_RULED_OUT,
  CODE_TYPE,
  CODE_OVERLAP,
  CODE_NEVER_HOLDS,
  CODE_UNUSED,
  CODE_RANGE,
  CODE_UNCONFIRMED,
  CODE_COUNT,
} Code;

typedef struct {
  const char *name; // Such as "unknown-name".
  Severity severity;
  bool unnecessary; // The marked text could go, so editors fade it.
} CodeTraits;

const CodeTraits *code_traits(Code code);
// "error", "warning", "information" or "hint".
const char *severity_name(Severity severity);

typedef struct {
  Code code;
  Span span;
  const char *message; // One line of plain, valid UTF-8 without control characters.
} Diagnostic;

// The most diagnostics of one code that a file shows, so that no code crowds out another.
enum { DIAGNOSTICS_MOST = 1000 };

// `{0}` is empty and ready.
typedef struct {
  Diagnostic *items;
  size_t count, capacity;
  size_t seen[CODE_COUNT]; // Counting those left out.
} Diagnostics;

// Whether one more of this code would be kept. If not, it is counted as left out, and the caller
// is spared the wording of it.
bool diagnostics_admit(Diagnostics *diagnostics, Code code);
PRINTF_LIKE(5, 6)
void diagnostics_add(Arena *arena, Diagnostics *diagnostics, Code code, Span span,
                     const char *format, ...);
PRINTF_LIKE(5, 0)
void diagnostics_add_list(Arena *arena, Diagnostics *diagnostics, Code code, Span span,
                          const char *format, va_list values);
bool diagnostics_have_error(const Diagnostics *diagnostics);
// Adds all of `more`, sharing its messages, and sorts by place. Both must be finished.
void diagnostics_join(Arena *arena, Diagnostics *diagnostics, const Diagnostics *more);
// Says in the last message of each code how many more were left out, and sorts by place.
void diagnostics_finish(Arena *arena, Diagnostics *diagnostics);
