// Symmetry breaking must lose no behaviour. Seeded small models with twins, against a full list.
#include <criterion/criterion.h>

#include "brute_force.h"
#include "cases.h"
#include "engine/search/find.h"
#include "engine/solver/symmetry.h"
#include "tied_cases.h"

TestSuite(symmetry, .timeout = 120);

enum { MODELS = 300 };

static Candidates list_solutions(Arena *arena, const Space *space) {
  const Machine *machine = space->picks.machine;
  Budget budget = budget_start((Effort){0});
  Encoder encoder = encoder_start(arena, &space->picks);
  encode_open_choices(&encoder);
  cr_assert(encode_diagrams(&encoder, &space->diagrams, &budget));
  cr_assert(encode_twins_in_order(&encoder, space->twins, &budget));
  Solver *solver = solver_open(&encoder);
  Candidates solutions = {0};
  while (solver_solve(solver, 0, &budget) == EXISTENCE_SOME) {
    uint32_t *chosen = guess_candidate(arena, space, &(Random){0});
    solver_read(solver, chosen);
    for (uint32_t choice = 0; choice < machine->choices.count; choice++)
      if (encoder.variable_of[chosen[choice]])
        encoder_add(&encoder, -encoder.variable_of[chosen[choice]]);
    encoder_add(&encoder, 0);
    ARRAY_PUSH(arena, &solutions, (Candidate){machine, chosen});
  }
  solver_close(solver);
  return solutions;
}

static bool covers(const Candidates *some, const Candidates *all) {
  for (size_t at = 0; at < all->count; at++) {
    size_t match = 0;
    while (match < some->count && !are_equivalent(some->items[match], all->items[at]))
      match++;
    if (match == some->count)
      return false;
  }
  return true;
}

// False if propagation alone finds a conflict.
static bool narrow(Arena *arena, const Model *model, Space *space) {
  Budget budget = budget_start((Effort){0});
  Space whole = space_whole(arena, &model->machine, &budget);
  return space_narrow(arena, &whole, model->answers.items, model->answers.count, &budget, space) ==
         EXISTENCE_SOME;
}

// Returns how many of the models lost a candidate.
static size_t keep_every_behaviour(Case (*make)(Arena *, Random *), unsigned models) {
  size_t thinned = 0;
  for (unsigned seed = 0; seed < models; seed++) {
    Arena arena = {0};
    Model model = make(&arena, &(Random){random_mix(seed)}).model;
    Space space = {0};
    if (narrow(&arena, &model, &space) && space.twins) {
      Candidates candidates = enumerate(&arena, &model);
      Candidates solutions = list_solutions(&arena, &space);
      cr_assert(covers(&solutions, &candidates), "seed %u", seed);
      thinned += solutions.count < candidates.count;
    }
    arena_release(&arena);
  }
  return thinned;
}

Test(symmetry, every_behaviour_keeps_a_candidate) {
  cr_assert_geq(keep_every_behaviour(case_twins, MODELS), MODELS / 4);
}

Test(symmetry, every_behaviour_keeps_a_candidate_beside_pairs_that_only_stay) {
  cr_assert_geq(keep_every_behaviour(case_blank, MODELS / 3), MODELS / 20);
}

Test(symmetry, every_behaviour_keeps_a_candidate_beside_ties) {
  cr_assert_geq(keep_every_behaviour(case_tied_twins, 3 * MODELS), MODELS / 4);
}

// Either of the states 1 and 2 may follow 0, and each has either output. Renaming them is harmless
// only until one of their pairs shares a choice with something else, or an assumption can speak of
// it.
Test(symmetry, states_with_a_tied_pair_are_not_twins) {
  Arena arena = {0};
  MachineDraft draft = {.arena = &arena, .state_count = 4, .input_count = 1};
  for (uint32_t rank = 0; rank < 2; rank++) {
    machine_draft_add(&draft, 0, 0, 0, 1 + rank);
    for (uint32_t state = 1; state < 4; state++)
      machine_draft_add(&draft, state, 0, rank, 3);
  }
  Machine flat = machine_build(&arena, &draft, 0, NULL);
  const struct {
    uint32_t leaders[5], first_doubt;
    bool twins;
  } rows[] = {{{0, 1, 2, 3, 4}, 5, true},
              {{0, 1, 2, 3, 4}, 3, true},
              {{0, 1, 2, 0, 4}, 5, false},
              {{0, 1, 2, 1, 4}, 5, false},
              {{0, 1, 2, 3, 4}, 2, false}};
  for (size_t at = 0; at < LENGTH_OF(rows); at++) {
    Machine machine = machine_tied(&arena, &flat, rows[at].leaders, rows[at].first_doubt);
    Budget budget = budget_start((Effort){0});
    cr_assert_eq(twins_find(&arena, &machine, &budget) != NULL, rows[at].twins, "row %zu", at);
  }
  arena_release(&arena);
}

