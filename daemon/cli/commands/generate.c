// `nfsm generate`: a random uncertain model and its true machine.
#include <inttypes.h>
#include <string.h>

#include "analysis/drafting/random_model.h"
#include "base/file.h"
#include "base/share.h"
#include "cli/commands/commands.h"
#include "cli/display.h"
#include "cli/output.h"

static RandomModelSize read_blueprint(const FlagValue *flags) {
  RandomModelSize size = {.states = (uint32_t)flags[FLAG_STATES].number,
                          .inputs = (uint32_t)flags[FLAG_INPUTS].number,
                          .outputs = (uint32_t)flags[FLAG_OUTPUTS].number,
                          .degree = (uint32_t)flags[FLAG_DEGREE].number};
  size.pairs = (uint64_t)size.states * size.inputs;
  size.uncertain_pairs = share_of((uint32_t)flags[FLAG_SHARE].number, size.pairs);
  return size;
}

// NULL, or why no such model can be made.
static const char *check_blueprint(Arena *arena, RandomModelSize size) {
  uint64_t possible = (uint64_t)size.states * size.outputs;
  if (size.degree > possible)
    return arena_format(
        arena, "--degree can be at most %" PRIu64 ", which is --states times --outputs.", possible);
  uint64_t transitions = size.pairs + size.uncertain_pairs * (size.degree - 1);
  if (transitions >= MACHINE_MOST_TRANSITIONS) // The initial state takes one more.
    return arena_format(arena, "that makes %" PRIu64 " transitions, and the limit is %d.",
                        transitions, MACHINE_MOST_TRANSITIONS - 1);
  return NULL;
}

static bool would_overwrite_truth(const Invocation *invocation) {
  const char *truth = invocation->flags[FLAG_TRUTH].text;
  const char *model = output_path(invocation);
  return truth && model && (strcmp(truth, model) == 0 || file_same(truth, model));
}

static ExitCode run(Invocation *invocation) {
  static const char ONE_FILE[] = "--truth needs a file of its own.";
  Arena *arena = invocation->arena;
  RandomModelSize size = read_blueprint(invocation->flags);
  const char *problem = check_blueprint(arena, size);
  if (problem)
    return refuse_usage(invocation, problem);
  const char *truth_path = invocation->flags[FLAG_TRUTH].text;
  if (truth_path && (is_standard_stream(truth_path) || would_overwrite_truth(invocation)))
    return refuse_usage(invocation, ONE_FILE);
  if (truth_path && !output_check(invocation, truth_path, file_check_writable(arena, truth_path)))
    return EXIT_TROUBLE;

  progress_start(&invocation->progress, "Generating");
  RandomModel model = random_model(arena, size, &(Random){invocation->flags[FLAG_SEED].number});
  progress_stop(&invocation->progress);

  if (model.text.length > TEXT_MOST_BYTES) {
    complain(invocation,
             "that model takes more than the %d MiB that nfsm can read; make it smaller",
             TEXT_MOST_BYTES >> 20);
    return EXIT_TROUBLE;
  }
  if (!output_write_model(invocation, model.text))
    return EXIT_TROUBLE;
  if (would_overwrite_truth(invocation)) // Two spellings of a new path show only once it exists.
    return refuse_usage(invocation, ONE_FILE);
  return !truth_path || output_export(invocation, truth_path, &model.truth, NULL) ? EXIT_OK
                                                                                  : EXIT_TROUBLE;
}

const Command command_generate = {
    .name = "generate",
    .synopsis = "[FLAGS]",
    .summary = "Print a random uncertain model, for experiments",
    .details = "Draws a deterministic machine, then hides it among wrong transitions.\n"
               "The same flags give the same model.\n",
    .example = "--states 10 --degree 3 --seed 1 --truth truth.nfsm -o model.nfsm",
    .flags = FLAG_BIT(FLAG_STATES) | FLAG_BIT(FLAG_INPUTS) | FLAG_BIT(FLAG_OUTPUTS) |
             FLAG_BIT(FLAG_DEGREE) | FLAG_BIT(FLAG_SHARE) | FLAG_BIT(FLAG_TRUTH) |
             FLAG_BIT(FLAG_OUTPUT) | FLAG_BIT(FLAG_SEED),
    .run = run,
};
