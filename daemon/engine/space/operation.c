#include "engine/space/operation.h"

const Engine *engine_with_effort(Arena *arena, const Engine *engine, Effort effort) {
  Engine *copy = ARENA_COPY(arena, engine, 1);
  copy->effort = effort;
  return copy;
}

Existence engine_existence(const Engine *engine) {
  if (engine->existence == EXISTENCE_UNDECIDED)
    return EXISTENCE_UNDECIDED;
  return engine->existence == EXISTENCE_SOME ? EXISTENCE_SOME : EXISTENCE_NONE;
}

bool engine_is_sure_of(const Engine *engine, uint32_t pair) {
  const uint32_t *first = engine->model.machine.first;
  uint32_t count = 0;
  for (uint32_t at = first[pair]; at < first[pair + 1] && count < 2; at++)
    count += engine->live[at];
  return count == 1;
}

Operation operation_start(const Engine *engine, Activity activity, uint64_t seed) {
  // The number of answers varies the luck from one question to the next.
  Operation operation = {
      .engine = engine,
      .budget = budget_start(engine->effort),
      .random = {random_mix(seed) + random_mix(engine->model.answers.count + 1)}};
  budget_turn_to(&operation.budget, activity);
  return operation;
}

void operation_end(Operation *operation) {
  arena_release(&operation->scratch);
}

uint32_t *operation_copy_witness(const Operation *operation, Arena *arena) {
  Candidate witness = operation->engine->witness;
  return ARENA_COPY(arena, witness.chosen, witness.machine->choices.count);
}
