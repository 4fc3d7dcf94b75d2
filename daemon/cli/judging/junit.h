// A report in JUnit XML. The totals stand before the cases, so it is collected and then written.
#pragma once

#include "base/buffer.h"
#include "cli/stream.h"

typedef struct Junit Junit;

typedef enum { JUNIT_PASS, JUNIT_FAILURE, JUNIT_ERROR, JUNIT_SKIPPED, JUNIT_OUTCOMES } JunitOutcome;

// Its texts may hold any bytes, and are copied.
typedef struct {
  Text name; // One that the report already has gets a number, as in `login (2)`.
  JunitOutcome outcome;
  const char *message, *details; // Not for a pass. The details may have several lines.
} JunitCase;

// The arena owns the report.
Junit *junit_open(Arena *arena, const char *name);
// The cases that follow belong to this suite. There must be one before the first case.
void junit_suite(Junit *junit, const char *name);
// Its time is that since the case before, or the start of the suite.
void junit_case(Junit *junit, JunitCase added);
void junit_write(const Junit *junit, Stream *stream);
