// Finds the command that the arguments name, runs it, and turns the outcome into an exit code.
#include <errno.h>
#include <signal.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "cli/arguments.h"
#include "cli/help.h"
#include "cli/output.h"
#include "cli/statistics.h"

static bool asks_for_help(const char *word) {
  return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

static ExitCode run_command(Invocation *invocation) {
  if (!flag_given(invocation, FLAG_STATISTICS))
    return invocation->command->run(invocation);
  Statistics *statistics = ARENA_NEW(invocation->arena, Statistics, 1);
  invocation->progress.watch.statistics = statistics;
  ExitCode code = invocation->command->run(invocation);
  stream_flush(&invocation->results); // Keeps the order when both go to one place.
  statistics_print(&invocation->messages, statistics);
  return code;
}

static ExitCode dispatch(Invocation *invocation, char *const *words) {
  if (!words[0]) {
    help_overview(&invocation->messages);
    return EXIT_TROUBLE;
  }
  if (strcmp(words[0], "--version") == 0) {
    stream_print(&invocation->results, "nfsm %s\n", NFSM_VERSION);
    return EXIT_OK;
  }
  bool help_first = asks_for_help(words[0]);
  if (help_first && (!words[1] || asks_for_help(words[1]))) {
    help_overview(&invocation->results);
    // Not under --version, whose callers take all its output for the version of nfsm.
    stream_print(&invocation->results, "\nSolver: CryptoMiniSat %s\n", engine_solver_version());
    return EXIT_OK;
  }

  const char *problem = arguments_read_command(invocation, words[help_first ? 1 : 0]);
  if (!problem && !help_first)
    problem = arguments_read(invocation, words + 1);
  if (problem)
    return refuse_usage(invocation, problem);
  if (!help_first && !flag_given(invocation, FLAG_HELP))
    return output_can_write(invocation) ? run_command(invocation) : EXIT_TROUBLE;
  help_command(invocation->arena, &invocation->results, invocation->command);
  return EXIT_OK;
}

// glibc would give each question's memory back to the kernel. Getting it again takes a fifth of a
// short run, and stalls every other thread.
static void keep_freed_memory(void) {
#ifdef __GLIBC__
  mallopt(M_TOP_PAD, 4 << 20);
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
}

int main(int count, char **words) {
  // A closed pipe and a size limit become errors from write(), like a full disk. Ctrl-C keeps its
  // default: no file is ever half written, so there is nothing to clean up.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  keep_freed_memory();
  Arena arena = {0};
  Invocation invocation = {
      .arena = &arena, .results = stream_open(stdout), .messages = stream_open(stderr)};
  invocation.progress.enabled = invocation.messages.is_capable;

  ExitCode code = dispatch(&invocation, count > 0 ? words + 1 : words);
  if (!stream_flush(&invocation.results)) {
    // A reader such as `head` that has seen enough needs no message.
    if (invocation.results.failure != EPIPE)
      complain(&invocation, "cannot write to standard output: %s",
               file_cause(&arena, invocation.results.failure));
    code = EXIT_TROUBLE;
  }
  arena_release(&arena);
  return (int)code;
}
