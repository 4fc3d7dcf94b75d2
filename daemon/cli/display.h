// What several commands print. Temporary text goes in the invocation's arena.
#pragma once

#include <cJSON.h>

#include "cli/model_file.h"

// As `file:line:column: severity: message [code]`, down to the given severity. Leaves out the
// summary. For a foreign file, places them there and adds those of its reader.
void display_diagnostics(Stream *stream, const ModelFile *file, const Diagnostics *diagnostics,
                         Severity lowest);
// An error on standard error, placed where the text ends.
void display_at_end(Invocation *invocation, const char *file_name, Text text, const char *message);
// Warns if the charset is a guess.
void display_charset(Invocation *invocation, const char *file_name, Charset charset);
// "FILE: 8 candidates, open: ..."
void display_summary(Invocation *invocation, Stream *stream, const ModelFile *file, Status status,
                     Count count);

// Says on standard error why a model that is invalid, in conflict or undecided allows no more
// work, and returns the exit code for that.
ExitCode display_obstacle(Invocation *invocation, const ModelFile *file, Status status);
// The same for work that needs the oracle, which an open model does not allow either.
ExitCode display_no_oracle(Invocation *invocation, const ModelFile *file, Status status);

// A table of the options, each with its count.
void display_options(Invocation *invocation, const Vocabulary *names, const Question *question);
// Adds the value on one line, and frees it.
void buffer_add_json(Buffer *buffer, cJSON *value);
// Prints the value as one line of the results, and frees it.
void display_json(Invocation *invocation, cJSON *value);
// Writes the oracle of a resolved source: its own text without the losing readings, or the flat
// machine if --output asks for another format. Then says in short what was decided.
bool display_oracle(Invocation *invocation, const Source *source, const NamedModel *flat);

// The file's name without its folder, for a page that others will read.
const char *display_title(const ModelFile *file);
// `a/0 b/1`, or `a b` if `outputs` is NULL.
const char *shown_steps(Arena *arena, const Vocabulary *names, Test test, const uint32_t *outputs);

static inline const char *plural(size_t count) {
  return count == 1 ? "" : "s";
}
