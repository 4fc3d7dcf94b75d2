// Reads the command line into an invocation, which borrows the words. Each function returns
// NULL, or a message in the invocation's arena.
#pragma once

#include "cli/invocation.h"

const char *arguments_read_command(Invocation *invocation, const char *word);
// The words after the command, up to a NULL. Flags and operands may mix, and `--` ends the flags.
const char *arguments_read(Invocation *invocation, char *const *words);
