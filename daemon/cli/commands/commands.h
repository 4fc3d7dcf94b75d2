// The table of commands. Each has a file of its own, and a row in commands.c.
#pragma once

#include <stddef.h>

#include "cli/invocation.h"

struct Command {
  const char *name;
  const char *synopsis; // What follows the name.
  const char *summary;  // One line, for the list of commands.
  const char *details;  // Whole lines, for its own help.
  const char *example;  // What follows the name.
  size_t fewest_operands, most_operands;
  const char *needs;      // The fewest operands in words, unless that is "a file".
  bool reads_one_file;    // Its other operands are no files to read.
  bool may_replace_input; // With --output.
  FlagSet flags;          // Besides --budget, --help and, for a command with operands, --from.
  FlagSet rivals;         // At most one of these may be given.
  ExitCode (*run)(Invocation *invocation);
};

extern const Command command_adequacy, command_check, command_convert, command_fmt,
    command_generate, command_judge, command_merge, command_mine, command_mutate, command_plan,
    command_reduce, command_report, command_responses, command_serve, command_split, command_suite,
    command_test;

// In the order of the help. NULL past the last.
const Command *command_at(size_t index);
bool command_takes(const Command *command, FlagId id);
