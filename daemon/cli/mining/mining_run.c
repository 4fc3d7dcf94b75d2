#include "cli/mining/mining_run.h"

#include "analysis/wording.h"
#include "cli/display.h"
#include "shapes/shapes.h"
#include "syntax/print.h"

static const Count NO_CANDIDATES = {COUNT_EXACT, "0", 0};

const char *mining_run_check_flags(const Invocation *invocation) {
  bool is_idle =
      flag_given(invocation, FLAG_EXPERT_TIMEOUT) && !flag_given(invocation, FLAG_EXPERT_COMMAND);
  return is_idle ? "--expert-timeout needs --expert-command." : NULL;
}

static void prepare_program(MiningRun *run) {
  Invocation *invocation = run->invocation;
  MachineExpert *machine = &run->machine;
  machine->names = vocabulary_extensible(invocation->arena, &run->file.source->named.names);
  run->program = (ProgramExpert){.invocation = invocation, .names = &machine->names};
  machine->expert = program_expert(&run->program);
  run->expert_file.name = "the program";
}

ExitCode mining_run_prepare(Invocation *invocation, MiningRun *run) {
  Arena *arena = invocation->arena;
  *run = (MiningRun){.invocation = invocation, .status = STATUS_INVALID};
  run->store = (AnswerStore){.invocation = invocation,
                             .file = &run->file,
                             .names = &run->machine.names,
                             .model = &run->model};
  if (!model_file_load(invocation, arena, invocation->operands.items[0], &run->file))
    return EXIT_TROUBLE;
  if (flag_given(invocation, FLAG_EXPERT_COMMAND)) {
    prepare_program(run);
    return EXIT_OK;
  }
  ExitCode code =
      model_file_load_valid(invocation, invocation->flags[FLAG_EXPERT].text, &run->expert_file);
  if (code != EXIT_OK || !run->file.source->valid)
    return code;
  const char *problem =
      expert_from_machine(arena, run->expert_file.source, &run->file.source->named,
                          invocation_effort(invocation), &run->machine);
  if (problem)
    complain(invocation, "%s: %s", run->expert_file.name, problem);
  else if (run->machine.warning)
    complain(invocation, "warning: %s %s", run->expert_file.name, run->machine.warning);
  return problem ? EXIT_TROUBLE : EXIT_OK;
}

static Count count_candidates(Invocation *invocation, const Model *model) {
  Arena arena = {0};
  const Engine *engine = engine_open(&arena, model, invocation_effort(invocation));
  Count count = engine_count(&arena, engine, PRECISION_QUICK);
  count.digits = arena_format(invocation->arena, "%s", count.digits);
  arena_release(&arena);
  return count;
}

// Prints a line, which ends with `stressed` in bold unless that is NULL.
static void print_line(MiningRun *run, const char *text, const char *stressed) {
  Invocation *invocation = run->invocation;
  if (flag_given(invocation, FLAG_JSON))
    return;
  progress_stop(&invocation->progress);
  stream_print(&invocation->messages, "%s", text);
  if (stressed)
    stream_styled(&invocation->messages, STYLE_STRONG, "%s", stressed);
  stream_print(&invocation->messages, "\n");
  progress_start(&invocation->progress, "Asking");
}

static void print_count(MiningRun *run, Count count) {
  Arena arena = {0};
  if (run->before_count)
    print_line(run, run->before_count, count_phrase(&arena, count));
  run->before_count = NULL;
  arena_release(&arena);
}

// Counts on the engine that mining opens anyway. Opening another would go through all the answers.
static void review(void *context, const Engine *engine) {
  MiningRun *run = context;
  Arena arena = {0};
  if (run->before_count && !flag_given(run->invocation, FLAG_JSON))
    print_count(run, engine_count(&arena, engine, PRECISION_QUICK));
  arena_release(&arena);
}

static const char *shown_answer(const MiningRun *run, const Answer *answer) {
  Buffer line = {.arena = run->invocation->arena};
  print_answer(&line, &run->machine.names, answer);
  return printable(line.arena, buffer_text(&line));
}

// 0 for an answer of this run.
static uint32_t line_of(const MiningRun *run, uint32_t answer) {
  const Source *source = run->file.source;
  return answer < source->named.model.answers.count ? source_answer_line(source, answer)->number
                                                    : 0;
}

