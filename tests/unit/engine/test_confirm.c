// Confirming, on seeded small models, against a list of all candidates.
#include <criterion/criterion.h>

#include "specimen.h"

TestSuite(confirm, .timeout = 120);

// Some specimens join an assumption and a response into one answer, which no line can.
static bool can_be_written(const Model *model) {
  for (size_t at = 0; at < model->answers.count; at++)
    for (const Answer *part = &model->answers.items[at]; part->also; part = part->also)
      if ((part->kind == ANSWER_ASSUME) != (part->also->kind == ANSWER_ASSUME))
        return false;
  return true;
}

static Status status_without(Arena *arena, Model model, size_t left_out) {
  Answers all = model.answers;
  model.answers = (Answers){0};
  for (size_t at = 0; at < all.count; at++)
    if (at != left_out)
      ARRAY_PUSH(arena, &model.answers, all.items[at]);
  Candidates candidates = enumerate(arena, &model);
  return status_of(&candidates);
}

// Returns whether the model, which must be resolved, is confirmed.
static bool check_lone_answers(Specimen *specimen, const Model *model) {
  Arena *arena = &specimen->arena;
  Confirmation found = engine_confirmation(arena, engine_open(arena, model, (Effort){0}));
  bool confirmed = true;
  for (size_t at = 0; at < model->answers.count; at++) {
    bool alone = model->answers.items[at].kind != ANSWER_ASSUME &&
                 status_without(arena, *model, at) != STATUS_RESOLVED;
    REQUIRE(found.alone[at] == alone);
    confirmed &= !alone;
  }
  REQUIRE(found.complete && found.confirmed == (confirmed ? CERTAINTY_YES : CERTAINTY_NO));
  return confirmed;
}

static void check_scenario(Specimen *specimen, const Model *model, Candidate truth) {
  Arena *arena = &specimen->arena;
  CrossCheck cross =
      engine_cross_check(arena, engine_open(arena, model, (Effort){0}), &(QuestionPolicy){0});
  Check check = cross.check;
  REQUIRE(cross.confirmed == CERTAINTY_NO && check.test.length > 0);
  REQUIRE(check.offers[check.test.length - 1].count > 1 && cross.question.options.count > 1);
  const uint32_t *right = candidate_run(arena, truth, check.test);
  REQUIRE(question_has_option(&cross.question, right));
  for (size_t step = 0; step < check.test.length; step++) {
    REQUIRE(check.outputs[step] == right[step]);
    REQUIRE(!check.offers[step].count || indices_contain(&check.offers[step], right[step]));
  }
  Model skipping = *model;
  skipping.skips = (Tests){&check.test, 1, 1};
  cross =
      engine_cross_check(arena, engine_open(arena, &skipping, (Effort){0}), &(QuestionPolicy){0});
  REQUIRE(!test_starts_with(cross.check.test, check.test));
}

static bool check_mined(Specimen *specimen) {
  Arena *arena = &specimen->arena;
  if (status_of(&specimen->candidates) != STATUS_RESOLVED)
    REQUIRE(engine_confirmation(arena, specimen->engine).confirmed == CERTAINTY_NO);
  if (specimen->candidates.count == 0 || !can_be_written(&specimen->model))
    return false;
  Candidate truth = specimen->candidates.items[specimen->seed % specimen->candidates.count];
  Mining mining = engine_mine(arena, &specimen->model, (Effort){0}, &(QuestionPolicy){0},
                              expert_knowing(&truth));
  if (check_lone_answers(specimen, &mining.model))
    return false;
  check_scenario(specimen, &mining.model, truth);
  mining = engine_mine_and_confirm(arena, &mining.model, (Effort){0}, &(QuestionPolicy){0},
                                   expert_knowing(&truth));
  REQUIRE(mining.confirmed == CERTAINTY_YES && check_lone_answers(specimen, &mining.model));
  return true;
}

Test(confirm, lone_answers_are_found_and_cross_checks_leave_none) {
  for_each_model(check_mined);
}

typedef struct {
  Candidate truth;
  size_t asked, slip;
  bool slipped;
} Slipper;

static bool respond_with_a_slip(void *context, const NextQuestion *next, uint32_t *outputs) {
  Slipper *slipper = context;
  Expert honest = expert_knowing(&slipper->truth);
  honest.respond(honest.context, next, outputs);
  if (slipper->asked++ != slipper->slip)
    return true;
  const Question *question = &next->question;
  for (size_t at = 0; at < question->options.count && !slipper->slipped; at++)
    for (size_t step = 0; step < question->test.length; step++) {
      slipper->slipped |= outputs[step] != question->options.items[at].outputs[step];
      outputs[step] = question->options.items[at].outputs[step];
    }
  return true;
}

static bool check_slip(Specimen *specimen) {
  if (specimen->candidates.count == 0 || !can_be_written(&specimen->model))
    return false;
  Slipper slipper = {specimen->candidates.items[specimen->seed % specimen->candidates.count],
                     .slip = random_below(&specimen->random, 3)};
  QuestionPolicy policy = {.strategy =
                               (Strategy)random_below(&specimen->random, STRATEGY_STEPWISE + 1)};
  Mining mining =
      engine_mine_and_confirm(&specimen->arena, &specimen->model, (Effort){0}, &policy,
                              (Expert){.respond = respond_with_a_slip, .context = &slipper});
  REQUIRE(mining.confirmed == CERTAINTY_YES);
  REQUIRE(are_equivalent(mining.next.decision.oracle, slipper.truth));
  REQUIRE(mining.corrections.count == slipper.slipped);
  return slipper.slipped;
}

Test(confirm, one_wrong_answer_is_corrected) {
  for_each_model(check_slip);
}
