#include "engine/search/find.h"

#include <assert.h>

#include "engine/solver/replay.h"
#include "engine/solver/symmetry.h"
#include "engine/twins/merging.h"

enum { PATIENCE = 4000000 };

ComponentFinder finder_open(Arena *arena, const Space *space, const CubeSearch *search) {
  return (ComponentFinder){.arena = arena, .space = space, .search = search, .patience = PATIENCE};
}

void finder_close(ComponentFinder *finder) {
  solver_close(finder->solver);
}

typedef struct {
  const CubeSearch *search;
  Random *random;
  uint32_t *chosen;
  bool found;
} FirstCube;

static bool take_first(void *context, const Cube *cube) {
  FirstCube *first_cube = context;
  const CubeSearch *search = first_cube->search;
  for (uint32_t at = 0; at < search->variable_count; at++) {
    const CubeVariable *variable = &search->variables[at];
    uint32_t value = cube->cells[at];
    if (value == NONE)
      value = random_below(first_cube->random, variable->degree);
    first_cube->chosen[search->component->choices.items[at]] = variable->picks[value];
  }
  first_cube->found = true;
  return false;
}

static Existence ask_solver(ComponentFinder *finder, uint32_t required, Budget *budget,
                            uint32_t *chosen) {
  const Component *component = finder->search->component;
  if (!finder->solver) {
    finder->encoder = encoder_start(finder->arena, &finder->space->picks);
    if (!encode_diagrams(&finder->encoder, &component->diagrams, budget))
      return EXISTENCE_UNDECIDED;
    finder->solver = solver_open(&finder->encoder);
  }
  int32_t assumed = required == NONE ? 0 : finder->encoder.variable_of[required];
  Existence existence = solver_solve(finder->solver, assumed, budget);
  for (size_t at = 0; at < component->choices.count && existence == EXISTENCE_SOME; at++)
    chosen[component->choices.items[at]] =
        solver_pick(finder->solver, component->choices.items[at]);
  return existence;
}

// A renaming reaches across components, so the solver gets the whole space.
static Existence ask_solver_up_to_renaming(ComponentFinder *finder, Budget *budget,
                                           uint32_t *chosen) {
  const Space *space = finder->space;
  Encoder encoder = encoder_start(finder->arena, &space->picks);
  if (!encode_diagrams(&encoder, &space->diagrams, budget) ||
      !encode_twins_in_order(&encoder, space->twins, budget))
    return EXISTENCE_UNDECIDED;
  Solver *solver = solver_open(&encoder);
  Existence existence = solver_solve(solver, 0, budget);
  if (existence == EXISTENCE_SOME)
    solver_read(solver, chosen);
  solver_close(solver);
  return existence;
}

Existence finder_find(ComponentFinder *finder, uint32_t variable, uint32_t value, Random *random,
                      Budget *budget, uint32_t *chosen) {
  const CubeSearch *search = finder->search;
  FirstCube first_cube = {search, random, chosen, false};
  Descent descent = {variable, value, random, finder->patience};
  if (!finder->solver &&
      search_descend(search, descent, budget, (CubeVisitor){take_first, &first_cube}))
    return first_cube.found ? EXISTENCE_SOME : EXISTENCE_NONE;
  if (!budget_holds(budget))
    return EXISTENCE_UNDECIDED;
  const Space *space = finder->space;
  if (variable == NONE && space->twins &&
      twins_entered_by(space->twins, &space->picks, &search->component->choices))
    return ask_solver_up_to_renaming(finder, budget, chosen);
  uint32_t required = variable == NONE ? NONE : search->variables[variable].picks[value];
  return ask_solver(finder, required, budget, chosen);
}

static uint32_t guess_pick(const Space *space, uint32_t choice, Random *random) {
  uint32_t degree = space->picks.degree[choice];
  return space_live_pick(space, choice, degree > 1 ? random_below(random, degree) : 0);
}

uint32_t *guess_candidate(Arena *arena, const Space *space, Random *random) {
  const ChoiceTable *choices = &space->picks.machine->choices;
  const Indices *uncertain = &space->picks.uncertain_choices;
  uint32_t *chosen = ARENA_COPY(arena, choices->first_pick, choices->count);
  for (size_t at = 0; at < uncertain->count; at++)
    chosen[uncertain->items[at]] = guess_pick(space, uncertain->items[at], random);
  return chosen;
}

static bool component_accepts(const Component *component, const uint32_t *chosen) {
  for (size_t at = 0; at < component->diagrams.count; at++)
    if (!diagram_accepts(&component->diagrams.items[at], chosen))
      return false;
  return true;
}

