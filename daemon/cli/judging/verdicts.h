// Printing the verdicts of `judge` as they come, in the form that the flags ask for.
#pragma once

#include "analysis/testing/judge.h"
#include "cli/invocation.h"
#include "cli/judging/junit.h"

// Set `invocation`, which it borrows, and open the judge with verdicts_sink.
typedef struct {
  Invocation *invocation;
  Judge judge;
  const char *file; // The name of the one being read. Borrowed.
  Junit *junit;     // Only with --junit.
} VerdictPrinter;

VerdictSink verdicts_sink(VerdictPrinter *verdicts);
// Prints the totals, and returns the exit code that they call for.
ExitCode verdicts_sum_up(const VerdictPrinter *verdicts);
