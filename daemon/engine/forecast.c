// The outputs that may come next. The live transitions give a superset, which searches then thin
// out for as long as the budget holds.
#include "engine/find.h"
#include "engine/internal.h"

static void add_live(Call *call, uint32_t pair, Indices *moves) {
  const Machine *machine = &call->engine->model.machine;
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++)
    if (call->engine->live[at])
      ARRAY_PUSH(&call->scratch, moves, at);
  budget_spend(&call->budget, 2 * (uint64_t)machine_degree(machine, pair));
}

// The live transitions that the last step may take. The walk has a budget of its own, since it is
// what remains when the searches fail. If even that runs out, any state may come before.
static Indices last_moves(Call *call, Test test, const uint32_t *outputs) {
  const Machine *machine = &call->engine->model.machine;
  uint32_t *entered_at = indices_unset(&call->scratch, machine->state_count);
  Indices moves = {0};
  Indices next = {0};
  add_live(call, machine_start_pair(machine) + test.setting.number, &moves);
  for (uint32_t step = 0; step < test.length && budget_holds(&call->budget); step++) {
    uint32_t given = step ? outputs[step - 1] : ANY_OUTPUT;
    next.count = 0;
    for (size_t at = 0; at < moves.count; at++) {
      Transition move = machine->transitions[moves.items[at]];
      if ((given != ANY_OUTPUT && move.output != given) || entered_at[move.target] == step)
        continue;
      entered_at[move.target] = step;
      add_live(call, machine_pair(machine, move.target, test.inputs[step]), &next);
    }
    Indices spare = moves;
    moves = next;
    next = spare;
  }
  if (!budget_holds(&call->budget)) {
    moves.count = 0;
    for (uint32_t state = 0; state < machine->state_count; state++)
      add_live(call, machine_pair(machine, state, test.inputs[test.length - 1]), &moves);
  }
  budget_renew(&call->budget);
  return moves;
}

Forecast engine_forecast(Arena *arena, const Engine *engine, Test test, const uint32_t *outputs) {
  Forecast forecast = {.exact = true};
  if (engine->outcome == IMPOSSIBLE)
    return forecast;
  Call call = call_start(engine, ACTIVITY_RESPONDING, 0);
  Indices doubted = last_moves(&call, test, outputs);
  for (size_t at = 0; at < doubted.count; at++)
    doubted.items[at] = engine->model.machine.transitions[doubted.items[at]].output;
  indices_sort(&doubted);
  uint32_t *response = ARENA_NEW(&call.scratch, uint32_t, test.length);
  for (size_t step = 0; step + 1 < test.length; step++)
    response[step] = outputs[step];
  uint32_t *chosen = engine->outcome == POSSIBLE ? call_copy_witness(&call, &call.scratch) : NULL;
  for (size_t at = 0; at < doubted.count; at++) {
    response[test.length - 1] = doubted.items[at];
    Outcome outcome = UNKNOWN;
    if (chosen && budget_holds(&call.budget))
      outcome = find_candidate_with(&engine->space, answer_of(ANSWER_EXPECT, test, response),
                                    &call.random, &call.budget, chosen);
    if (outcome != IMPOSSIBLE)
      ARRAY_PUSH(arena, &forecast.outputs, doubted.items[at]);
    forecast.exact &= outcome != UNKNOWN;
  }
  call_end(&call);
  return forecast;
}
