#include "engine/proving/decision.h"

#include "engine/search/rival.h"

// The product lets a choice change at every step, so with ties each pick that is live but that no
// candidate has would swell it. This strikes those that a census proves impossible.
static bool sharpen(Operation *operation, Space *sharper) {
  enum { BUDGET_PARTS = 8, STEPS_PER_UNIT = 1000000 };
  const Engine *engine = operation->engine;
  if (engine->space.components.count == 0)
    return false;
  uint32_t units = (uint32_t)(budget_left(&operation->budget) / BUDGET_PARTS / STEPS_PER_UNIT) + 1;
  const Engine *hurried =
      engine_with_effort(&operation->scratch, engine, effort_at_most(engine->effort, units));
  Census census = engine_census(&operation->scratch, hurried, PRECISION_QUICK);
  Space base = engine->space;
  base.picks = picks_copy(&operation->scratch, &base.picks);
  for (uint32_t pick = 0; pick < engine->model.machine.choices.pick_count; pick++)
    if (census.usage[pick].standing == STANDING_RULED_OUT)
      picks_strike(&base.picks, pick);
  return space_narrow(&operation->scratch, &base, NULL, 0, &operation->budget, sharper) ==
         EXISTENCE_SOME;
}

Existence find_rival(Operation *operation, Candidate *rival) {
  return search_for_rival(operation, sharpen, rival);
}

Decision decision_without_rival(const Engine *engine) {
  return (Decision){.status =
                        engine->existence == EXISTENCE_NONE ? STATUS_CONFLICT : STATUS_UNDECIDED};
}

Decision decision_after_rival(Arena *arena, const Engine *engine, Existence rival) {
  if (rival != EXISTENCE_NONE)
    return (Decision){.status = rival == EXISTENCE_SOME ? STATUS_OPEN : STATUS_UNDECIDED};
  const Machine *machine = &engine->model.machine;
  Candidate oracle = {ARENA_COPY(arena, machine, 1),
                      ARENA_COPY(arena, engine->witness.chosen, machine->choices.count)};
  return (Decision){STATUS_RESOLVED, oracle};
}

Decision engine_decide(Arena *arena, const Engine *engine) {
  if (engine->existence != EXISTENCE_SOME)
    return decision_without_rival(engine);
  Operation operation = operation_start(engine, ACTIVITY_PROVING, 1);
  Candidate rival = {0};
  Decision decision = decision_after_rival(arena, engine, find_rival(&operation, &rival));
  operation_end(&operation);
  return decision;
}
