// Which answer of a conflict is likely to be the wrong one. If just one is, the truth is among the
// candidates that the others leave, so the more those are, the more suspect it is.
#include <math.h>
#include <stdlib.h>

#include "engine/confirming/confirm.h"
#include "engine/questions/question.h"

enum { BUDGET_EACH = 50 }; // For each look at the model without a suspect. It only sets the order.

typedef struct {
  uint32_t answer;
  double bits;          // Of the candidates without it, or -1 if none is known.
  const Engine *others; // NULL likewise.
} RankedSuspect;

static RankedSuspect accuse(Arena *arena, const Engine *engine, uint32_t answer) {
  Model model = engine->model;
  model.answers = (Answers){0};
  for (uint32_t at = 0; at < engine->model.answers.count; at++)
    if (at != answer)
      ARRAY_PUSH(arena, &model.answers, engine->model.answers.items[at]);
  const Engine *others = engine_open(arena, &model, effort_at_most(engine->effort, BUDGET_EACH));
  if (engine_existence(others) != EXISTENCE_SOME)
    return (RankedSuspect){answer, -1, NULL};
  return (RankedSuspect){answer, fmax(0, engine_count(arena, others, PRECISION_QUICK).bits),
                         others};
}

static int by_suspicion(const void *left_item, const void *right_item) {
  const RankedSuspect *left = left_item;
  const RankedSuspect *right = right_item;
  if (left->bits != right->bits)
    return left->bits > right->bits ? -1 : 1;
  return left->answer > right->answer ? -1 : 1;
}

// Whether the other answers leave no doubt of a step, so that it need not be asked.
static bool is_vouched_for(const Engine *others, const Check *check, size_t step) {
  if (!others)
    return false;
  Arena scratch = {0};
  Indices outputs =
      engine_forecast(&scratch, others, test_prefix(check->test, step + 1), check->outputs).outputs;
  bool vouched = outputs.count == 1 && outputs.items[0] == check->outputs[step];
  arena_release(&scratch);
  return vouched;
}

static Check check_again(Arena *arena, const Engine *unanswered, const Engine *others,
                         const Answer *part, const QuestionPolicy *policy) {
  Test test = test_with_options_named(&unanswered->model.machine, part->test);
  test.inputs = ARENA_COPY(arena, test.inputs, test.length);
  Indices *offers = ARENA_NEW(arena, Indices, test.length);
  Check check = {test, ARENA_COPY(arena, part->outputs, test.length), offers};
  bool any = false;
  size_t last_judged = test.length;
  for (size_t step = 0; step < test.length; step++) {
    if (check.outputs[step] == ANY_OUTPUT)
      continue;
    last_judged = step;
    if (is_vouched_for(others, &check, step))
      continue;
    Indices offered = offers_at(arena, unanswered, &check, step, (Indices){0}, policy);
    if (offered.count > 1)
      offers[step] = offered;
    any |= offered.count > 1;
  }
  if (!any && last_judged < test.length)
    offers[last_judged] = offers_at(arena, unanswered, &check, last_judged, (Indices){0}, policy);
  return check;
}

SuspectAnswers engine_suspects(Arena *arena, const Engine *engine, const QuestionPolicy *policy) {
  SuspectAnswers suspects = {0};
  if (engine->existence != EXISTENCE_NONE)
    return suspects;
  Arena scratch = {0};
  const Answer *answers = engine->model.answers.items;
  Indices blamed = engine_blame_conflict(&scratch, engine).answers;
  ARRAY(RankedSuspect) accused = {0};
  for (size_t at = 0; at < blamed.count; at++)
    if (answers[blamed.items[at]].kind != ANSWER_ASSUME)
      ARRAY_PUSH(&scratch, &accused, accuse(&scratch, engine, blamed.items[at]));
  if (accused.count)
    qsort(accused.items, accused.count, sizeof *accused.items, by_suspicion);
  QuestionPolicy completed = policy_completed(&scratch, &engine->model, policy);
  const Engine *unanswered = open_without_answers(&scratch, engine);
  for (size_t at = 0; at < accused.count; at++) {
    const RankedSuspect *one = &accused.items[at];
    for (const Answer *part = &answers[one->answer]; part; part = part->also) {
      Check check = check_again(arena, unanswered, one->others, part, &completed);
      ARRAY_PUSH(arena, &suspects, (SuspectAnswer){one->answer, part->kind, check});
    }
  }
  arena_release(&scratch);
  return suspects;
}

bool suspect_is_refuted(const SuspectAnswer *suspect, const uint32_t *outputs, size_t length) {
  const Check *check = &suspect->check;
  for (size_t step = 0; step < check->test.length; step++) {
    if (check->outputs[step] == ANY_OUTPUT)
      continue;
    if (step >= length)
      return false;
    if (outputs[step] != check->outputs[step])
      return suspect->kind == ANSWER_EXPECT;
  }
  return suspect->kind == ANSWER_REJECT;
}
