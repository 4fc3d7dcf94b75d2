#include "cli/mining/hearing.h"

#include "analysis/wording.h"
#include "cli/report.h"
#include "server/shapes.h"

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
  hearing->keeping = (Safekeeping){.invocation = invocation, .file = &hearing->file};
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

// Counts what the model leaves now, and prints that after the text.
static void print_count(Hearing *hearing, const char *before) {
  Invocation *invocation = hearing->invocation;
  Count count = count_candidates(invocation, &hearing->model);
  progress_stop(&invocation->progress);
  stream_print(&invocation->messages, "%s", before);
  stream_styled(&invocation->messages, STYLE_STRONG, "%s", count_phrase(invocation->arena, count));
  stream_print(&invocation->messages, "\n");
  progress_start(&invocation->progress, "Asking");
}

// False if the answer could not be kept.
static bool record(Hearing *hearing, const Question *question, const uint32_t *outputs) {
  Invocation *invocation = hearing->invocation;
  Arena *arena = invocation->arena;
  size_t length = question->test.length;
  Answer answer = answer_of(
      VERDICT_EXPECT,
      (Test){ARENA_COPY(arena, question->test.inputs, length), length, question->test.setting},
      ARENA_COPY(arena, outputs, length));
  ARRAY_PUSH(arena, &hearing->model.answers, answer);
  if (!flag_given(invocation, FLAG_EXPERT_COMMAND) || !question_has_option(question, outputs))
    return true;
  size_t own = hearing->file.source->named.model.answers.count;
  size_t count = hearing->model.answers.count - own;
  progress_stop(&invocation->progress);
  bool kept = safekeeping_add(&hearing->keeping,
                              &(Answers){hearing->model.answers.items + own, count, count});
  progress_start(&invocation->progress, "Asking");
  return kept;
}

static void print_exchange(Hearing *hearing, const Question *question, const uint32_t *outputs) {
  Arena *arena = hearing->invocation->arena;
  size_t number = hearing->model.answers.count - hearing->file.source->named.model.answers.count;
  const char *exchange =
      arena_format(arena, "%3zu. %s\n     %zu responses were plausible; this one leaves ", number,
                   shown_steps(arena, &hearing->machine.names, question->test, outputs),
                   question->options.count);
  print_count(hearing, exchange);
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
  if (!machine.respond(machine.context, next, outputs) ||
      !record(hearing, &next->question, outputs))
    return false;
  if (!flag_given(hearing->invocation, FLAG_JSON))
    print_exchange(hearing, &next->question, outputs);
  return true;
}

void hearing_hold(Hearing *hearing, Agenda agenda) {
  Invocation *invocation = hearing->invocation;
  if (!hearing->file.source->valid)
    return;
  const Model *model = &hearing->file.source->named.model;
  hearing->model = *model;
  hearing->model.answers.capacity = model->answers.count; // Spare room belongs to the original.
  progress_start(&invocation->progress, "Asking");
  if (!flag_given(invocation, FLAG_JSON))
    print_count(hearing, arena_format(invocation->arena, "%s has ", hearing->file.name));

  Effort effort = invocation_effort(invocation);
  Asking asking = invocation_asking(invocation);
  Expert expert = {.respond = respond, .context = hearing};
  hearing->mining = agenda == ASK_GIVEN_TESTS
                        ? engine_try_given_tests(invocation->arena, model, effort, expert)
                        : engine_mine(invocation->arena, model, effort, &asking, expert);
  program_expert_stop(&hearing->program);
  hearing->status = hearing->mining.next.decision.status;
  hearing->count = count_candidates(invocation, &hearing->mining.model);
  progress_stop(&invocation->progress);
  atomic_store(&invocation->progress.reached, 0);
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

cJSON *hearing_to_json(const Hearing *hearing) {
  const Vocabulary *names = &hearing->machine.names;
  const Mining *mining = &hearing->mining;
  cJSON *result = shape_verdict(hearing->status, hearing->count);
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

ExitCode hearing_verdict(const Hearing *hearing) {
  Invocation *invocation = hearing->invocation;
  const Mining *mining = &hearing->mining;
  if (hearing->program.failure)
    complain(invocation, "%s", hearing->program.failure);
  if (hearing->program.failure || hearing->keeping.failed)
    return EXIT_TROUBLE;
  if (mining->implausible) {
    Test test = mining->next.question.test;
    test.length = question_first_implausible_step(&mining->next.question, mining->implausible) + 1;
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
