#include "engine/engine.h"

#include <assert.h>

#include "engine/find.h"
#include "engine/internal.h"
#include "engine/rival.h"
#include "engine/twin_outputs.h"

void opener_start(Opener *opener, Arena *arena, const Machine *machine, Effort effort) {
  *opener = (Opener){.effort = effort, .budget = budget_start(effort)};
  budget_turn_to(&opener->budget, ACTIVITY_PROPAGATING);
  machine = ARENA_COPY(arena, machine, 1);
  Space whole = space_whole(arena, machine, &opener->budget);
  opener->twin_outputs = twin_outputs_find(arena, machine, &opener->budget);
  narrowing_start(&opener->narrowing, arena, &whole, &opener->budget);
}

void opener_close(Opener *opener) {
  narrowing_close(&opener->narrowing);
}

static Outcome narrow(Opener *opener, Arena *arena, Call *call, Space *space) {
  const Answers *answers = &call->engine->model.answers;
  size_t last_count = answers->count > 0;
  narrowing_take(&opener->narrowing, answers->items, answers->count - last_count);
  call->budget = opener->budget;
  *space = opener->narrowing.space;
  if (opener->narrowing.outcome != POSSIBLE)
    return opener->narrowing.outcome;
  return space_narrow(arena, &opener->narrowing.space,
                      last_count ? &answers->items[answers->count - 1] : NULL, last_count,
                      &call->budget, space);
}

const Engine *opener_open(Opener *opener, Arena *arena, const Model *model) {
  Engine *engine = ARENA_NEW(arena, Engine, 1);
  *engine =
      (Engine){.model = *model, .effort = opener->effort, .twin_outputs = opener->twin_outputs};
  Call call = call_start(engine, ACTIVITY_PROPAGATING, 0);
  engine->outcome = narrow(opener, arena, &call, &engine->space);
  engine->live = picks_live_transitions(arena, &engine->space.picks);
  if (engine->outcome == POSSIBLE) {
    uint32_t *chosen = NULL;
    budget_turn_to(&call.budget, ACTIVITY_FINDING);
    engine->outcome =
        find_first_candidate(arena, &engine->space, &call.random, &call.budget, &chosen);
    engine->witness = (Candidate){&engine->model.machine, chosen};
  }
  assert(engine->outcome != POSSIBLE ||
         candidate_agrees_with_all(engine->witness, &model->answers));
  call_end(&call);
  return engine;
}

const Engine *engine_open(Arena *arena, const Model *model, Effort effort) {
  Opener opener;
  opener_start(&opener, arena, &model->machine, effort);
  const Engine *engine = opener_open(&opener, arena, model);
  opener_close(&opener);
  return engine;
}

const Engine *engine_with_effort(Arena *arena, const Engine *engine, Effort effort) {
  Engine *copy = ARENA_COPY(arena, engine, 1);
  copy->effort = effort;
  return copy;
}

Existence engine_existence(const Engine *engine) {
  if (engine->outcome == UNKNOWN)
    return EXISTENCE_UNDECIDED;
  return engine->outcome == POSSIBLE ? EXISTENCE_SOME : EXISTENCE_NONE;
}

bool engine_is_sure_of(const Engine *engine, uint32_t pair) {
  const uint32_t *first = engine->model.machine.first;
  uint32_t count = 0;
  for (uint32_t at = first[pair]; at < first[pair + 1] && count < 2; at++)
    count += engine->live[at];
  return count == 1;
}

Call call_start(const Engine *engine, Activity activity, uint64_t seed) {
  // The number of answers varies the luck from one question to the next.
  Call call = {.engine = engine,
               .budget = budget_start(engine->effort),
               .random = {random_mix(seed) + random_mix(engine->model.answers.count + 1)}};
  budget_turn_to(&call.budget, activity);
  return call;
}

void call_end(Call *call) {
  arena_release(&call->scratch);
}

uint32_t *call_copy_witness(const Call *call, Arena *arena) {
  Candidate witness = call->engine->witness;
  return ARENA_COPY(arena, witness.chosen, witness.machine->choices.count);
}

Decision decision_without_rival(const Engine *engine) {
  return (Decision){.status = engine->outcome == IMPOSSIBLE ? STATUS_CONFLICT : STATUS_UNDECIDED};
}

Decision decision_after_rival(Arena *arena, const Engine *engine, Outcome rival) {
  if (rival != IMPOSSIBLE)
    return (Decision){.status = rival == POSSIBLE ? STATUS_OPEN : STATUS_UNDECIDED};
  const Machine *machine = &engine->model.machine;
  Candidate oracle = {ARENA_COPY(arena, machine, 1),
                      ARENA_COPY(arena, engine->witness.chosen, machine->choices.count)};
  return (Decision){STATUS_RESOLVED, oracle};
}

Decision engine_decide(Arena *arena, const Engine *engine) {
  if (engine->outcome != POSSIBLE)
    return decision_without_rival(engine);
  Call call = call_start(engine, ACTIVITY_PROVING, 1);
  Candidate rival = {0};
  Decision decision = decision_after_rival(arena, engine, find_rival(&call, &rival));
  call_end(&call);
  return decision;
}
