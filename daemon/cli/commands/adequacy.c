// `nfsm adequacy`: whether a model's own tests resolve it.
#include "cli/commands/commands.h"
#include "cli/display.h"
#include "cli/mining/mining_run.h"
#include "shapes/shapes.h"

// The test that the given ones leave unanswered, with counts. NULL if there is none.
static const Question *question_left(MiningRun *mining) {
  Invocation *invocation = mining->invocation;
  Question *question = &mining->result.next.question;
  if (question->options.count == 0 || mining->result.implausible || mining->program.failure ||
      mining->store.failed)
    return NULL;
  progress_start(&invocation->progress, "Counting");
  const Engine *engine =
      engine_open(invocation->arena, &mining->result.model, invocation_effort(invocation));
  engine_count_options(invocation->arena, engine, question);
  progress_stop(&invocation->progress);
  return question;
}

static void print_outcome(Invocation *invocation, const MiningRun *mining,
                          const Question *question) {
  const Vocabulary *names = &mining->machine.names;
  Stream *results = &invocation->results;
  bool adequate = mining->status == STATUS_RESOLVED;
  if (flag_given(invocation, FLAG_JSON)) {
    cJSON *result = mining_run_to_json(mining);
    json_set(result, "adequate", cJSON_CreateBool(adequate));
    json_set(result, "question", question ? shape_question(names, question) : NULL);
    display_json(invocation, result);
  } else if (adequate) {
    stream_styled(results, STYLE_GOOD, "Adequate:");
    stream_print(results, " the tests leave one behaviour.\n");
  } else if (question) {
    // A `test` line has no guard: it is asked in every setting.
    Test unguarded = {.inputs = question->test.inputs, .length = question->test.length};
    stream_styled(results, STYLE_BAD, "Not adequate:");
    stream_print(results, " this test still has %zu plausible responses.\ntest %s\n",
                 question->options.count, shown_steps(invocation->arena, names, unguarded, NULL));
    display_options(invocation, names, question);
  }
}

static ExitCode run(Invocation *invocation) {
  const char *problem = mining_run_check_flags(invocation);
  if (problem)
    return refuse_usage(invocation, problem);
  if (!mining_run_is_asked_for(invocation))
    return refuse_usage(invocation,
                        "adequacy needs --expert or --expert-command to answer the tests.");
  MiningRun mining;
  ExitCode code = mining_run_prepare(invocation, &mining);
  if (code != EXIT_OK)
    return code;
  mining_run_ask(&mining, ASK_GIVEN_TESTS);
  print_outcome(invocation, &mining, question_left(&mining));
  code = mining_run_exit_code(&mining);
  answer_store_end(&mining.store, code == EXIT_OK);
  return code == EXIT_OK && mining.status != STATUS_RESOLVED ? EXIT_REFUTED : code;
}

const Command command_adequacy = {
    .name = "adequacy",
    .synopsis = "FILE (--expert MACHINE | --expert-command CMD) [FLAGS]",
    .summary = "Tell whether the file's own tests are enough to resolve it",
    .details = "The expert answers the `test` lines of FILE, which does not change. If they are\n"
               "not enough, prints a test that is missing and exits with 1.\n",
    .example = "paper.nfsm --expert paper.truth.nfsm",
    .fewest_operands = 1,
    .most_operands = 1,
    .flags = FLAG_BIT(FLAG_EXPERT) | FLAG_BIT(FLAG_EXPERT_COMMAND) | FLAG_BIT(FLAG_EXPERT_TIMEOUT) |
             FLAG_BIT(FLAG_JSON),
    .rivals = FLAG_BIT(FLAG_EXPERT) | FLAG_BIT(FLAG_EXPERT_COMMAND),
    .run = run,
};
