// `nfsm test`: tests a running program against the oracle.
#include "cli/commands/commands.h"
#include "cli/display.h"
#include "cli/testing/failure_file.h"
#include "cli/testing/programs.h"

enum { MOST_STEPS = 10000000, BATCH_FOR_ONE_COPY = 16 };

static void cover(void *context, Test test, const uint32_t *outputs) {
  coverage_add_test(context, test, outputs);
}

static void announce(Invocation *invocation, const char *label) {
  progress_stop(&invocation->progress);
  atomic_store(&invocation->progress.reached, 0);
  progress_start(&invocation->progress, label);
}

static bool run_suite(TestResults *results, LiveRun *live) {
  Invocation *invocation = results->invocation;
  announce(invocation, "Building the suite");
  Conformance built =
      live_build_suite(live, (SuiteMethod)invocation->flags[FLAG_METHOD].number,
                       (uint32_t)invocation->flags[FLAG_EXTRA_STATES].number, MOST_STEPS);
  results->trouble = built.refusal;
  if (built.refusal || live->undecided)
    return false;
  results->conformance = ARENA_COPY(live->arena, &built, 1);
  announce(invocation, "Running the suite");
  return live_run_suite(live, results->conformance);
}

static void run_stages(TestResults *results, LiveRun *live, const Tests *replayed) {
  Invocation *invocation = results->invocation;
  announce(invocation, "Finding the setting");
  bool goes_on = live_find_setting(live);
  test_results_add_stage(results, STAGE_SETTING);
  if (goes_on && replayed->count) {
    announce(invocation, "Replaying");
    goes_on = live_run_tests(live, replayed);
  } else if (goes_on) {
    goes_on = run_suite(results, live);
  }
  test_results_add_stage(results, replayed->count ? STAGE_REPLAY : STAGE_SUITE);
  if (goes_on) {
    announce(invocation, "Walking at random");
    live_run_walks(live, invocation->flags[FLAG_RANDOM].number,
                   invocation->flags[FLAG_SEED].number);
    test_results_add_stage(results, STAGE_RANDOM);
  }
  announce(invocation, "Shrinking");
  live_examine(live);
}

static ExitCode deliver(const TestResults *results) {
  Invocation *invocation = results->invocation;
  bool is_json = flag_given(invocation, FLAG_JSON);
  if (is_json)
    test_results_print_json(results);
  else
    test_results_print(results, results->junit ? &invocation->messages : &invocation->results);
  if (results->junit)
    test_results_print_junit(results);
  if (results->trouble)
    complain(invocation, "%s", results->trouble);
  else if (is_json && test_results_caveat(results))
    complain(invocation, "%s", test_results_caveat(results));
  return failure_file_write(results) ? test_results_code(results) : EXIT_TROUBLE;
}

static ExitCode test_model(Invocation *invocation, const ModelFile *file, Setting given,
                           const Tests *replayed) {
  Arena *arena = invocation->arena;
  Programs programs = programs_open(invocation, &file->source->named.names);
  LiveRun live = {.arena = arena,
                  .source = file->source,
                  .effort = invocation_effort(invocation),
                  .implementation = programs_implementation(&programs),
                  .on_breakdown = programs_on_breakdown,
                  .batch = programs.count * BATCH_FOR_ONE_COPY,
                  .on_test = cover,
                  .percent = &invocation->progress.reached};
  progress_start(&invocation->progress, "Opening the model");
  Status status = live_open(&live, given);
  if (status != STATUS_RESOLVED) {
    progress_stop(&invocation->progress);
    return display_no_oracle(invocation, file, status);
  }
  live.context = coverage_open(arena, file->source, live.engine);
  TestResults results = {
      .invocation = invocation, .file = file, .names = &programs.names, .live = &live};
  if (flag_given(invocation, FLAG_JUNIT)) {
    results.junit = junit_open(arena, "nfsm test");
    junit_suite(results.junit, file->name);
  }
  run_stages(&results, &live, replayed);
  programs_stop(&programs, true);
  results.explanations = live_explain(&live);
  results.lines = coverage_lines(arena, live.context);
  results.trouble = results.trouble ? results.trouble : programs.trouble;
  progress_stop(&invocation->progress);
  if (programs.excused)
    complain(invocation, "%s\n  It had gone wrong at an earlier step, so that counts as a failure.",
             programs.excused);
  return deliver(&results);
}

static ExitCode run(Invocation *invocation) {
  if (!flag_given(invocation, FLAG_COMMAND))
    return refuse_usage(invocation, "test needs --command, the program to test.");
  bool replays = flag_given(invocation, FLAG_REPLAY);
  if (replays && (flag_given(invocation, FLAG_EXTRA_STATES) || flag_given(invocation, FLAG_METHOD)))
    return refuse_usage(invocation,
                        "--replay runs no suite, so it takes no --extra-states or --method.");
  ModelFile file;
  ExitCode code = model_file_load_valid(invocation, invocation->operands.items[0], &file);
  if (code != EXIT_OK)
    return code;
  Setting given = {0};
  Tests replayed = {0};
  if (!model_file_setting(invocation, &file, &given) || !failure_file_can_write(invocation) ||
      (replays && !failure_file_read(invocation, file.source, &replayed)))
    return EXIT_TROUBLE;
  return test_model(invocation, &file, given, &replayed);
}

const Command command_test = {
    .name = "test",
    .synopsis = "MODEL --command CMD [FLAGS]",
    .summary = "Test a running program against the oracle",
    .details = "Finds the program's setting, runs the complete suite, and shrinks each failure.\n"
               "For each line {\"inputs\": [\"a\", \"b\"]}, CMD resets the system, applies the\n"
               "inputs, and prints a line {\"outputs\": [\"0\", \"1\"]}.\n"
               "Exits with 2 if the program breaks down, else 1 on a failure.\n",
    .example = "card-pin.truth.nfsm --command 'python3 adapter.py' --random 100",
    .fewest_operands = 1,
    .most_operands = 1,
    .flags = FLAG_BIT(FLAG_COMMAND) | FLAG_BIT(FLAG_TIMEOUT) | FLAG_BIT(FLAG_PROCESSES) |
             FLAG_BIT(FLAG_EXTRA_STATES) | FLAG_BIT(FLAG_METHOD) | FLAG_BIT(FLAG_RANDOM) |
             FLAG_BIT(FLAG_SAVE_FAILURES) | FLAG_BIT(FLAG_REPLAY) | FLAG_BIT(FLAG_SET) |
             FLAG_BIT(FLAG_SEED) | FLAG_BIT(FLAG_JSON) | FLAG_BIT(FLAG_JUNIT),
    .rivals = FLAG_BIT(FLAG_JSON) | FLAG_BIT(FLAG_JUNIT),
    .run = run,
};
