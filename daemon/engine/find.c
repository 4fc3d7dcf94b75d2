#include "engine/find.h"

#include <assert.h>

#include "engine/merging.h"
#include "engine/replay.h"
#include "engine/symmetry.h"

enum { PATIENCE = 4000000 };

Finder finder_open(Arena *arena, const Space *space, const Search *search) {
  return (Finder){.arena = arena, .space = space, .search = search, .patience = PATIENCE};
}

void finder_close(Finder *finder) {
  solver_close(finder->solver);
}

typedef struct {
  const Search *search;
  Random *random;
  uint32_t *chosen;
  bool found;
} Catch;

static bool take_first(void *context, const Cube *cube) {
  Catch *catch = context;
  const Search *search = catch->search;
  for (uint32_t at = 0; at < search->variable_count; at++) {
    const Variable *variable = &search->variables[at];
    uint32_t value = cube->cells[at];
    if (value == NONE)
      value = random_below(catch->random, variable->degree);
    catch->chosen[search->component->choices.items[at]] = variable->picks[value];
  }
  catch->found = true;
  return false;
}

static Outcome ask_solver(Finder *finder, uint32_t required, Budget *budget, uint32_t *chosen) {
  const Component *component = finder->search->component;
  if (!finder->solver) {
    finder->encoder = encoder_start(finder->arena, &finder->space->picks);
    if (!encode_diagrams(&finder->encoder, &component->diagrams, budget))
      return UNKNOWN;
    finder->solver = solver_open(&finder->encoder);
  }
  int32_t assumed = required == NONE ? 0 : finder->encoder.variable_of[required];
  Outcome outcome = solver_solve(finder->solver, assumed, budget);
  for (size_t at = 0; at < component->choices.count && outcome == POSSIBLE; at++)
    chosen[component->choices.items[at]] =
        solver_pick(finder->solver, component->choices.items[at]);
  return outcome;
}

// A renaming reaches across components, so the solver gets the whole space.
static Outcome ask_solver_up_to_renaming(Finder *finder, Budget *budget, uint32_t *chosen) {
  const Space *space = finder->space;
  Encoder encoder = encoder_start(finder->arena, &space->picks);
  if (!encode_diagrams(&encoder, &space->diagrams, budget) ||
      !encode_twins_in_order(&encoder, space->twins, budget))
    return UNKNOWN;
  Solver *solver = solver_open(&encoder);
  Outcome outcome = solver_solve(solver, 0, budget);
  if (outcome == POSSIBLE)
    solver_read(solver, chosen);
  solver_close(solver);
  return outcome;
}

Outcome finder_find(Finder *finder, uint32_t variable, uint32_t value, Random *random,
                    Budget *budget, uint32_t *chosen) {
  const Search *search = finder->search;
  Catch catch = {search, random, chosen, false};
  Descent descent = {variable, value, random, finder->patience};
  if (!finder->solver && search_descend(search, descent, budget, (Visitor){take_first, &catch}))
    return catch.found ? POSSIBLE : IMPOSSIBLE;
  if (!budget_holds(budget))
    return UNKNOWN;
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

static Outcome solve_component(const Space *space, const Component *component, Random *random,
                               Budget *budget, uint32_t *chosen) {
  Arena scratch = {0};
  Search search = search_prepare(&scratch, space, component, budget);
  Finder finder = finder_open(&scratch, space, &search);
  Outcome outcome = finder_find(&finder, NONE, 0, random, budget, chosen);
  assert(outcome != POSSIBLE || component_accepts(component, chosen));
  finder_close(&finder);
  arena_release(&scratch);
  return outcome;
}

static Outcome solve_diagrams(const Space *space, Random *random, Budget *budget,
                              uint32_t *chosen) {
  const Indices *uncertain = &space->picks.uncertain_choices;
  for (size_t at = 0; at < uncertain->count; at++)
    if (!space->picks.live[chosen[uncertain->items[at]]])
      chosen[uncertain->items[at]] = guess_pick(space, uncertain->items[at], random);
  Outcome outcome = POSSIBLE;
  for (size_t at = 0; at < space->components.count && outcome == POSSIBLE; at++)
    if (!component_accepts(&space->components.items[at], chosen))
      outcome = solve_component(space, &space->components.items[at], random, budget, chosen);
  return outcome;
}

// Solves the diagrams, replays the other answers, and adds ever more of those that fail.
static Outcome solve_and_replay(const Space *space, Random *random, Budget *budget,
                                uint32_t *chosen) {
  Arena scratch = {0};
  Space narrowed = *space;
  Outcome outcome = solve_diagrams(space, random, budget, chosen);
  for (size_t most = 2; outcome == POSSIBLE; most += most / 2) {
    Answers failing = replay_failing(&scratch, space, chosen, most, budget);
    if (failing.count == 0)
      break;
    Space base = narrowed;
    outcome = space_unroll(&scratch, &base, &(Deferred){failing.items, failing.count, NULL}, budget,
                           &narrowed);
    if (outcome == POSSIBLE)
      outcome = solve_diagrams(&narrowed, random, budget, chosen);
  }
  arena_release(&scratch);
  return outcome;
}

// UNKNOWN also if merging does not suit the space.
static Outcome try_merging(const Space *space, const Answer *also, const uint32_t *hints,
                           Budget *budget, uint32_t *chosen) {
  if (!space_is_for_merging(space))
    return UNKNOWN;
  uint64_t limit = budget_narrow(budget, merging_share(budget));
  Outcome outcome = merging_find(space->folding, also, hints, budget, chosen);
  budget_restore(budget, limit);
  return outcome;
}

Outcome find_candidate(const Space *space, Random *random, Budget *budget, uint32_t *chosen) {
  Outcome outcome = try_merging(space, NULL, chosen, budget, chosen);
  return outcome == UNKNOWN ? solve_and_replay(space, random, budget, chosen) : outcome;
}

Outcome find_candidate_with(const Space *space, Answer answer, Random *random, Budget *budget,
                            uint32_t *chosen) {
  assert(answer.kind != ANSWER_ASSUME && !answer.also);
  Outcome outcome = try_merging(space, &answer, chosen, budget, chosen);
  if (outcome != UNKNOWN)
    return outcome;
  Arena scratch = {0};
  Space narrowed = {0};
  outcome = space_unroll(&scratch, space, &(Deferred){&answer, 1, NULL}, budget, &narrowed);
  narrowed.deferred = space->deferred;
  if (outcome == POSSIBLE)
    outcome = solve_and_replay(&narrowed, random, budget, chosen);
  arena_release(&scratch);
  return outcome;
}

Outcome find_first_candidate(Arena *arena, const Space *space, Random *random, Budget *budget,
                             uint32_t **chosen) {
  *chosen = guess_candidate(arena, space, random);
  Outcome outcome = try_merging(space, NULL, NULL, budget, *chosen);
  return outcome == UNKNOWN ? solve_and_replay(space, random, budget, *chosen) : outcome;
}

Outcome find_candidate_afresh(Arena *arena, const Space *base, const Answer *answers, size_t count,
                              Random *random, Budget *budget, uint32_t **chosen) {
  Space space = {0};
  Outcome outcome = space_narrow(arena, base, answers, count, budget, &space);
  return outcome == POSSIBLE ? find_first_candidate(arena, &space, random, budget, chosen)
                             : outcome;
}