static void print_correction(MiningRun *run, const AnswerChange *change) {
  Arena *arena = run->invocation->arena;
  uint32_t line = line_of(run, change->answer);
  print_line(run,
             arena_format(arena, "     Corrected %s:\n       was: %s\n       now: %s",
                          line ? arena_format(arena, "the answer on line %u", line) : "an answer",
                          shown_answer(run, &change->before), shown_answer(run, &change->after)),
             NULL);
}

static bool autosaves(const Invocation *invocation) {
  return flag_given(invocation, FLAG_SAVE) && flag_given(invocation, FLAG_EXPERT);
}

static bool keep(void *context, const AnswerChange *change) {
  MiningRun *run = context;
  Invocation *invocation = run->invocation;
  answers_apply(invocation->arena, &run->model.answers, change);
  if (change->kind == CHANGE_CORRECTED)
    print_correction(run, change);
  if (!flag_given(invocation, FLAG_EXPERT_COMMAND))
    return !autosaves(invocation) || autosave_add(&run->autosave, change);
  progress_stop(&invocation->progress);
  bool kept = answer_store_add(&run->store, change);
  progress_start(&invocation->progress, "Asking");
  return kept;
}

static void print_exchange(MiningRun *run, const NextQuestion *next, const uint32_t *outputs) {
  const Question *question = &next->question;
  Answer answer = answer_of(ANSWER_EXPECT, question->test, outputs);
  Arena arena = {0};
  const char *steps = shown_steps(&arena, &run->machine.names, question->test, outputs);
  const char *remark = "Asked again, since the answers clash";
  bool is_open = next->decision.status == STATUS_OPEN;
  if (is_open)
    remark = arena_format(&arena, "%zu responses were plausible; this one leaves ",
                          question->options.count);
  else if (next->decision.status == STATUS_RESOLVED)
    remark = candidate_agrees(next->decision.oracle, &answer)
                 ? "A cross-check, which agrees with the other answers"
                 : "A cross-check, which clashes with the other answers";
  const char *text =
      arena_format(run->invocation->arena, "%3zu. %s\n     %s", run->asked, steps, remark);
  if (!is_open)
    print_line(run, text, NULL);
  else if (question_has_option(question, outputs))
    run->before_count = text;
  else
    print_line(run, text, count_phrase(&arena, NO_CANDIDATES));
  arena_release(&arena);
}

static void note_progress(MiningRun *run, double bits) {
  if (bits > run->first_bits)
    run->first_bits = bits;
  if (run->first_bits > 0 && bits >= 0)
    atomic_store(&run->invocation->progress.reached,
                 1 + (unsigned)(98 * (1 - bits / run->first_bits)));
}

static bool respond(void *context, const NextQuestion *next, uint32_t *outputs) {
  MiningRun *run = context;
  Expert machine = run->machine.expert;
  note_progress(run, next->bits);
  if (!machine.respond(machine.context, next, outputs))
    return false;
  run->asked++;
  if (!flag_given(run->invocation, FLAG_JSON))
    print_exchange(run, next, outputs);
  return true;
}

static Mining follow(MiningRun *run, MiningGoal goal) {
  Invocation *invocation = run->invocation;
  const Model *model = &run->file.source->named.model;
  Effort effort = invocation_effort(invocation);
  QuestionPolicy policy = invocation_policy(invocation);
  Expert expert = {respond, run, keep, review};
  if (goal == ASK_GIVEN_TESTS)
    return engine_try_given_tests(invocation->arena, model, effort, expert);
  if (goal == ASK_UNTIL_CONFIRMED)
    return engine_mine_and_confirm(invocation->arena, model, effort, &policy, expert);
  return engine_mine(invocation->arena, model, effort, &policy, expert);
}

