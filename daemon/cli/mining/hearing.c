#include "cli/mining/hearing.h"

#include "analysis/wording.h"
#include "cli/report.h"
#include "shapes/shapes.h"
#include "syntax/print.h"

static const Count NO_CANDIDATES = {COUNT_EXACT, "0", 0};

const char *hearing_check_flags(const Invocation *invocation) {
  bool is_idle =
      flag_given(invocation, FLAG_EXPERT_TIMEOUT) && !flag_given(invocation, FLAG_EXPERT_COMMAND);
  return is_idle ? "--expert-timeout needs --expert-command." : NULL;
}

static void prepare_program(Hearing *hearing) {
  Invocation *invocation = hearing->invocation;
  MachineExpert *machine = &hearing->machine;
  machine->names = vocabulary_extensible(invocation->arena, &hearing->file.source->named.names);
  hearing->program = (ProgramExpert){.invocation = invocation, .names = &machine->names};
  machine->expert = program_expert(&hearing->program);
  hearing->expert_file.name = "the program";
}

ExitCode hearing_prepare(Invocation *invocation, Hearing *hearing) {
  Arena *arena = invocation->arena;
  *hearing = (Hearing){.invocation = invocation, .status = STATUS_INVALID};
  hearing->keeping = (Safekeeping){.invocation = invocation,
                                   .file = &hearing->file,
                                   .names = &hearing->machine.names,
                                   .model = &hearing->model};
  if (!model_file_load(invocation, arena, invocation->operands.items[0], &hearing->file))
    return EXIT_TROUBLE;
  if (flag_given(invocation, FLAG_EXPERT_COMMAND)) {
    prepare_program(hearing);
    return EXIT_OK;
  }
  ExitCode code =
      model_file_load_valid(invocation, invocation->flags[FLAG_EXPERT].text, &hearing->expert_file);
  if (code != EXIT_OK || !hearing->file.source->valid)
    return code;
  const char *problem =
      expert_from_machine(arena, hearing->expert_file.source, &hearing->file.source->named,
                          invocation_effort(invocation), &hearing->machine);
  if (problem)
    complain(invocation, "%s: %s", hearing->expert_file.name, problem);
  else if (hearing->machine.warning)
    complain(invocation, "warning: %s %s", hearing->expert_file.name, hearing->machine.warning);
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

// Prints a line, which ends with what the model leaves if one is given.
static void print_line(Hearing *hearing, const char *text, const char *stressed) {
  Invocation *invocation = hearing->invocation;
  if (flag_given(invocation, FLAG_JSON))
    return;
  progress_stop(&invocation->progress);
  stream_print(&invocation->messages, "%s", text);
  if (stressed)
    stream_styled(&invocation->messages, STYLE_STRONG, "%s", stressed);
  stream_print(&invocation->messages, "\n");
  progress_start(&invocation->progress, "Asking");
}

static void print_count(Hearing *hearing, Count count) {
  Arena arena = {0};
  if (hearing->before_count)
    print_line(hearing, hearing->before_count, count_phrase(&arena, count));
  hearing->before_count = NULL;
  arena_release(&arena);
}

// Counts on the engine that mining opens anyway. Opening another would go through all the answers.
static void review(void *context, const Engine *engine) {
  Hearing *hearing = context;
  Arena arena = {0};
  if (hearing->before_count && !flag_given(hearing->invocation, FLAG_JSON))
    print_count(hearing, engine_count(&arena, engine, PRECISION_QUICK));
  arena_release(&arena);
}

static const char *shown_answer(const Hearing *hearing, const Answer *answer) {
  Buffer line = {.arena = hearing->invocation->arena};
  print_answer(&line, &hearing->machine.names, answer);
  return printable(line.arena, buffer_text(&line));
}

// 0 for an answer of this run.
static uint32_t line_of(const Hearing *hearing, uint32_t answer) {
  const Source *source = hearing->file.source;
  return answer < source->named.model.answers.count ? source_answer_line(source, answer)->number
                                                    : 0;
}

static void print_correction(Hearing *hearing, const AnswerChange *change) {
  Arena *arena = hearing->invocation->arena;
  uint32_t line = line_of(hearing, change->answer);
  print_line(hearing,
             arena_format(arena, "     Corrected %s:\n       was: %s\n       now: %s",
                          line ? arena_format(arena, "the answer on line %u", line) : "an answer",
                          shown_answer(hearing, &change->before),
                          shown_answer(hearing, &change->after)),
             NULL);
}

static bool autosaves(const Invocation *invocation) {
  return flag_given(invocation, FLAG_SAVE) && flag_given(invocation, FLAG_EXPERT);
}

static bool keep(void *context, const AnswerChange *change) {
  Hearing *hearing = context;
  Invocation *invocation = hearing->invocation;
  answers_apply(invocation->arena, &hearing->model.answers, change);
  if (change->kind == CHANGE_CORRECTED)
    print_correction(hearing, change);
  if (!flag_given(invocation, FLAG_EXPERT_COMMAND))
    return !autosaves(invocation) || autosave_add(&hearing->autosave, change);
  progress_stop(&invocation->progress);
  bool kept = safekeeping_add(&hearing->keeping, change);
  progress_start(&invocation->progress, "Asking");
  return kept;
}

static void print_exchange(Hearing *hearing, const NextQuestion *next, const uint32_t *outputs) {
  const Question *question = &next->question;
  Answer answer = answer_of(ANSWER_EXPECT, question->test, outputs);
  Arena arena = {0};
  const char *steps = shown_steps(&arena, &hearing->machine.names, question->test, outputs);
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
      arena_format(hearing->invocation->arena, "%3zu. %s\n     %s", hearing->asked, steps, remark);
  if (!is_open)
    print_line(hearing, text, NULL);
  else if (question_has_option(question, outputs))
    hearing->before_count = text;
  else
    print_line(hearing, text, count_phrase(&arena, NO_CANDIDATES));
  arena_release(&arena);
}

static void note_progress(Hearing *hearing, double bits) {
  if (bits > hearing->first_bits)
    hearing->first_bits = bits;
  if (hearing->first_bits > 0 && bits >= 0)
    atomic_store(&hearing->invocation->progress.reached,
                 1 + (unsigned)(98 * (1 - bits / hearing->first_bits)));
}

static bool respond(void *context, const NextQuestion *next, uint32_t *outputs) {
  Hearing *hearing = context;
  Expert machine = hearing->machine.expert;
  note_progress(hearing, next->bits);
  if (!machine.respond(machine.context, next, outputs))
    return false;
  hearing->asked++;
  if (!flag_given(hearing->invocation, FLAG_JSON))
    print_exchange(hearing, next, outputs);
  return true;
}

static Mining follow(Hearing *hearing, Agenda agenda) {
  Invocation *invocation = hearing->invocation;
  const Model *model = &hearing->file.source->named.model;
  Effort effort = invocation_effort(invocation);
  QuestionPolicy policy = invocation_policy(invocation);
  Expert expert = {respond, hearing, keep, review};
  if (agenda == ASK_GIVEN_TESTS)
    return engine_try_given_tests(invocation->arena, model, effort, expert);
  if (agenda == ASK_UNTIL_CONFIRMED)
    return engine_mine_and_confirm(invocation->arena, model, effort, &policy, expert);
  return engine_mine(invocation->arena, model, effort, &policy, expert);
}

void hearing_hold(Hearing *hearing, Agenda agenda) {
  Invocation *invocation = hearing->invocation;
  if (!hearing->file.source->valid)
    return;
  const Model *model = &hearing->file.source->named.model;
  hearing->model = *model;
  size_t count = model->answers.count;
  hearing->model.answers =
      (Answers){ARENA_COPY(invocation->arena, model->answers.items, count), count, count};
  if (autosaves(invocation))
    autosave_start(&hearing->autosave, &hearing->keeping);
  progress_start(&invocation->progress, "Asking");
  hearing->before_count = arena_format(invocation->arena, "%s has ", hearing->file.name);
  hearing->mining = follow(hearing, agenda);
  program_expert_stop(&hearing->program);
  hearing->status = hearing->mining.next.decision.status;
  hearing->count = hearing->status == STATUS_CONFLICT
                       ? NO_CANDIDATES
                       : count_candidates(invocation, &hearing->mining.model);
  print_count(hearing, hearing->count);
  progress_stop(&invocation->progress);
  atomic_store(&invocation->progress.reached, 0);
  if (autosaves(invocation))
    hearing->keeping.failed = !autosave_stop(&hearing->autosave);
}

Answers hearing_answers(const Hearing *hearing) {
  const Answers *all = &hearing->mining.model.answers;
  size_t count = hearing->mining.option_counts.count;
  return count ? (Answers){all->items + (all->count - count), count, count} : (Answers){0};
}

static cJSON *exchange_to_json(const Vocabulary *names, Test test, const uint32_t *outputs,
                               size_t option_count) {
  cJSON *exchange = shape_steps(names, test, outputs);
  json_set(exchange, "optionCount", cJSON_CreateNumber((double)option_count));
  return exchange;
}

cJSON *hearing_corrections_to_json(const Hearing *hearing) {
  cJSON *corrections = cJSON_CreateArray();
  for (size_t at = 0; at < hearing->mining.corrections.count; at++) {
    const AnswerChange *change = &hearing->mining.corrections.items[at];
    uint32_t line = line_of(hearing, change->answer);
    cJSON *json = json_object_of("line", line ? cJSON_CreateNumber(line) : cJSON_CreateNull());
    json_set(json, "was", cJSON_CreateString(shown_answer(hearing, &change->before)));
    json_set(json, "now", cJSON_CreateString(shown_answer(hearing, &change->after)));
    cJSON_AddItemToArray(corrections, json);
  }
  return corrections;
}

cJSON *hearing_to_json(const Hearing *hearing) {
  const Vocabulary *names = &hearing->machine.names;
  const Mining *mining = &hearing->mining;
  cJSON *result = shape_status(hearing->status, hearing->count);
  cJSON *questions = cJSON_CreateArray();
  Answers answers = hearing_answers(hearing);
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
  const char *failure = hearing->program.failure;
  json_set(result, "expertError", failure ? cJSON_CreateString(failure) : NULL);
  return result;
}

// Up to the step that no candidate gives.
static Test implausible_part(const Hearing *hearing) {
  Invocation *invocation = hearing->invocation;
  const Mining *mining = &hearing->mining;
  Question question = mining->next.question;
  // The options of a cross-check include responses that the answers rule out.
  if (hearing->status == STATUS_CONFLICT) {
    const Engine *engine =
        engine_open(invocation->arena, &mining->model, invocation_effort(invocation));
    question = engine_partition(invocation->arena, engine, question.test, 1).question;
    if (question.options.count == 0)
      return mining->next.question.test;
  }
  return test_prefix(question.test,
                     question_first_implausible_step(&question, mining->implausible) + 1);
}

ExitCode hearing_exit_code(const Hearing *hearing) {
  Invocation *invocation = hearing->invocation;
  const Mining *mining = &hearing->mining;
  if (hearing->program.failure)
    complain(invocation, "%s", hearing->program.failure);
  if (hearing->program.failure || hearing->keeping.failed)
    return EXIT_TROUBLE;
  if (mining->implausible) {
    Test test = implausible_part(hearing);
    complain(invocation,
             "the expert's response is not plausible: no candidate gives the last step of\n"
             "  %s\n%s lacks a transition that %s takes, or holds a wrong answer.",
             shown_steps(invocation->arena, &hearing->machine.names, test, mining->implausible),
             hearing->file.name, hearing->expert_file.name);
    return EXIT_REFUTED;
  }
  if (hearing->status == STATUS_RESOLVED || hearing->status == STATUS_OPEN)
    return EXIT_OK;
  return report_obstacle(invocation, &hearing->file, hearing->status);
}