static Existence solve_component(const Space *space, const Component *component, Random *random,
                                 Budget *budget, uint32_t *chosen) {
  Arena scratch = {0};
  CubeSearch search = search_prepare(&scratch, space, component, budget);
  ComponentFinder finder = finder_open(&scratch, space, &search);
  Existence existence = finder_find(&finder, NONE, 0, random, budget, chosen);
  assert(existence != EXISTENCE_SOME || component_accepts(component, chosen));
  finder_close(&finder);
  arena_release(&scratch);
  return existence;
}

static Existence solve_diagrams(const Space *space, Random *random, Budget *budget,
                                uint32_t *chosen) {
  const Indices *uncertain = &space->picks.uncertain_choices;
  for (size_t at = 0; at < uncertain->count; at++)
    if (!space->picks.live[chosen[uncertain->items[at]]])
      chosen[uncertain->items[at]] = guess_pick(space, uncertain->items[at], random);
  Existence existence = EXISTENCE_SOME;
  for (size_t at = 0; at < space->components.count && existence == EXISTENCE_SOME; at++)
    if (!component_accepts(&space->components.items[at], chosen))
      existence = solve_component(space, &space->components.items[at], random, budget, chosen);
  return existence;
}

// Solves the diagrams, replays the other answers, and adds ever more of those that fail.
static Existence solve_and_replay(const Space *space, Random *random, Budget *budget,
                                  uint32_t *chosen) {
  Arena scratch = {0};
  Space narrowed = *space;
  Existence existence = solve_diagrams(space, random, budget, chosen);
  for (size_t most = 2; existence == EXISTENCE_SOME; most += most / 2) {
    Answers failing = replay_failing(&scratch, space, chosen, most, budget);
    if (failing.count == 0)
      break;
    Space base = narrowed;
    existence = space_unroll(&scratch, &base, &(Deferred){failing.items, failing.count, NULL},
                             budget, &narrowed);
    if (existence == EXISTENCE_SOME)
      existence = solve_diagrams(&narrowed, random, budget, chosen);
  }
  arena_release(&scratch);
  return existence;
}

// EXISTENCE_UNDECIDED also if merging does not suit the space.
static Existence try_merging(const Space *space, const Answer *also, const uint32_t *hints,
                             Budget *budget, uint32_t *chosen) {
  if (!space_is_for_merging(space))
    return EXISTENCE_UNDECIDED;
  uint64_t limit = budget_narrow(budget, merging_share(budget));
  Existence existence = merging_find(space->folding, also, hints, budget, chosen);
  budget_restore(budget, limit);
  return existence;
}

Existence find_candidate(const Space *space, Random *random, Budget *budget, uint32_t *chosen) {
  Existence existence = try_merging(space, NULL, chosen, budget, chosen);
  return existence == EXISTENCE_UNDECIDED ? solve_and_replay(space, random, budget, chosen)
                                          : existence;
}

Existence find_candidate_with(const Space *space, Answer answer, Random *random, Budget *budget,
                              uint32_t *chosen) {
  assert(answer.kind != ANSWER_ASSUME && !answer.also);
  Existence existence = try_merging(space, &answer, chosen, budget, chosen);
  if (existence != EXISTENCE_UNDECIDED)
    return existence;
  Arena scratch = {0};
  Space narrowed = {0};
  existence = space_unroll(&scratch, space, &(Deferred){&answer, 1, NULL}, budget, &narrowed);
  narrowed.deferred = space->deferred;
  if (existence == EXISTENCE_SOME)
    existence = solve_and_replay(&narrowed, random, budget, chosen);
  arena_release(&scratch);
  return existence;
}

Existence find_first_candidate(Arena *arena, const Space *space, Random *random, Budget *budget,
                               uint32_t **chosen) {
  *chosen = guess_candidate(arena, space, random);
  Existence existence = try_merging(space, NULL, NULL, budget, *chosen);
  return existence == EXISTENCE_UNDECIDED ? solve_and_replay(space, random, budget, *chosen)
                                          : existence;
}

Existence find_candidate_afresh(Arena *arena, const Space *base, const Answer *answers,
                                size_t count, Random *random, Budget *budget, uint32_t **chosen) {
  Space space = {0};
  Existence existence = space_narrow(arena, base, answers, count, budget, &space);
  return existence == EXISTENCE_SOME ? find_first_candidate(arena, &space, random, budget, chosen)
                                     : existence;
}
