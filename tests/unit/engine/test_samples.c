// The samples, which are drawn only as they are looked at.
#include <criterion/criterion.h>

#include "engine/sampling/draws.h"
#include "tied_cases.h"

TestSuite(samples, .timeout = 60);

static uint32_t pick_of(DrawnPicks picks, uint32_t sample) {
  uint32_t pick = NONE;
  for (uint32_t at = 0; at < picks.count; at++) {
    if (sample_set_has(&picks.items[at].users, sample)) {
      cr_assert_eq(pick, NONE);
      pick = picks.items[at].pick;
    }
  }
  cr_assert_neq(pick, NONE);
  return pick;
}

static void check_samples(Arena *arena, const Engine *engine) {
  const Model *model = &engine->model;
  uint32_t count = model->machine.choices.count;
  Operation operations[2] = {operation_start(engine, ACTIVITY_CHOOSING, 1),
                             operation_start(engine, ACTIVITY_CHOOSING, 1)};
  Draws forwards = draws_start(&operations[0]);
  Draws backwards = draws_start(&operations[1]);
  for (uint32_t choice = count; choice--;)
    draws_of(&backwards, choice);
  uint32_t *chosen = ARENA_NEW(arena, uint32_t, count);
  for (uint32_t sample = 0; sample < SAMPLE_COUNT; sample += 17) {
    for (uint32_t choice = 0; choice < count; choice++) {
      chosen[choice] = pick_of(draws_of(&forwards, choice), sample);
      cr_assert_eq(chosen[choice], pick_of(draws_of(&backwards, choice), sample));
    }
    for (size_t at = 0; at < model->answers.count; at++)
      cr_assert(candidate_agrees((Candidate){&model->machine, chosen}, &model->answers.items[at]));
  }
  operation_end(&operations[0]);
  operation_end(&operations[1]);
}

Test(samples, each_is_a_candidate_whatever_the_order_of_looking) {
  for (uint64_t seed = 0; seed < 200; seed++) {
    Arena arena = {0};
    Random random = {seed};
    Case item = seed % 2 ? case_tied(&arena, &random) : case_tiny(&arena, &random);
    const Engine *engine = engine_open(&arena, &item.model, (Effort){0});
    if (engine_existence(engine) == EXISTENCE_SOME)
      check_samples(&arena, engine);
    arena_release(&arena);
  }
}

Test(samples, the_picks_of_a_free_choice_are_equally_likely) {
  enum { MOST_DEGREE = 11, SEEDS = 200 };
  for (uint32_t degree = 2; degree <= MOST_DEGREE; degree++) {
    Arena arena = {0};
    MachineDraft draft = {.arena = &arena, .state_count = 1, .input_count = 1};
    for (uint32_t output = 0; output < degree; output++)
      machine_draft_add(&draft, 0, 0, output, 0);
    Model model = {.machine = machine_build(&arena, &draft, 0, NULL)};
    const Engine *engine = engine_open(&arena, &model, (Effort){0});
    uint32_t counts[MOST_DEGREE] = {0};
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
      Operation operation = operation_start(engine, ACTIVITY_CHOOSING, seed);
      Draws draws = draws_start(&operation);
      DrawnPicks picks = draws_of(&draws, 0);
      for (uint32_t at = 0; at < picks.count; at++)
        counts[picks.items[at].pick] += sample_set_size(&picks.items[at].users);
      operation_end(&operation);
    }
    for (uint32_t pick = 0; pick < degree; pick++)
      cr_assert_float_eq((double)counts[pick] * degree / SEEDS / SAMPLE_COUNT, 1, 0.06);
    arena_release(&arena);
  }
}
