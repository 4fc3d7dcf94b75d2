#include "cli/mining/answer_store.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "analysis/asking/answer.h"
#include "analysis/fixes/amend.h"
#include "base/file.h"
#include "cli/display.h"
#include "cli/mining/answer_log.h"
#include "cli/mining/working_copy.h"
#include "cli/output.h"
#include "syntax/print.h"

static const char *free_path_beside(Arena *arena, const char *model) {
  struct stat status;
  for (unsigned number = 1;; number++) {
    const char *path = working_copy_path(arena, model, ".partial", number);
    if (lstat(path, &status) != 0)
      return path;
  }
}

static const char *choose_path(Arena *arena, const char *model) {
  const char *beside = model_file_is_stream(model) ? NULL : free_path_beside(arena, model);
  if (beside && !file_check_writable(arena, beside))
    return beside;
  const char *folder = getenv("TMPDIR");
  return free_path_beside(arena,
                          arena_format(arena, "%s/model", folder && *folder ? folder : "/tmp"));
}

static Text printed(Arena *arena, const Vocabulary *names, const Answer *answer) {
  Buffer line = {.arena = arena};
  print_answer(&line, names, answer);
  return buffer_text(&line);
}

void answers_apply(Arena *arena, Answers *answers, const AnswerChange *change) {
  if (change->kind == CHANGE_ADDED)
    ARRAY_PUSH(arena, answers, change->after);
  else
    answers->items[change->answer] = change->after;
}

Text answer_store_text(Arena *arena, const AnswerStore *store) {
  const Source *source = store->file->source;
  const Answers *own = &source->named.model.answers;
  const Answers *all = &store->model->answers;
  // Until it is corrected, an answer may have outputs that only the expert knows.
  Source widened = *source;
  widened.named.names = *store->names;
  Edits added = answer_edits(arena, &widened, all->items + own->count, all->count - own->count);
  Amendment amendment = {.arena = arena, .source = source};
  for (size_t at = 0; at < own->count; at++)
    if (all->items[at].outputs != own->items[at].outputs)
      amend_restate(&amendment, source_answer_line(source, at),
                    printed(arena, store->names, &all->items[at]));
  Edits edits = amend_finish(&amendment);
  for (size_t at = 0; at < added.count; at++)
    ARRAY_PUSH(arena, &edits, added.items[at]);
  return edits_apply(arena, source->tree.text, &edits);
}

// The line of an answer in a text that may have been edited since. NULL if it is gone.
static const Line *find_answer(Arena *arena, const Source *source, Text wanted, size_t number) {
  const Line *found = NULL;
  const Answers *answers = &source->named.model.answers;
  for (size_t at = 0; source->valid && at < answers->count && !(found && at > number); at++)
    if (text_equal(printed(arena, &source->named.names, &answers->items[at]), wanted))
      found = source_answer_line(source, at);
  return found;
}

static bool append(const AnswerStore *store, Answer answer) {
  const ModelFile *file = store->file;
  return answer_log_replace(store->invocation, file->path, store->names, &(Answers){&answer, 1, 1},
                            &(Text){"", 0});
}

static bool restate(Arena *arena, const AnswerStore *store, const ModelFile *now,
                    const AnswerChange *change) {
  const Vocabulary *names = store->names;
  const Line *line =
      find_answer(arena, now->source, printed(arena, names, &change->before), change->answer);
  if (!line) {
    complain(store->invocation, "%s was edited meanwhile, so the new answer goes at its end",
             now->name);
    return append(store, change->after);
  }
  Amendment amendment = {.arena = arena, .source = now->source};
  amend_restate(&amendment, line, printed(arena, names, &change->after));
  Edits edits = amend_finish(&amendment);
  return model_file_save(store->invocation, now,
                         edits_apply(arena, now->source->tree.text, &edits));
}

static bool save(const AnswerStore *store, const AnswerChange *change) {
  if (change->kind == CHANGE_ADDED)
    return append(store, change->after);
  Arena arena = {0};
  ModelFile now;
  bool saved = model_file_reload(store->invocation, &arena, store->file->path, &now) &&
               restate(&arena, store, &now, change);
  arena_release(&arena);
  return saved;
}

static bool write_copy(AnswerStore *store) {
  Invocation *invocation = store->invocation;
  const char *path = store->copy ? store->copy : choose_path(invocation->arena, store->file->path);
  output_sweep(invocation, path);
  Arena arena = {0};
  Text text = answer_store_text(&arena, store);
  const char *cause =
      store->copy ? file_write(&arena, path, text, NULL) : file_create(&arena, path, text);
  const char *name = printable(&arena, text_of(path));
  if (cause)
    complain(invocation, "cannot keep the answers in %s: %s", name, cause);
  else if (!store->copy)
    complain(invocation, "until the work is done, the answers are kept in %s", name);
  if (!cause)
    store->copy = path;
  arena_release(&arena);
  return !cause;
}

bool answer_store_add(AnswerStore *store, const AnswerChange *change) {
  bool kept = flag_given(store->invocation, FLAG_SAVE) ? save(store, change) : write_copy(store);
  store->count += kept && change->kind == CHANGE_ADDED;
  store->failed = !kept;
  return kept;
}

void answer_store_end(const AnswerStore *store, bool done) {
  Invocation *invocation = store->invocation;
  size_t count = store->count;
  if (store->copy && done)
    unlink(store->copy);
  else if (store->copy)
    complain(invocation, "kept %zu answer%s in %s; to resume, mine that file with --save", count,
             plural(count), printable(invocation->arena, text_of(store->copy)));
  else if (count > 0)
    complain(invocation, "added %zu answer%s to %s", count, plural(count), store->file->name);
}
