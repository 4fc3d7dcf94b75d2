// Loading the user's models, and saving changes to them. Each function that fails has said why on
// standard error. The arena that a file was loaded with owns it.
#pragma once

#include "analysis/import.h"
#include "base/encoding.h"
#include "cli/invocation.h"

typedef struct {
  const char *path; // Borrowed. "-" is standard input.
  const char *name; // For messages.
  Text bytes;       // As they were read.
  Encoding encoding;
  Import import;
  const Source *source; // That of the import. It may be invalid.
} ModelFile;

static inline bool model_file_is_foreign(const ModelFile *file) {
  return file->import.format != format_native();
}

// Reads any format, and warns of what was assumed.
bool model_file_load(Invocation *invocation, Arena *arena, const char *path, ModelFile *file);
// The same in the invocation's arena, for work that an invalid model does not allow.
ExitCode model_file_load_valid(Invocation *invocation, const char *path, ModelFile *file);
// Like model_file_load, without the warnings.
bool model_file_reload(Invocation *invocation, Arena *arena, const char *path, ModelFile *file);
// The warnings of model_file_load.
void model_file_warn(Invocation *invocation, const ModelFile *file);
// The format that --from gives to this operand or to this value of --expert, or NULL.
const Format *model_file_given_format(const Invocation *invocation, const char *path);

// The setting that --set gives for a valid model. It names the options that were given, and the
// others have their first values.
bool model_file_setting(Invocation *invocation, const ModelFile *file, Setting *setting);

// Standard input, a pipe or a device.
bool model_file_is_stream(const char *path);
// Tells early whether saving would be refused, and sweeps even if nothing will be saved.
bool model_file_can_save(Invocation *invocation, const char *path);
// Replaces the file's text, in its own encoding, unless it is foreign or has changed since it was
// loaded.
bool model_file_save(Invocation *invocation, const ModelFile *file, Text text);
// The same for any thread, so it says nothing. Returns NULL or the cause, and gives the new bytes.
const char *model_file_write(Arena *arena, const ModelFile *file, Text text, Text *bytes);
