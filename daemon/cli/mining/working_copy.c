#include "cli/mining/working_copy.h"

#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "cli/display.h"
#include "cli/output.h"

const char *working_copy_path(Arena *arena, const char *path, const char *tag, unsigned number) {
  const char *slash = strrchr(path, '/');
  const char *name = slash ? slash + 1 : path;
  const char *dot = strrchr(name, '.');
  int length = (int)(dot && dot != name ? (size_t)(dot - path) : strlen(path));
  return number == 1 ? arena_format(arena, "%.*s%s.nfsm", length, path, tag)
                     : arena_format(arena, "%.*s%s-%u.nfsm", length, path, tag, number);
}

static bool continues(const char *path, Text model) {
  Arena scratch = {0};
  Text found = {0};
  bool same = !file_read(&scratch, path, TEXT_MOST_BYTES, &found) && found.length >= model.length &&
              text_equal(text_slice(found, 0, model.length), model);
  arena_release(&scratch);
  return same;
}

// NULL after a complaint.
static const char *find_or_create(Invocation *invocation, const ModelFile *file) {
  Arena *arena = invocation->arena;
  Text model = file->source->tree.text;
  for (unsigned number = 1;; number++) {
    const char *path = working_copy_path(arena, file->path, "", number);
    const char *name = printable(arena, text_of(path));
    struct stat status;
    if (lstat(path, &status) != 0) {
      const char *cause = file_create(arena, path, model);
      if (output_check(invocation, path, cause))
        complain(invocation, "%s stays as it is; the answers go to the new file %s", file->name,
                 name);
      return cause ? NULL : path;
    }
    if (S_ISREG(status.st_mode) && continues(path, model)) {
      complain(invocation, "resuming from %s, which holds the model of %s", name, file->name);
      return path;
    }
    complain(invocation, "%s holds another model, so it is left alone", name);
  }
}

ExitCode working_copy_adopt(Invocation *invocation) {
  const char **path = &invocation->operands.items[0];
  if (model_file_is_stream(*path))
    return EXIT_OK;
  ModelFile file;
  if (!model_file_reload(invocation, invocation->arena, *path, &file))
    return EXIT_TROUBLE;
  if (!model_file_is_foreign(&file))
    return EXIT_OK;
  model_file_warn(invocation, &file);
  if (!file.source->valid)
    return display_obstacle(invocation, &file, STATUS_INVALID);
  const char *copy = find_or_create(invocation, &file);
  if (!copy)
    return EXIT_TROUBLE;
  if (model_file_given_format(invocation, *path))
    invocation->flags[FLAG_FROM].text = NULL;
  *path = copy;
  invocation->observe_is_settled = true;
  return output_can_write(invocation) ? EXIT_OK : EXIT_TROUBLE;
}