void mining_run_ask(MiningRun *run, MiningGoal goal) {
  Invocation *invocation = run->invocation;
  if (!run->file.source->valid)
    return;
  const Model *model = &run->file.source->named.model;
  run->model = *model;
  size_t count = model->answers.count;
  run->model.answers =
      (Answers){ARENA_COPY(invocation->arena, model->answers.items, count), count, count};
  if (autosaves(invocation))
    autosave_start(&run->autosave, &run->store);
  progress_start(&invocation->progress, "Asking");
  run->before_count = arena_format(invocation->arena, "%s has ", run->file.name);
  run->result = follow(run, goal);
  program_expert_stop(&run->program);
  run->status = run->result.next.decision.status;
  run->count = run->status == STATUS_CONFLICT ? NO_CANDIDATES
                                              : count_candidates(invocation, &run->result.model);
  print_count(run, run->count);
  progress_stop(&invocation->progress);
  atomic_store(&invocation->progress.reached, 0);
  if (autosaves(invocation))
    run->store.failed = !autosave_stop(&run->autosave);
}

Answers mining_run_answers(const MiningRun *run) {
  const Answers *all = &run->result.model.answers;
  size_t count = run->result.option_counts.count;
  return count ? (Answers){all->items + (all->count - count), count, count} : (Answers){0};
}

static cJSON *exchange_to_json(const Vocabulary *names, Test test, const uint32_t *outputs,
                               size_t option_count) {
  cJSON *exchange = shape_steps(names, test, outputs);
  json_set(exchange, "optionCount", cJSON_CreateNumber((double)option_count));
  return exchange;
}

cJSON *mining_run_corrections_to_json(const MiningRun *run) {
  cJSON *corrections = cJSON_CreateArray();
  for (size_t at = 0; at < run->result.corrections.count; at++) {
    const AnswerChange *change = &run->result.corrections.items[at];
    uint32_t line = line_of(run, change->answer);
    cJSON *json = json_object_of("line", line ? cJSON_CreateNumber(line) : cJSON_CreateNull());
    json_set(json, "was", cJSON_CreateString(shown_answer(run, &change->before)));
    json_set(json, "now", cJSON_CreateString(shown_answer(run, &change->after)));
    cJSON_AddItemToArray(corrections, json);
  }
  return corrections;
}

cJSON *mining_run_to_json(const MiningRun *run) {
  const Vocabulary *names = &run->machine.names;
  const Mining *mining = &run->result;
  cJSON *result = shape_status(run->status, run->count);
  cJSON *questions = cJSON_CreateArray();
  Answers answers = mining_run_answers(run);
  for (size_t at = 0; at < answers.count; at++)
    cJSON_AddItemToArray(questions,
                         exchange_to_json(names, answers.items[at].test, answers.items[at].outputs,
                                          mining->option_counts.items[at]));
  json_set(result, "questions", questions);
  const Question *last = &mining->next.question;
  json_set(result, "implausible",
           mining->implausible
               ? exchange_to_json(names, last->test, mining->implausible, last->options.count)
               : NULL);
  const char *failure = run->program.failure;
  json_set(result, "expertError", failure ? cJSON_CreateString(failure) : NULL);
  return result;
}

// Up to the step that no candidate gives.
static Test implausible_part(const MiningRun *run) {
  Invocation *invocation = run->invocation;
  const Mining *mining = &run->result;
  Question question = mining->next.question;
  // The options of a cross-check include responses that the answers rule out.
  if (run->status == STATUS_CONFLICT) {
    const Engine *engine =
        engine_open(invocation->arena, &mining->model, invocation_effort(invocation));
    question = engine_partition(invocation->arena, engine, question.test, 1).question;
    if (question.options.count == 0)
      return mining->next.question.test;
  }
  return test_prefix(question.test,
                     question_first_implausible_step(&question, mining->implausible) + 1);
}

ExitCode mining_run_exit_code(const MiningRun *run) {
  Invocation *invocation = run->invocation;
  const Mining *mining = &run->result;
  if (run->program.failure)
    complain(invocation, "%s", run->program.failure);
  if (run->program.failure || run->store.failed)
    return EXIT_TROUBLE;
  if (mining->implausible) {
    Test test = implausible_part(run);
    complain(invocation,
             "the expert's response is not plausible: no candidate gives the last step of\n"
             "  %s\n%s lacks a transition that %s takes, or holds a wrong answer.",
             shown_steps(invocation->arena, &run->machine.names, test, mining->implausible),
             run->file.name, run->expert_file.name);
    return EXIT_REFUTED;
  }
  if (run->status == STATUS_RESOLVED || run->status == STATUS_OPEN)
    return EXIT_OK;
  return display_obstacle(invocation, &run->file, run->status);
}
