// The outputs that may come next. The live transitions give a superset, which searches then thin
// out for as long as the budget holds.
#include "engine/search/find.h"
#include "engine/space/operation.h"

static void add_live(Operation *operation, uint32_t pair, Indices *moves) {
  const Machine *machine = &operation->engine->model.machine;
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++)
    if (operation->engine->live[at])
      ARRAY_PUSH(&operation->scratch, moves, at);
  budget_spend(&operation->budget, 2 * (uint64_t)machine_degree(machine, pair));
}

// The live transitions that the last step may take. The walk has a budget of its own, since it is
// what remains when the searches fail. If even that runs out, any state may come before.
static Indices last_moves(Operation *operation, Test test, const uint32_t *outputs) {
  const Machine *machine = &operation->engine->model.machine;
  uint32_t *entered_at = indices_unset(&operation->scratch, machine->state_count);
  Indices moves = {0};
  Indices next = {0};
  add_live(operation, machine_start_pair(machine) + test.setting.number, &moves);
  for (uint32_t step = 0; step < test.length && budget_holds(&operation->budget); step++) {
    uint32_t given = step ? outputs[step - 1] : ANY_OUTPUT;
    next.count = 0;
    for (size_t at = 0; at < moves.count; at++) {
      Transition move = machine->transitions[moves.items[at]];
      if ((given != ANY_OUTPUT && move.output != given) || entered_at[move.target] == step)
        continue;
      entered_at[move.target] = step;
      add_live(operation, machine_pair(machine, move.target, test.inputs[step]), &next);
    }
    Indices spare = moves;
    moves = next;
    next = spare;
  }
  if (!budget_holds(&operation->budget)) {
    moves.count = 0;
    for (uint32_t state = 0; state < machine->state_count; state++)
      add_live(operation, machine_pair(machine, state, test.inputs[test.length - 1]), &moves);
  }
  budget_renew(&operation->budget);
  return moves;
}

Forecast engine_forecast(Arena *arena, const Engine *engine, Test test, const uint32_t *outputs) {
  Forecast forecast = {.exact = true};
  if (engine->existence == EXISTENCE_NONE)
    return forecast;
  Operation operation = operation_start(engine, ACTIVITY_RESPONDING, 0);
  Indices doubted = last_moves(&operation, test, outputs);
  for (size_t at = 0; at < doubted.count; at++)
    doubted.items[at] = engine->model.machine.transitions[doubted.items[at]].output;
  indices_sort(&doubted);
  uint32_t *response = ARENA_NEW(&operation.scratch, uint32_t, test.length);
  for (size_t step = 0; step + 1 < test.length; step++)
    response[step] = outputs[step];
  uint32_t *chosen = engine->existence == EXISTENCE_SOME
                         ? operation_copy_witness(&operation, &operation.scratch)
                         : NULL;
  for (size_t at = 0; at < doubted.count; at++) {
    response[test.length - 1] = doubted.items[at];
    Existence existence = EXISTENCE_UNDECIDED;
    if (chosen && budget_holds(&operation.budget))
      existence = find_candidate_with(&engine->space, answer_of(ANSWER_EXPECT, test, response),
                                      &operation.random, &operation.budget, chosen);
    if (existence != EXISTENCE_NONE)
      ARRAY_PUSH(arena, &forecast.outputs, doubted.items[at]);
    forecast.exact &= existence != EXISTENCE_UNDECIDED;
  }
  operation_end(&operation);
  return forecast;
}