// Small models would never get as far as the solver by themselves.
static Existence find_impatiently(Arena *arena, const Space *space, uint32_t *chosen) {
  Budget budget = budget_start((Effort){0});
  Existence existence = EXISTENCE_SOME;
  for (size_t at = 0; at < space->components.count && existence == EXISTENCE_SOME; at++) {
    CubeSearch search = search_prepare(arena, space, &space->components.items[at], &budget);
    ComponentFinder finder = finder_open(arena, space, &search);
    finder.patience = 0;
    existence = finder_find(&finder, NONE, 0, &(Random){0}, &budget, chosen);
    finder_close(&finder);
  }
  return existence;
}

Test(symmetry, a_behaviour_is_found_exactly_if_there_is_one) {
  size_t searched[] = {[EXISTENCE_SOME] = 0, [EXISTENCE_NONE] = 0};
  for (unsigned seed = 0; seed < 10 * MODELS; seed++) {
    Arena arena = {0};
    Model model = case_twins(&arena, &(Random){random_mix(seed)}).model;
    Space space = {0};
    if (narrow(&arena, &model, &space) && space.components.count > 0) {
      uint32_t *chosen = guess_candidate(&arena, &space, &(Random){0});
      Existence existence = find_impatiently(&arena, &space, chosen);
      cr_assert_eq(existence, enumerate(&arena, &model).count ? EXISTENCE_SOME : EXISTENCE_NONE,
                   "seed %u", seed);
      for (size_t at = 0; at < model.answers.count && existence == EXISTENCE_SOME; at++)
        cr_assert(candidate_agrees((Candidate){&model.machine, chosen}, &model.answers.items[at]));
      searched[existence]++;
    }
    arena_release(&arena);
  }
  cr_assert_geq(searched[EXISTENCE_SOME], 100);
  cr_assert_geq(searched[EXISTENCE_NONE], 10);
}

static void assert_elders(Arena *arena, const Machine *machine, const uint32_t *elders) {
  Budget budget = budget_start((Effort){0});
  const Twins *twins = twins_find(arena, machine, &budget);
  for (uint32_t state = 0; state < machine->state_count; state++)
    cr_assert_eq(twins->states[state].elder, elders[state], "state %u", state);
}

// States 0 to 3 are initial, and lead to the sinks 4 and 5.
Test(symmetry, states_that_differ_in_one_output_or_target_are_not_twins) {
  const Transition moves[] = {{0, 0, 4}, {1, 1, 4}, {2, 0, 5}, {3, 0, 4}};
  Arena arena = {0};
  MachineDraft draft = {.arena = &arena, .state_count = 6, .input_count = 1};
  for (uint32_t state = 0; state < LENGTH_OF(moves); state++) {
    machine_draft_add_initial(&draft, state);
    machine_draft_add(&draft, state, 0, moves[state].output, moves[state].target);
  }
  Machine machine = machine_build(&arena, &draft, 0, NULL);
  const uint32_t elder[] = {NONE, NONE, NONE, 0, NONE, NONE};
  assert_elders(&arena, &machine, elder);
  arena_release(&arena);
}

Test(symmetry, states_that_differ_in_one_transition_are_not_twins) {
  Arena arena = {0};
  MachineDraft draft = {.arena = &arena, .state_count = 6, .input_count = 1};
  for (uint32_t source = 0; source < 6; source++)
    for (uint32_t target = 0; target < 6; target++)
      machine_draft_add(&draft, source, 0, 0, source % 2 ? target : 5 - target);
  machine_draft_add(&draft, 2, 0, 1, 4);
  Machine machine = machine_build(&arena, &draft, 0, NULL);
  // State 0 alone is initial, one more transition leaves 2, and one more enters 4.
  const uint32_t elder[] = {NONE, NONE, NONE, 1, NONE, 3};
  assert_elders(&arena, &machine, elder);
  arena_release(&arena);
}

Test(symmetry, a_blank_model_of_eight_states_resolves) {
  Arena arena = {0};
  mine_to_the_truth(&arena, case_random(&arena, 8, 2, 2, 16, &(Random){1}), (QuestionPolicy){0});
  arena_release(&arena);
}
