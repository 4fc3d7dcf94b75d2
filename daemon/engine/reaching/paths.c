// The transitions that candidates take on a test. One candidate vouches for its whole path, and any
// other transition that the live ones allow is put to a search.
#include "base/key_map.h"
#include "engine/search/find.h"
#include "engine/space/operation.h"

typedef struct {
  Operation operation;
  Test test;
  KeyMap vouched; // Steps with their transitions. Step 0 chooses the initial state.
  uint32_t *chosen;
  bool exact;
} Tracer;

static void vouch_for_path(Tracer *tracer) {
  const Machine *machine = &tracer->operation.engine->model.machine;
  uint32_t transition = machine_taken(machine, tracer->chosen,
                                      machine_start_pair(machine) + tracer->test.setting.number);
  key_map_add(&tracer->vouched, key_of(0, transition), 0);
  for (uint32_t step = 0; step < tracer->test.length; step++) {
    uint32_t state = machine->transitions[transition].target;
    transition = machine_taken(machine, tracer->chosen,
                               machine_pair(machine, state, tracer->test.inputs[step]));
    key_map_add(&tracer->vouched, key_of(step + 1, transition), 0);
  }
  budget_spend(&tracer->operation.budget, 100 * tracer->test.length);
}

static bool may_be_taken(Tracer *tracer, uint32_t step, uint32_t transition) {
  Operation *operation = &tracer->operation;
  if (key_map_find(&tracer->vouched, key_of(step, transition)) != NONE)
    return true;
  Arena scratch = {0};
  Space space = {0};
  Existence existence = EXISTENCE_UNDECIDED;
  if (budget_holds(&operation->budget))
    existence =
        space_narrow_to_ending(&scratch, &operation->engine->space, test_prefix(tracer->test, step),
                               transition, &operation->budget, &space);
  if (existence == EXISTENCE_SOME)
    existence = find_candidate(&space, &operation->random, &operation->budget, tracer->chosen);
  if (existence == EXISTENCE_SOME)
    vouch_for_path(tracer);
  arena_release(&scratch);
  tracer->exact &= existence != EXISTENCE_UNDECIDED;
  return existence != EXISTENCE_NONE;
}

static void trace_pair(Arena *arena, Tracer *tracer, uint32_t step, uint32_t pair, Indices *taken) {
  const Machine *machine = &tracer->operation.engine->model.machine;
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++)
    if (tracer->operation.engine->live[at] && may_be_taken(tracer, step, at))
      ARRAY_PUSH(arena, taken, at);
}

// NULL if the lists would be too long to be of use, or the work is cancelled.
static const Indices *trace(Arena *arena, Tracer *tracer) {
  enum { MOST_LISTED = 1000000 };
  const Machine *machine = &tracer->operation.engine->model.machine;
  Indices *taken = ARENA_NEW(arena, Indices, tracer->test.length + 1);
  uint32_t *entered_at = ARENA_NEW(&tracer->operation.scratch, uint32_t, machine->state_count);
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
    if (listed > MOST_LISTED || watch_cancelled(tracer->operation.budget.watch))
      return NULL;
  }
  return taken;
}

Paths engine_paths(Arena *arena, const Engine *engine, Test test) {
  if (engine->existence != EXISTENCE_SOME)
    return (Paths){0};
  Tracer tracer = {
      .operation = operation_start(engine, ACTIVITY_TRACING, 0), .test = test, .exact = true};
  tracer.vouched.arena = &tracer.operation.scratch;
  tracer.chosen = operation_copy_witness(&tracer.operation, &tracer.operation.scratch);
  vouch_for_path(&tracer);
  const Indices *taken = trace(arena, &tracer);
  operation_end(&tracer.operation);
  return (Paths){taken, taken && tracer.exact};
}
