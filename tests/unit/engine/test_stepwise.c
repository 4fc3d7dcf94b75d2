// Asking a step at a time, what a step is about, and the estimate of the prompts left.
#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

#include "specimen.h"
#include "tied_cases.h"

static const QuestionPolicy STEPWISE = {.strategy = STRATEGY_STEPWISE};

// Every candidate gives one option, each option has a candidate, and only the last step differs.
static void require_one_prompt(Specimen *specimen, const Candidates *candidates,
                               const Question *question) {
  size_t before = (question->test.length - 1) * sizeof(uint32_t);
  size_t total = 0;
  REQUIRE(question->options.count > 1);
  for (size_t at = 0; at < question->options.count; at++) {
    const uint32_t *outputs = question->options.items[at].outputs;
    size_t giving = count_giving(candidates, question->test, outputs);
    REQUIRE(giving > 0 && memcmp(outputs, question->options.items[0].outputs, before) == 0);
    total += giving;
  }
  REQUIRE(total == candidates->count);
}

// Returns the steps that the expert had to read.
static size_t record(Arena *arena, Model *model, const NextQuestion *next, Candidate truth) {
  Test test = next->question.test;
  size_t known = next->continues ? model->answers.items[--model->answers.count].test.length : 0;
  ARRAY_PUSH(arena, &model->answers,
             answer_of(ANSWER_EXPECT, test, candidate_run(arena, truth, test)));
  return test.length - known;
}

static bool check_interview(Specimen *specimen) {
  Arena *arena = &specimen->arena;
  Model model = specimen->model;
  model.answers.items = ARENA_COPY(arena, model.answers.items, model.answers.count);
  model.answers.capacity = model.answers.count;
  if (specimen->seed % 3 == 0)
    ARRAY_PUSH(arena, &model.tests, test_random(arena, &model.machine, 5, &specimen->random));
  Candidates candidates = specimen->candidates;
  for (size_t asked = 0;; asked++) {
    NextQuestion next =
        engine_next_question(arena, engine_open(arena, &model, (Effort){0}), &STEPWISE);
    REQUIRE(next.decision.status == status_of(&candidates));
    if (next.decision.status != STATUS_OPEN) {
      REQUIRE(next.prompts_left == 0 && !next.continues);
      return asked > 0;
    }
    require_one_prompt(specimen, &candidates, &next.question);
    REQUIRE(next.prompts_left >= 1);
    REQUIRE(!next.continues || next.question.test.length <= SCENARIO_MOST_STEPS);
    Candidate truth = candidates.items[candidates.count / 2];
    size_t left = count_giving(&candidates, next.question.test,
                               candidate_run(arena, truth, next.question.test));
    record(arena, &model, &next, truth);
    // Replacing the last answer must bring no candidate back.
    candidates = enumerate(arena, &model);
    REQUIRE(candidates.count == left);
  }
}

Test(stepwise, each_question_is_one_prompt_and_going_on_loses_nothing) {
  for_each_model(check_interview);
}

static bool check_skips(Specimen *specimen) {
  Model model = specimen->model;
  QuestionPolicy policy = {.strategy = (Strategy)(specimen->seed % 3)};
  for (int round = 0; round < 4; round++) {
    const Engine *engine = engine_open(&specimen->arena, &model, (Effort){0});
    NextQuestion next = engine_next_question(&specimen->arena, engine, &policy);
    REQUIRE(next.decision.status == status_of(&specimen->candidates));
    if (next.question.options.count == 0)
      return round > 0;
    Question about = engine_question_about(&specimen->arena, engine, &policy, 0).question;
    REQUIRE(about.options.count == 0 || !test_starts_with_any(about.test, &model.skips));
    REQUIRE(!test_starts_with_any(next.question.test, &model.skips));
    REQUIRE(!test_starts_with_any(next.question.test, &policy.avoid));
    Tests *unknown = round % 2 ? &policy.avoid : &model.skips;
    ARRAY_PUSH(&specimen->arena, unknown, next.question.test);
  }
  return true;
}

Test(stepwise, skips_are_avoided_under_every_strategy_and_prove_nothing) {
  for_each_model(check_skips);
}

static bool is_disputed(const Candidates *candidates, uint32_t choice) {
  return count_using(candidates, candidates->items[0].chosen[choice]) < candidates->count;
}

static bool check_stakes(Specimen *specimen) {
  Arena *arena = &specimen->arena;
  const Candidates *candidates = &specimen->candidates;
  if (candidates->count == 0)
    return false;
  Test test = test_random(arena, &specimen->model.machine, 3, &specimen->random);
  const uint32_t *outputs = candidate_run(arena, candidates->items[0], test);
  bool splits = count_giving(candidates, test, outputs) <
                count_giving(candidates, test_prefix(test, 2), outputs);
  Indices stakes = engine_stakes(arena, specimen->engine, test, outputs);
  REQUIRE((stakes.count > 0) == splits);
  for (size_t at = 0; at < stakes.count; at++)
    REQUIRE(is_disputed(candidates, stakes.items[at]));
  return splits;
}

Test(stepwise, a_step_has_stakes_just_if_its_output_is_in_doubt) {
  for_each_model(check_stakes);
}

