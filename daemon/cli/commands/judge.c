// `nfsm judge`: feeds files of traces to the judge.
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/file.h"
#include "cli/commands/commands.h"
#include "cli/display.h"
#include "cli/judging/junit.h"
#include "cli/judging/verdicts.h"

enum { CHUNK_BYTES = 1 << 16 };

// Returns 0, or the errno of a failed read.
static int feed(Arena *arena, VerdictPrinter *verdicts, int descriptor, TraceReader *reader) {
  char *chunk = ARENA_NEW(arena, char, CHUNK_BYTES);
  // Verdicts go out before each wait for more.
  while (stream_flush(&verdicts->invocation->results)) {
    ssize_t length = read(descriptor, chunk, CHUNK_BYTES);
    if (length < 0 && errno != EINTR)
      return errno;
    if (length == 0 || (length > 0 && !traces_feed(reader, (Text){chunk, (size_t)length})))
      return 0;
  }
  return ECANCELED;
}

static void judge_file(VerdictPrinter *verdicts, const char *path) {
  Invocation *invocation = verdicts->invocation;
  Arena arena = {0};
  TraceSink sink = judge_sink(&verdicts->judge);
  TraceReader *reader = traces_open(&arena, path, sink);
  uint64_t before = judge_total(&verdicts->judge);
  bool is_standard = is_standard_stream(path);
  int descriptor = is_standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
  int failure = descriptor < 0 ? errno : feed(&arena, verdicts, descriptor, reader);
  if (!is_standard && descriptor >= 0)
    close(descriptor);
  if (!invocation->results.failure) {
    traces_finish(reader, failure ? arena_format(&arena, "Cannot read this file: %s.",
                                                 file_cause(&arena, failure))
                                  : NULL);
    if (judge_total(&verdicts->judge) == before)
      sink.end(
          sink.context,
          &(TraceEnd){.line = 1,
                      .problem = "This file holds no trace. Write one such as `expect a/0 b/1`."});
  }
  display_charset(invocation, verdicts->file, traces_charset(reader));
  arena_release(&arena);
}

static void judge_files(VerdictPrinter *verdicts) {
  Invocation *invocation = verdicts->invocation;
  if (flag_given(invocation, FLAG_JUNIT))
    verdicts->junit = junit_open(invocation->arena, "nfsm judge");
  for (size_t at = 1; at < invocation->operands.count; at++) {
    const char *path = invocation->operands.items[at];
    verdicts->file = input_name(invocation->arena, path);
    if (verdicts->junit)
      junit_suite(verdicts->junit, verdicts->file);
    judge_file(verdicts, path);
  }
  if (verdicts->junit)
    junit_write(verdicts->junit, &invocation->results);
}

static ExitCode run(Invocation *invocation) {
  ModelFile model;
  if (!model_file_load(invocation, invocation->arena, invocation->operands.items[0], &model))
    return EXIT_TROUBLE;

  Setting setting = {0};
  if (model.source->valid && !model_file_setting(invocation, &model, &setting))
    return EXIT_TROUBLE;
  VerdictPrinter verdicts = {.invocation = invocation};
  progress_start(&invocation->progress, "Opening the model");
  bool ready = judge_open(invocation->arena, model.source, invocation_effort(invocation), setting,
                          verdicts_sink(&verdicts), &verdicts.judge);
  progress_stop(&invocation->progress);
  if (!ready)
    return display_obstacle(invocation, &model, verdicts.judge.status);
  judge_files(&verdicts);
  return verdicts_sum_up(&verdicts);
}

const Command command_judge = {
    .name = "judge",
    .synopsis = "MODEL TRACES... [FLAGS]",
    .summary = "Give a verdict on each recorded trace",
    .details = "A trace passes if every candidate gives it, fails if none does, and is otherwise\n"
               "inconclusive. TRACES are files, or -, in one of these forms:\n"
               "  expect a/0 b/?\n"
               "  {\"inputs\": [\"a\", \"b\"], \"outputs\": [\"0\", null]}\n"
               "  CSV with the columns trace, input and output, and a row for each step\n"
               "With options, all the traces must fit one setting. --set fixes it.\n"
               "Exits with 2 on an unreadable trace, else 1 on a failure, else 3 on a doubt.\n",
    .example = "card-pin.nfsm recorded.jsonl --junit > report.xml",
    .fewest_operands = 2,
    .most_operands = SIZE_MAX,
    .needs = "a model and a file of traces",
    .flags = FLAG_BIT(FLAG_SET) | FLAG_BIT(FLAG_JSON) | FLAG_BIT(FLAG_JUNIT) | FLAG_BIT(FLAG_TESTS),
    .rivals = FLAG_BIT(FLAG_JSON) | FLAG_BIT(FLAG_JUNIT) | FLAG_BIT(FLAG_TESTS),
    .run = run,
};
