// `nfsm adequacy`: whether a model's own tests resolve it.
#include "cli/commands/commands.h"
#include "cli/mining/hearing.h"
#include "cli/report.h"
#include "shapes/shapes.h"

// The test that the given ones leave unanswered, with counts. NULL if there is none.
static const Question *question_left(Hearing *hearing) {
  Invocation *invocation = hearing->invocation;
  Question *question = &hearing->mining.next.question;
  if (question->options.count == 0 || hearing->mining.implausible || hearing->program.failure ||
      hearing->keeping.failed)
    return NULL;
  progress_start(&invocation->progress, "Counting");
  const Engine *engine =
      engine_open(invocation->arena, &hearing->mining.model, invocation_effort(invocation));
  engine_count_options(invocation->arena, engine, question);
  progress_stop(&invocation->progress);
  return question;
}

static void print_outcome(Invocation *invocation, const Hearing *hearing,
                          const Question *question) {
  const Vocabulary *names = &hearing->machine.names;
  Stream *results = &invocation->results;
  bool adequate = hearing->status == STATUS_RESOLVED;
  if (flag_given(invocation, FLAG_JSON)) {
    cJSON *result = hearing_to_json(hearing);
    json_set(result, "adequate", cJSON_CreateBool(adequate));
    json_set(result, "question", question ? shape_question(names, question) : NULL);
    report_json(invocation, result);
  } else if (adequate) {
    stream_styled(results, STYLE_GOOD, "Adequate:");
    stream_print(results, " the tests leave one behaviour.\n");
  } else if (question) {
    // A `test` line has no guard: it is asked in every setting.
    Test unguarded = {.inputs = question->test.inputs, .length = question->test.length};
    stream_styled(results, STYLE_BAD, "Not adequate:");
    stream_print(results, " this test still has %zu plausible responses.\ntest %s\n",
                 question->options.count, shown_steps(invocation->arena, names, unguarded, NULL));
    report_options(invocation, names, question);
  }
}

static ExitCode run(Invocation *invocation) {
  const char *problem = hearing_check_flags(invocation);
  if (problem)
    return refuse_usage(invocation, problem);
  if (!hearing_is_asked_for(invocation))
    return refuse_usage(invocation,
                        "adequacy needs --expert or --expert-command to answer the tests.");
  Hearing hearing;
  ExitCode code = hearing_prepare(invocation, &hearing);
  if (code != EXIT_OK)
    return code;
  hearing_hold(&hearing, ASK_GIVEN_TESTS);
  print_outcome(invocation, &hearing, question_left(&hearing));
  code = hearing_exit_code(&hearing);
  safekeeping_end(&hearing.keeping, code == EXIT_OK);
  return code == EXIT_OK && hearing.status != STATUS_RESOLVED ? EXIT_REFUTED : code;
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
