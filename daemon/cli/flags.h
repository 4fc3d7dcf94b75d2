// Describes every command-line flag, in one table that both parsing and help use.
#pragma once

#include <stdint.h>

#include "base/arena.h"
#include "formats/formats.h"

typedef enum {
  FLAG_STATES,
  FLAG_INPUTS,
  FLAG_OUTPUTS,
  FLAG_ONE_OF,
  FLAG_FAULTS,
  FLAG_AT_STATES,
  FLAG_AT_INPUTS,
  FLAG_DEGREE,
  FLAG_SHARE,
  FLAG_TRUTH,
  FLAG_EXPERT,
  FLAG_DEPTH,
  FLAG_MAX_SIZE,
  FLAG_JOBS,
  FLAG_JOIN,
  FLAG_HTML,
  FLAG_EXPERT_COMMAND,
  FLAG_EXPERT_TIMEOUT,
  FLAG_SAVE,
  FLAG_COMMAND,
  FLAG_TIMEOUT,
  FLAG_PROCESSES,
  FLAG_EXTRA_STATES,
  FLAG_METHOD,
  FLAG_RANDOM,
  FLAG_SAVE_FAILURES,
  FLAG_REPLAY,
  FLAG_TO,
  FLAG_ORACLE,
  FLAG_SET,
  FLAG_OUTPUT,
  FLAG_STRATEGY,
  FLAG_MAX_OPTIONS,
  FLAG_SEED,
  FLAG_CONFIRM,
  FLAG_RESOLVED,
  FLAG_CONFIRMED,
  FLAG_CHECK,
  FLAG_LIMIT,
  FLAG_STDIO,
  FLAG_SOCKET,
  FLAG_CLIENT_PROCESS,
  FLAG_FROM,
  FLAG_OBSERVE,
  FLAG_JSON,
  FLAG_JUNIT,
  FLAG_TESTS,
  FLAG_BUDGET,
  FLAG_STATISTICS,
  FLAG_HELP,
  FLAG_COUNT,
} FlagId;

typedef uint64_t FlagSet;
#define FLAG_BIT(id) ((FlagSet)1 << (id))

typedef enum {
  TAKES_NOTHING,
  TAKES_PATH,
  TAKES_NAMES,
  TAKES_VALUES, // It may repeat, which is like commas between them.
  TAKES_NUMBER,
  TAKES_CHOICE,
  TAKES_SHARE,
  TAKES_FORMAT
} Takes;

typedef struct {
  const char *name;       // "--output"
  const char *short_name; // "-o", or NULL.
  Takes takes;
  FormatUse use;                  // Which formats it takes.
  const char *placeholder;        // Stands for the value in help.
  uint64_t fallback, least, most; // A fallback below the least is no default.
  const char *const *choices;     // Ends in NULL. A choice's number is its place here.
  const char *help;
} Flag;

typedef struct {
  const char *text; // Borrowed. NULL if the flag was not given.
  uint64_t number;  // For a number, a choice or a share: as given, or else the default.
} FlagValue;

const Flag *flag_get(FlagId id);
// Returns NULL, or a message in the arena if the flag does not take this text.
const char *flag_read(Arena *arena, const Flag *flag, const char *text, FlagValue *value);
// "2 to 256; default 8", in the arena. NULL if the flag takes nothing, a path or names.
const char *flag_describe_values(Arena *arena, const Flag *flag);
