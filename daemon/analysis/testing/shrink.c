#include "analysis/testing/shrink.h"

#include <string.h>

// Up to this length every run of steps is tried, since some can go only together.
enum { THOROUGH_STEPS = 12 };

bool failure_find(const PossibleSettings *settings, Test test, const uint32_t *outputs,
                  Failure *failure) {
  uint32_t closest = 0;
  size_t fitting = possible_settings_fit(settings, test, outputs, &closest);
  if (fitting == test.length)
    return false;
  *failure = (Failure){{test.inputs, fitting + 1, {.number = closest}}, outputs};
  return true;
}

Failure failure_copy(Arena *arena, Failure failure) {
  failure.test.inputs = ARENA_COPY(arena, failure.test.inputs, failure.test.length);
  failure.observed = ARENA_COPY(arena, failure.observed, failure.test.length);
  return failure;
}

uint64_t failure_symptom(const PossibleSettings *settings, Failure failure) {
  return key_of(possible_settings_last_alternative(settings, failure.test),
                failure.observed[failure.test.length - 1]);
}

typedef struct {
  Arena arena;
  const PossibleSettings *settings;
  Implementation implementation;
  Failure best;
  uint32_t *inputs, *outputs; // Room for a trial, which is never longer than the best.
  bool broke_down;
} Shrinker;

// Whether the test still fails with `start` in place of its steps before `rest`. A leap of several
// steps must keep the symptom, or it could land on another fault and hide this one.
static bool try_start(Shrinker *shrinker, Test start, size_t rest, bool is_leap) {
  Test best = shrinker->best.test;
  memmove(shrinker->inputs, start.inputs, start.length * sizeof *start.inputs);
  memcpy(shrinker->inputs + start.length, best.inputs + rest,
         (best.length - rest) * sizeof *best.inputs);
  Test trial = {.inputs = shrinker->inputs, .length = start.length + best.length - rest};
  trial = possible_settings_safe_part(shrinker->settings, trial);
  if (shrinker->broke_down || trial.length == 0)
    return false;
  Implementation implementation = shrinker->implementation;
  shrinker->broke_down =
      implementation.run(implementation.context, &trial, 1, &shrinker->outputs) == 0;
  Failure failure;
  if (shrinker->broke_down || !failure_find(shrinker->settings, trial, shrinker->outputs, &failure))
    return false;
  if (is_leap && failure_symptom(shrinker->settings, failure) !=
                     failure_symptom(shrinker->settings, shrinker->best))
    return false;
  shrinker->best = failure_copy(&shrinker->arena, failure);
  return true;
}

// Comes to the last few steps by the shortest way. Dropping steps may never find that way.
static void take_shortcut(Shrinker *shrinker, const Machine *common) {
  Arena *arena = &shrinker->arena;
  Test test = shrinker->best.test;
  Candidate walker = candidate_first(arena, common);
  Access access = machine_access(arena, common, NULL);
  uint32_t *states = ARENA_NEW(arena, uint32_t, test.length);
  states[0] = candidate_initial(walker, 0);
  for (size_t at = 1; at < test.length; at++)
    states[at] = candidate_step(walker, states[at - 1], test.inputs[at - 1]).target;
  for (size_t kept = 1; kept < test.length; kept *= 2) {
    size_t rest = test.length - kept;
    Indices way = machine_way(arena, common, &access, states[rest]);
    for (size_t at = 1; at < way.count; at++)
      way.items[at - 1] = common->transitions[way.items[at]].pair % common->input_count;
    Test start = {.inputs = way.items, .length = way.count - 1};
    if (start.length < rest && try_start(shrinker, start, rest, true))
      return;
  }
}

// The last step stays, since the steps before it have passed.
static void drop_runs(Shrinker *shrinker, size_t size) {
  const Test *test = &shrinker->best.test;
  for (size_t at = 0; at + size < test->length;)
    if (!try_start(shrinker, test_prefix(*test, at), at + size, size > 1))
      at += test->length <= THOROUGH_STEPS ? 1 : (size + 1) / 2;
}

bool failure_shrink(Arena *arena, const PossibleSettings *settings, const Machine *common,
                    Implementation implementation, Failure *failure) {
  Shrinker shrinker = {.settings = settings, .implementation = implementation, .best = *failure};
  shrinker.inputs = ARENA_NEW(&shrinker.arena, uint32_t, failure->test.length);
  shrinker.outputs = ARENA_NEW(&shrinker.arena, uint32_t, failure->test.length);
  take_shortcut(&shrinker, common);
  for (size_t before = 0; before != shrinker.best.test.length;) {
    before = shrinker.best.test.length;
    for (size_t size = before - 1; size > 0; size = size > THOROUGH_STEPS ? size / 2 : size - 1)
      drop_runs(&shrinker, size);
  }
  *failure = failure_copy(arena, shrinker.best);
  arena_release(&shrinker.arena);
  return !shrinker.broke_down;
}
