#include "engine/search/opener.h"

#include <assert.h>

#include "engine/search/find.h"
#include "engine/twins/twin_outputs.h"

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

static Existence narrow(Opener *opener, Arena *arena, Operation *operation, Space *space) {
  const Answers *answers = &operation->engine->model.answers;
  size_t last_count = answers->count > 0;
  narrowing_take(&opener->narrowing, answers->items, answers->count - last_count);
  operation->budget = opener->budget;
  *space = opener->narrowing.space;
  if (opener->narrowing.existence != EXISTENCE_SOME)
    return opener->narrowing.existence;
  return space_narrow(arena, &opener->narrowing.space,
                      last_count ? &answers->items[answers->count - 1] : NULL, last_count,
                      &operation->budget, space);
}

const Engine *opener_open(Opener *opener, Arena *arena, const Model *model) {
  Engine *engine = ARENA_NEW(arena, Engine, 1);
  *engine =
      (Engine){.model = *model, .effort = opener->effort, .twin_outputs = opener->twin_outputs};
  Operation operation = operation_start(engine, ACTIVITY_PROPAGATING, 0);
  engine->existence = narrow(opener, arena, &operation, &engine->space);
  engine->live = picks_live_transitions(arena, &engine->space.picks);
  if (engine->existence == EXISTENCE_SOME) {
    uint32_t *chosen = NULL;
    budget_turn_to(&operation.budget, ACTIVITY_FINDING);
    engine->existence =
        find_first_candidate(arena, &engine->space, &operation.random, &operation.budget, &chosen);
    engine->witness = (Candidate){&engine->model.machine, chosen};
  }
  assert(engine->existence != EXISTENCE_SOME ||
         candidate_agrees_with_all(engine->witness, &model->answers));
  operation_end(&operation);
  return engine;
}

const Engine *engine_open(Arena *arena, const Model *model, Effort effort) {
  Opener opener;
  opener_start(&opener, arena, &model->machine, effort);
  const Engine *engine = opener_open(&opener, arena, model);
  opener_close(&opener);
  return engine;
}
