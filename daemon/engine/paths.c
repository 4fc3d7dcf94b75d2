// The transitions that candidates take on a test. One candidate vouches for its whole path, and any
// other transition that the live ones allow is put to a search.
#include "base/key_map.h"
#include "engine/find.h"
#include "engine/internal.h"

typedef struct {
  Call call;
  Test test;
  KeyMap vouched; // Steps with their transitions. Step 0 chooses the initial state.
  uint32_t *chosen;
  bool exact;
} Tracer;

static void vouch_for_path(Tracer *tracer) {
  const Machine *machine = &tracer->call.engine->model.machine;
  uint32_t transition = machine_taken(machine, tracer->chosen,
                                      machine_start_pair(machine) + tracer->test.setting.number);
  key_map_add(&tracer->vouched, key_of(0, transition), 0);
  for (uint32_t step = 0; step < tracer->test.length; step++) {
    uint32_t state = machine->transitions[transition].target;
    transition = machine_taken(machine, tracer->chosen,
                               machine_pair(machine, state, tracer->test.inputs[step]));
    key_map_add(&tracer->vouched, key_of(step + 1, transition), 0);
  }
  budget_spend(&tracer->call.budget, 100 * tracer->test.length);
}

static bool may_be_taken(Tracer *tracer, uint32_t step, uint32_t transition) {
  Call *call = &tracer->call;
  if (key_map_find(&tracer->vouched, key_of(step, transition)) != NONE)
    return true;
  Arena scratch = {0};
  Space space = {0};
  Outcome outcome = UNKNOWN;
  if (budget_holds(&call->budget))
    outcome =
        space_narrow_to_ending(&scratch, &call->engine->space, test_prefix(tracer->test, step),
                               transition, &call->budget, &space);
  if (outcome == POSSIBLE)
    outcome = find_candidate(&space, &call->random, &call->budget, tracer->chosen);
  if (outcome == POSSIBLE)
    vouch_for_path(tracer);
  arena_release(&scratch);
  tracer->exact &= outcome != UNKNOWN;
  return outcome != IMPOSSIBLE;
}

static void trace_pair(Arena *arena, Tracer *tracer, uint32_t step, uint32_t pair, Indices *taken) {
  const Machine *machine = &tracer->call.engine->model.machine;
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++)
    if (tracer->call.engine->live[at] && may_be_taken(tracer, step, at))
      ARRAY_PUSH(arena, taken, at);
}

// NULL if the lists would be too long to be of use, or the work is cancelled.
static const Indices *trace(Arena *arena, Tracer *tracer) {
  enum { MOST_LISTED = 1000000 };
  const Machine *machine = &tracer->call.engine->model.machine;
  Indices *taken = ARENA_NEW(arena, Indices, tracer->test.length + 1);
  uint32_t *entered_at = ARENA_NEW(&tracer->call.scratch, uint32_t, machine->state_count);
  trace_pair(arena, tracer, 0, machine_start_pair(machine) + tracer->test.setting.number,
             &taken[0]);
  size_t listed = 0;
  for (uint32_t step = 1; step <= tracer->test.length; step++) {
    for (size_t at = 0; at < taken[step - 1].count; at++) {
      uint32_t state = machine->transitions[taken[step - 1].items[at]].target;
      if (entered_at[state] != step)
        trace_pair(arena, tracer, step, machine_pair(machine, state, tracer->test.inputs[step - 1]),
                   &taken[step]);
      entered_at[state] = step;
    }
    indices_sort(&taken[step]);
    listed += taken[step].count;
    if (listed > MOST_LISTED || watch_cancelled(tracer->call.budget.watch))
      return NULL;
  }
  return taken;
}

Paths engine_paths(Arena *arena, const Engine *engine, Test test) {
  if (engine->outcome != POSSIBLE)
    return (Paths){0};
  Tracer tracer = {.call = call_start(engine, ACTIVITY_TRACING, 0), .test = test, .exact = true};
  tracer.vouched.arena = &tracer.call.scratch;
  tracer.chosen = call_copy_witness(&tracer.call, &tracer.call.scratch);
  vouch_for_path(&tracer);
  const Indices *taken = trace(arena, &tracer);
  call_end(&tracer.call);
  return (Paths){taken, taken && tracer.exact};
}
