// The next scenario on the way from resolved to confirmed.
#include "engine/confirming/confirm.h"
#include "engine/confirming/tour.h"
#include "engine/questions/question.h"

enum {
  MOST_RIVALS = 256,     // In one search for a tour.
  MOST_PICKS = 16000000, // Of all those rivals together.
  FEW_RIVALS = 24,       // With fewer single changes left, proofs add the other rivals.
  DRAWS = 6,             // Of rivals for each answer that a proof finds to stand alone.
  OFFER_BUDGET = 5,      // For each step's offers, which need no proof.
};

const Engine *open_without_answers(Arena *arena, const Engine *engine) {
  Model model = engine->model;
  model.answers = (Answers){0};
  for (size_t at = 0; at < engine->model.answers.count; at++)
    if (engine->model.answers.items[at].kind == ANSWER_ASSUME)
      ARRAY_PUSH(arena, &model.answers, engine->model.answers.items[at]);
  return engine_open(arena, &model, effort_at_most(engine->effort, OFFER_BUDGET));
}

static void add_while_room(Arena *arena, Indices *offers, const Indices *more, size_t most) {
  for (size_t at = 0; at < more->count && offers->count < most; at++) {
    ARRAY_PUSH(arena, offers, more->items[at]);
    indices_sort(offers);
  }
}

Indices offers_at(Arena *arena, const Engine *unanswered, const Check *check, size_t step,
                  Indices wanted, const QuestionPolicy *policy) {
  Arena scratch = {0};
  Forecast forecast =
      engine_forecast(&scratch, unanswered, test_prefix(check->test, step + 1), check->outputs);
  Indices offers = {0};
  ARRAY_PUSH(arena, &offers, check->outputs[step]);
  add_while_room(arena, &offers, &wanted, OPTIONS_MOST);
  add_while_room(arena, &offers, &forecast.outputs, policy->max_options);
  arena_release(&scratch);
  return offers;
}

// Keeps the options in order, so that nothing tells which is the oracle's.
static void add_option(Arena *arena, Question *question, const uint32_t *outputs) {
  if (question_has_option(question, outputs))
    return;
  size_t length = question->test.length;
  Option option = {.outputs = ARENA_COPY(arena, outputs, length)};
  ARRAY_PUSH(arena, &question->options, option);
  Option *options = question->options.items;
  for (size_t at = question->options.count - 1; at > 0; at--) {
    size_t step = 0;
    while (options[at - 1].outputs[step] == outputs[step])
      step++;
    if (options[at - 1].outputs[step] < outputs[step])
      break;
    options[at] = options[at - 1];
    options[at - 1] = option;
  }
}

// A step is checked if some rival parts from the oracle there.
static void describe(Arena *arena, Operation *operation, const Rivals *rivals, Test test,
                     const QuestionPolicy *policy, CrossCheck *cross) {
  const Engine *engine = operation->engine;
  test.inputs = ARENA_COPY(arena, test.inputs, test.length);
  uint32_t *believed = candidate_run(arena, engine->witness, test);
  Indices *offers = ARENA_NEW(arena, Indices, test.length);
  cross->check = (Check){test, believed, offers};
  cross->question.test = test;
  add_option(arena, &cross->question, believed);
  uint32_t *room = operation_copy_witness(operation, &operation->scratch);
  for (size_t at = 0; at < rivals->count; at++) {
    Candidate rival = rival_candidate(engine, rivals->items[at], room);
    uint32_t *outputs = candidate_run(&operation->scratch, rival, test);
    size_t step = 0;
    while (step < test.length && outputs[step] == believed[step])
      step++;
    if (step < test.length)
      ARRAY_PUSH(&operation->scratch, &offers[step], outputs[step]);
    if (cross->question.options.count < policy->max_options)
      add_option(arena, &cross->question, outputs);
  }
  const Engine *unanswered = open_without_answers(&operation->scratch, engine);
  for (size_t step = 0; step < test.length; step++)
    if (offers[step].count)
      offers[step] = offers_at(arena, unanswered, &cross->check, step, offers[step], policy);
}

// Takes the rivals in batches, until one has a test that is not avoided.
static void plan_check(Arena *arena, Operation *operation, const Rivals *rivals,
                       const QuestionPolicy *policy, CrossCheck *cross) {
  size_t size = MOST_PICKS / (operation->engine->model.machine.choices.count + 1) + 1;
  size = size < MOST_RIVALS ? size : MOST_RIVALS;
  budget_renew(&operation->budget);
  for (size_t first = 0; first < rivals->count && budget_holds(&operation->budget); first += size) {
    size_t count = rivals->count - first < size ? rivals->count - first : size;
    Rivals batch = {rivals->items + first, count, count};
    Test test = tour_find(operation, &batch, &policy->avoid);
    if (test.length) {
      describe(arena, operation, &batch, test, policy, cross);
      return;
    }
  }
}

CrossCheck engine_cross_check(Arena *arena, const Engine *engine, const QuestionPolicy *policy) {
  CrossCheck cross = {.decision = engine_decide(arena, engine)};
  cross.confirmed = certainty_without_oracle(cross.decision.status);
  if (cross.decision.status != STATUS_RESOLVED)
    return cross;
  Operation operation = operation_start(engine, ACTIVITY_CONFIRMING, policy->seed);
  QuestionPolicy completed = policy_completed(&operation.scratch, &engine->model, policy);
  LoneRivals lone = lone_rivals_of_single_changes(&operation);
  if (lone.rivals.count >= FEW_RIVALS)
    plan_check(arena, &operation, &lone.rivals, &completed, &cross);
  if (cross.check.test.length == 0) {
    lone_rivals_complete(&operation, &lone, DRAWS);
    plan_check(arena, &operation, &lone.rivals, &completed, &cross);
  }
  cross.confirmed = lone_rivals_certainty(&lone);
  operation_end(&operation);
  return cross;
}
