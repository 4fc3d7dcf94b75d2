// The program of --expert-command as the expert.
#pragma once

#include "cli/invocation.h"
#include "cli/mining/child.h"
#include "syntax/named.h"

// Set the first two fields and zero the rest. It borrows both.
typedef struct {
  Invocation *invocation;
  Vocabulary *names; // Extensible in the invocation's arena: it gains each new output.
  Child child;
  const char *failure; // Why it gave no response, in the invocation's arena, or NULL.
} ProgramExpert;

// The program starts at the first question.
Expert program_expert(ProgramExpert *program);
void program_expert_stop(ProgramExpert *program);
