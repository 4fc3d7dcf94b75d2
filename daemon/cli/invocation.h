// One run of the program: what was asked for, and where to answer. `main` owns it, and its arena
// lives until the program ends.
#pragma once

#include <stdbool.h>

#include "base/names.h"
#include "cli/flags.h"
#include "cli/progress.h"
#include "cli/stream.h"
#include "engine/engine.h"

typedef enum {
  EXIT_OK,
  EXIT_REFUTED,    // The model, or what was claimed of it, is wrong.
  EXIT_TROUBLE,    // Usage, input or output.
  EXIT_NO_VERDICT, // More budget or more answers are needed.
} ExitCode;

typedef struct Command Command;

typedef struct {
  Arena *arena;
  const Command *command; // NULL until it is known.
  FlagValue flags[FLAG_COUNT];
  bool observe_is_settled; // --observe went into a working copy, or was said not to apply.
  ARRAY(const char *) operands;
  Names swept_folders;
  Stream results, messages; // Standard output and standard error.
  ProgressBar progress;
} Invocation;

static inline bool flag_given(const Invocation *invocation, FlagId id) {
  return invocation->flags[id].text != NULL;
}

// Whether the path is `-`, for standard input or output.
bool is_standard_stream(const char *path);
// What messages call a file that is read. In the arena.
const char *input_name(Arena *arena, const char *path);
// Like file_read, with `-` for standard input.
const char *input_read(Arena *arena, const char *path, size_t limit, Text *bytes);

// Does the work on each operand with an arena of its own, while someone reads the results. Returns
// the gravest exit code: trouble, then refuted, then no verdict.
ExitCode for_each_file(Invocation *invocation,
                       ExitCode (*work)(Invocation *invocation, Arena *arena, const char *path));

Effort invocation_effort(Invocation *invocation);
QuestionPolicy invocation_policy(const Invocation *invocation);

// Prints "nfsm: " and the message as a line of standard error.
PRINTF_LIKE(2, 3) void complain(Invocation *invocation, const char *format, ...);
// The same, and then says where to find help. Returns EXIT_TROUBLE.
ExitCode refuse_usage(Invocation *invocation, const char *message);
