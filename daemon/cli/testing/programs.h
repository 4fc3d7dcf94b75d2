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
  const char *trouble; // How the program first broke down, or NULL.
} Programs;

Programs programs_open(Invocation *invocation, const Vocabulary *names);
// A copy starts when it is first needed, and again after a breakdown. It is not told the setting.
Subject programs_subject(Programs *programs);
void programs_stop(Programs *programs, bool patiently);