static bool check_question_about(Specimen *specimen) {
  bool any = false;
  for (uint32_t choice = 0; choice < specimen->model.machine.choices.count; choice++) {
    Question question =
        engine_question_about(&specimen->arena, specimen->engine, &STEPWISE, choice).question;
    if (question.options.count)
      require_one_prompt(specimen, &specimen->candidates, &question);
    any |= question.options.count > 0;
  }
  return any;
}

Test(stepwise, a_question_about_a_choice_is_one_prompt) {
  for_each_model(check_question_about);
}

// One input. Each state leads to the next, and the last stays. Each has the given number of
// outputs.
static Machine chain(Arena *arena, const uint32_t *degrees, uint32_t count) {
  MachineDraft draft = {.arena = arena, .state_count = count, .input_count = 1};
  for (uint32_t state = 0; state < count; state++)
    for (uint32_t output = 0; output < degrees[state]; output++)
      machine_draft_add(&draft, state, 0, output, state + 1 < count ? state + 1 : state);
  return machine_build(arena, &draft, 0, NULL);
}

Test(stepwise, the_stake_is_the_last_steps_choice_and_not_an_earlier_one) {
  Arena arena = {0};
  Model model = {.machine = chain(&arena, (uint32_t[]){2, 2, 2}, 3)};
  Indices stakes =
      engine_stakes(&arena, engine_open(&arena, &model, (Effort){0}),
                    (Test){.inputs = (uint32_t[]){0, 0}, .length = 2}, (uint32_t[]){1});
  cr_assert(stakes.count == 1 && stakes.items[0] == 1);
  arena_release(&arena);
}

Test(stepwise, a_doubt_that_shows_only_through_one_bound_to_it_is_asked_about) {
  Arena arena = {0};
  // The first step goes to state 1 or 2, which differ only in their outputs to input 0. The
  // answer lets state 1 be entered just if it gives 0, and state 2 always gives 0.
  MachineDraft draft = {.arena = &arena, .state_count = 3, .input_count = 2};
  machine_draft_add(&draft, 0, 0, 0, 1);
  machine_draft_add(&draft, 0, 0, 0, 2);
  machine_draft_add(&draft, 1, 0, 0, 1);
  machine_draft_add(&draft, 1, 0, 1, 1);
  machine_draft_add(&draft, 1, 1, 1, 1);
  Machine flat = machine_build(&arena, &draft, 0, NULL);
  Model model = {.machine = machine_tied(&arena, &flat, (uint32_t[]){0, 1, 2, 3, 4, 5, 6}, 0)};
  Test twice = {.inputs = (uint32_t[]){0, 0}, .length = 2};
  ARRAY_PUSH(&arena, &model.answers, answer_of(ANSWER_EXPECT, twice, (uint32_t[]){0, 0}));
  const Engine *engine = engine_open(&arena, &model, (Effort){0});
  uint32_t choice = machine_pair(&model.machine, 1, 0);
  for (uint64_t seed = 0; seed < 8; seed++) {
    Test test = engine_question_about(&arena, engine, &(QuestionPolicy){.seed = seed}, choice)
                    .question.test;
    cr_assert(test.length == 2 && test.inputs[0] == 0 && test.inputs[1] == 1);
  }
  arena_release(&arena);
}

typedef struct {
  double bits, prompts, steps, foretold;
} Reading;

static void interview(Arena *arena, Case item, Reading *reading) {
  for (bool first = true;; first = false) {
    NextQuestion next =
        engine_next_question(arena, engine_open(arena, &item.model, (Effort){0}), &STEPWISE);
    if (next.decision.status == STATUS_RESOLVED) {
      cr_assert(are_equivalent(next.decision.oracle, item.truth));
      return;
    }
    cr_assert_gt(next.question.options.count, 1);
    reading->bits += first ? next.bits : 0;
    reading->foretold += first ? next.prompts_left : 0;
    reading->prompts++;
    reading->steps += (double)record(arena, &item.model, &next, item.truth);
  }
}

Test(stepwise, there_is_little_to_read_and_the_estimate_is_near) {
  Reading reading = {0};
  for (uint64_t seed = 0; seed < 6; seed++) {
    Arena arena = {0};
    Random random = {seed};
    interview(&arena, case_random(&arena, 10, 3, 2, 2, &random), &reading);
    arena_release(&arena);
  }
  cr_assert_lt(reading.steps, 1.75 * reading.bits);
  cr_assert_lt(reading.prompts, 1.1 * reading.bits);
  cr_assert_lt(fabs(reading.foretold - reading.prompts), 0.2 * reading.prompts);
}

Test(stepwise, counters_with_doubted_limits_end_in_the_truth) {
  for (uint64_t seed = 0; seed < 4; seed++) {
    Arena arena = {0};
    Random random = {seed};
    interview(&arena, case_counter(&arena, 4, 3, 6, &random), &(Reading){0});
    arena_release(&arena);
  }
}

Test(stepwise, choices_that_make_no_difference_add_no_prompts) {
  Arena arena = {0};
  MachineDraft draft = {.arena = &arena, .state_count = 20, .input_count = 1};
  for (uint32_t state = 0; state < draft.state_count; state++)
    for (uint32_t output = 0; output < 2; output++)
      machine_draft_add(&draft, state, 0, output, state);
  Model model = {.machine = machine_build(&arena, &draft, 0, NULL)};
  NextQuestion next =
      engine_next_question(&arena, engine_open(&arena, &model, (Effort){0}), &STEPWISE);
  cr_assert(next.bits > 19 && next.prompts_left < 1.5);
  arena_release(&arena);
}
