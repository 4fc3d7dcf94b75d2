#include "cli/output.h"

#include <string.h>
#include <strings.h>

#include "analysis/export.h"
#include "base/temporary.h"
#include "cli/commands/commands.h"
#include "cli/model_file.h"

bool output_check(Invocation *invocation, const char *path, const char *cause) {
  if (cause)
    complain(invocation, "cannot write %s: %s", printable(invocation->arena, text_of(path)), cause);
  return !cause;
}

void output_sweep(Invocation *invocation, const char *path) {
  if (model_file_is_stream(path))
    return;
  const char *folder = file_folder(invocation->arena, path);
  uint32_t known = names_count(&invocation->swept_folders);
  if (names_add(invocation->arena, &invocation->swept_folders, text_of(folder)) == known)
    temporary_sweep(folder);
}

const char *output_path(const Invocation *invocation) {
  const char *path = invocation->flags[FLAG_OUTPUT].text;
  return path && !is_standard_stream(path) ? path : NULL;
}

bool output_ends_in(const Invocation *invocation, const char *extension) {
  const char *path = output_path(invocation);
  const char *dot = path ? strrchr(path, '.') : NULL;
  return dot && strcasecmp(dot, extension) == 0;
}

bool output_is_page(const Invocation *invocation) {
  return flag_given(invocation, FLAG_HTML) ||
         (!flag_given(invocation, FLAG_JSON) &&
          (output_ends_in(invocation, ".html") || output_ends_in(invocation, ".htm")));
}

static bool is_input(const char *path, const char *input) {
  return input && file_same(path, is_standard_stream(input) ? "/dev/stdin" : input);
}

static bool would_replace_input(const Invocation *invocation, const char *path) {
  if (invocation->command->may_replace_input || model_file_is_stream(path))
    return false;
  for (size_t at = 0; at < invocation->operands.count; at++)
    if (is_input(path, invocation->operands.items[at]))
      return true;
  return is_input(path, invocation->flags[FLAG_EXPERT].text);
}

bool output_can_write(Invocation *invocation) {
  const char *path = output_path(invocation);
  return !path || output_check(invocation, path,
                               would_replace_input(invocation, path)
                                   ? "this command reads it; choose another name"
                                   : file_check_writable(invocation->arena, path));
}

static bool write_to(Invocation *invocation, const char *path, Text text) {
  if (path) {
    output_sweep(invocation, path);
    return output_check(invocation, path, file_write(invocation->arena, path, text, NULL));
  }
  stream_write(&invocation->results, text);
  return stream_flush(&invocation->results);
}

bool output_write(Invocation *invocation, Text text) {
  return write_to(invocation, output_path(invocation), text);
}

bool output_write_pieces(Invocation *invocation, PieceSource pieces) {
  const char *path = output_path(invocation);
  if (path) {
    output_sweep(invocation, path);
    return output_check(invocation, path, file_write_pieces(invocation->arena, path, pieces, NULL));
  }
  Stream *results = &invocation->results;
  for (Text piece; !results->failure && (piece = pieces.next(pieces.context)).length > 0;)
    stream_write(results, piece);
  return stream_flush(results);
}

static const Format *output_format(const char *path) {
  const Format *format = path ? format_of_path(path) : NULL;
  return format ? format : format_native();
}

bool output_write_model(Invocation *invocation, Text text) {
  const char *path = output_path(invocation);
  if (output_format(path) == format_native())
    return write_to(invocation, path, text);
  const Source *source = source_read(invocation->arena, text);
  return source->valid ? output_export_source(invocation, source, (Setting){0}, output_format(path))
                       : output_check(invocation, path, "the model passes a limit");
}

bool output_write_new_model(Invocation *invocation, Text text) {
  Arena scratch = {0};
  const Source *source = source_read(&scratch, text);
  bool valid = source->valid;
  if (!valid)
    complain(invocation, "nfsm could not read the result back. %s",
             source->diagnostics.items[0].message);
  arena_release(&scratch);
  return valid && output_write_model(invocation, text);
}

static bool deliver(Invocation *invocation, const char *path, const Format *format, Export made) {
  if (made.problem) {
    complain(invocation, "cannot write %s: %s", format->name, made.problem);
    return false;
  }
  if (made.loss)
    complain(invocation, "warning: %s", made.loss);
  return write_to(invocation, path, made.text);
}

bool output_export(Invocation *invocation, const char *path, const NamedModel *named,
                   const Format *format) {
  if (!format)
    format = output_format(path);
  return deliver(invocation, path, format,
                 export_model(invocation->arena, named, format, invocation_effort(invocation)));
}

bool output_export_source(Invocation *invocation, const Source *source, Setting setting,
                          const Format *format) {
  return deliver(
      invocation, output_path(invocation), format,
      export_source(invocation->arena, source, setting, format, invocation_effort(invocation)));
}
