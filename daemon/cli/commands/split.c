// `nfsm split`: a file for each option of the next question.
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "analysis/asking/answer.h"
#include "analysis/asking/questions.h"
#include "base/file.h"
#include "cli/commands/commands.h"
#include "cli/display.h"
#include "cli/output.h"
#include "cli/planning/plan_file.h"

static const char *part_path(const Invocation *invocation, size_t option) {
  const char *folder = invocation->operands.items[1];
  const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
  return arena_format(invocation->arena, "%s%s" PART_NAME, folder, slash, (unsigned)option + 1);
}

static bool write_part(Invocation *invocation, const Source *source, const Question *question,
                       size_t option) {
  Arena arena = {0};
  Answer answer = answer_of(ANSWER_EXPECT, question->test, question->options.items[option].outputs);
  Edits edits = answer_edits(&arena, source, &answer, 1);
  Text text = edits_apply(&arena, source->tree.text, &edits);
  const char *path = part_path(invocation, option);
  output_sweep(invocation, path);
  bool written = output_check(invocation, path,
                              source_read(&arena, text)->valid ? file_create(&arena, path, text)
                                                               : "the model passes a limit");
  arena_release(&arena);
  return written;
}

// Writes all the parts, or leaves none.
static bool write_parts(Invocation *invocation, const Source *source, const Question *question) {
  const char *folder = invocation->operands.items[1];
  bool is_new = mkdir(folder, S_IRWXU | S_IRWXG | S_IRWXO) == 0;
  if (!is_new && errno != EEXIST)
    return output_check(invocation, folder, file_cause(invocation->arena, errno));
  size_t written = 0;
  while (written < question->options.count && write_part(invocation, source, question, written))
    written++;
  if (written == question->options.count)
    return true;
  while (written > 0)
    unlink(part_path(invocation, --written));
  if (is_new)
    rmdir(folder);
  return false;
}

static ExitCode run(Invocation *invocation) {
  const char *folder = invocation->operands.items[1];
  if (!*folder || is_standard_stream(folder))
    return refuse_usage(invocation, "split writes several files, so DIR must name a folder.");
  ModelFile file;
  if (!model_file_load(invocation, invocation->arena, invocation->operands.items[0], &file))
    return EXIT_TROUBLE;
  QuestionPolicy policy = invocation_policy(invocation);
  progress_start(&invocation->progress, "Finding the next question");
  QuestionResult found =
      questions_next(invocation->arena, file.source, invocation_effort(invocation), &policy);
  progress_stop(&invocation->progress);
  if (found.status == STATUS_RESOLVED) {
    complain(invocation, "%s is resolved, so there is nothing to split", file.name);
    return EXIT_OK;
  }
  if (found.status != STATUS_OPEN)
    return display_obstacle(invocation, &file, found.status);
  if (found.question.options.count == 0) {
    complain(invocation, "%s is open, but the only questions found are those of `skip` lines",
             file.name);
    return EXIT_NO_VERDICT;
  }
  if (!write_parts(invocation, file.source, &found.question))
    return EXIT_TROUBLE;
  for (size_t at = 0; at < found.question.options.count; at++)
    stream_print(&invocation->results, "%s\n", part_path(invocation, at));
  return EXIT_OK;
}

const Command command_split = {
    .name = "split",
    .synopsis = "MODEL DIR [FLAGS]",
    .summary = "Write one model for each option of the next question",
    .details = "Each part is MODEL with one more answer. Prints their paths, and overwrites\n"
               "nothing. Plan the parts wherever nfsm and its solver have these versions, then\n"
               "use `plan --join` with the same flags.\n",
    .example = "card-pin.nfsm parts",
    .fewest_operands = 2,
    .most_operands = 2,
    .needs = "a model and a folder for its parts",
    .reads_one_file = true,
    .flags = FLAG_BIT(FLAG_STRATEGY) | FLAG_BIT(FLAG_MAX_OPTIONS) | FLAG_BIT(FLAG_SEED),
    .run = run,
};
