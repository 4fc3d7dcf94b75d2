#include "cli/model_file.h"

#include <string.h>
#include <sys/stat.h>

#include "analysis/lookup.h"
#include "base/file.h"
#include "cli/display.h"
#include "cli/output.h"
#include "syntax/text.h"

const Format *model_file_given_format(const Invocation *invocation, const char *path) {
  if (!flag_given(invocation, FLAG_FROM))
    return NULL;
  const char *expert = invocation->flags[FLAG_EXPERT].text;
  bool is_for_expert =
      expert && !format_of_path(expert) && format_of_path(invocation->operands.items[0]);
  return (path == expert) == is_for_expert ? format_named(invocation->flags[FLAG_FROM].text) : NULL;
}

static void check_observe(Invocation *invocation, const ModelFile *file) {
  if (invocation->flags[FLAG_OBSERVE].number == OBSERVE_AS_FITS || model_file_is_foreign(file) ||
      file->path == invocation->flags[FLAG_EXPERT].text || invocation->observe_is_settled)
    return;
  invocation->observe_is_settled = true;
  complain(invocation,
           "--observe does not apply to .nfsm files such as %s; add or delete the line "
           "`observe state` there",
           file->name);
}

bool model_file_reload(Invocation *invocation, Arena *arena, const char *path, ModelFile *file) {
  *file = (ModelFile){.path = path, .name = input_name(arena, path)};
  const char *cause = input_read(arena, path, TEXT_MOST_BYTES, &file->bytes);
  if (cause) {
    complain(invocation, "cannot read %s: %s", file->name, cause);
    return false;
  }
  Decoded decoded = encoding_decode(arena, file->bytes);
  if (decoded.problem) {
    display_at_end(invocation, file->name, decoded.text, decoded.problem);
    return false;
  }
  file->encoding = decoded.encoding;
  const Format *format = model_file_given_format(invocation, path);
  file->import = import_text(arena, format ? format : import_format(path, decoded.text),
                             decoded.text, (Observe)invocation->flags[FLAG_OBSERVE].number);
  file->source = file->import.source;
  check_observe(invocation, file);
  return true;
}

void model_file_warn(Invocation *invocation, const ModelFile *file) {
  display_charset(invocation, file->name, file->encoding.charset);
  if (file->source->valid) // Given no diagnostics, it reports just those of the reader.
    display_diagnostics(&invocation->messages, file, &(Diagnostics){0}, SEVERITY_INFORMATION);
}

bool model_file_load(Invocation *invocation, Arena *arena, const char *path, ModelFile *file) {
  if (!model_file_reload(invocation, arena, path, file))
    return false;
  model_file_warn(invocation, file);
  return true;
}

ExitCode model_file_load_valid(Invocation *invocation, const char *path, ModelFile *file) {
  if (!model_file_load(invocation, invocation->arena, path, file))
    return EXIT_TROUBLE;
  return file->source->valid ? EXIT_OK : display_obstacle(invocation, file, STATUS_INVALID);
}

bool model_file_setting(Invocation *invocation, const ModelFile *file, Setting *setting) {
  *setting = (Setting){0};
  const char *problem = NULL;
  for (const char *rest = invocation->flags[FLAG_SET].text; rest && *rest && !problem;) {
    Text item = {rest, strcspn(rest, ",")};
    size_t sign = strcspn(rest, ",=");
    problem = sign == item.length ? "Write an option and its value, as in `--set collect=yes`."
                                  : lookup_option(invocation->arena, file->source,
                                                  text_trimmed(text_slice(item, 0, sign)),
                                                  text_trimmed(text_from(item, sign + 1)), setting);
    rest += item.length + (rest[item.length] == ',');
  }
  if (problem)
    complain(invocation, "%s: --set: %s", file->name, problem);
  return !problem;
}

bool model_file_is_stream(const char *path) {
  struct stat status;
  return is_standard_stream(path) ||
         (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

bool model_file_can_save(Invocation *invocation, const char *path) {
  output_sweep(invocation, path);
  return output_check(invocation, path,
                      model_file_is_stream(path) ? "to save changes, put the model in a file"
                                                 : file_check_writable(invocation->arena, path));
}

const char *model_file_write(Arena *arena, const ModelFile *file, Text text, Text *bytes) {
  if (model_file_is_foreign(file))
    return "nfsm changes only .nfsm files; choose another name";
  if (!encoding_encode(arena, file->encoding, text, bytes))
    return arena_format(arena, "%s cannot hold the new text; save the file as UTF-8",
                        charset_name(file->encoding.charset));
  return file_write(arena, file->path, *bytes, &file->bytes);
}

bool model_file_save(Invocation *invocation, const ModelFile *file, Text text) {
  output_sweep(invocation, file->path);
  Arena arena = {0};
  Text bytes = {0};
  bool saved = output_check(invocation, file->path, model_file_write(&arena, file, text, &bytes));
  arena_release(&arena);
  return saved;
}
