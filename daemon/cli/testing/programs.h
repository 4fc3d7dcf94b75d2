// The copies of the program of --command, as the implementation under test.
#pragma once

#include "analysis/testing/shrink.h"
#include "cli/invocation.h"
#include "cli/mining/child.h"

// The invocation's arena owns its memory.
typedef struct {
  Invocation *invocation;
  Vocabulary names; // The model's, and each new output.
  Child *children;
  size_t count;
  // How the program broke down, or NULL: the first time without an excuse, the first time with one,
  // and the first time since the last verdict.
  const char *trouble, *excused, *pending;
} Programs;

Programs programs_open(Invocation *invocation, const Vocabulary *names);
// A copy starts when it is first needed, and again after a breakdown. It is not told the setting.
Implementation programs_implementation(Programs *programs);
// For `LiveRun`. The context is that of the subject.
void programs_on_breakdown(void *context, bool is_excused);
void programs_stop(Programs *programs, bool lets_finish);
