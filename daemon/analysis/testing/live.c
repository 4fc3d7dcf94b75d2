#include "analysis/testing/live.h"

#include "base/random.h"

enum {
  MOST_ALIKE = 32, // Further failures with one symptom are only counted.
  MOST_PENDING = 4096,
  MOST_EXCUSES = 5, // Each costs a restart, and perhaps a time-out.
  WALK_STEPS_A_STATE = 10,
  WALK_FEWEST_STEPS = 100,
  WALK_MOST_STEPS = 2000,
};

Status live_open(LiveRun *live, Setting given) {
  const NamedModel *named = &live->source->named;
  live->excuses_left = MOST_EXCUSES;
  live->by_symptom.arena = live->arena;
  live->engine = engine_open(live->arena, &named->model, live->effort);
  Decision decision = engine_decide(live->arena, live->engine);
  if (decision.status == STATUS_RESOLVED)
    live->settings = possible_settings_open(live->arena, live->source, decision.oracle, given);
  return decision.status;
}

static uint32_t last_pair(const LiveRun *live, Test test) {
  Arena scratch = {0};
  uint32_t pair = possible_settings_pairs(&scratch, &live->settings, test.setting.number,
                                          test)[test.length - 1];
  arena_release(&scratch);
  return pair;
}

static bool went_wrong_before(const LiveRun *live, Test test, uint32_t *outputs) {
  for (size_t length = 1; length < test.length; length++) {
    Test prefix = test_prefix(test, length);
    if (live->implementation.run(live->implementation.context, &prefix, 1, &outputs) == 0)
      return false;
    if (failure_find(&live->settings, prefix, outputs, &(Failure){0}))
      return true;
  }
  return false;
}

static size_t run_with_excuses(void *context, const Test *tests, size_t count,
                               uint32_t *const *outputs) {
  LiveRun *live = context;
  size_t done = 0;
  while (done < count && live->excuses_left) {
    done += live->implementation.run(live->implementation.context, tests + done, count - done,
                                     outputs + done);
    if (done == count)
      break;
    bool is_excused = went_wrong_before(live, tests[done], outputs[done]);
    live->on_breakdown(live->implementation.context, is_excused);
    if (!is_excused)
      break;
    live->excuses_left--;
    done++;
  }
  return done;
}

Implementation live_implementation(LiveRun *live) {
  return (Implementation){run_with_excuses, live};
}

static void keep_lead(LiveRun *live, Failure failure) {
  uint32_t symptom = key_map_add(&live->by_symptom, failure_symptom(&live->settings, failure),
                                 (uint32_t)live->alike.count);
  if (symptom == live->alike.count)
    ARRAY_PUSH(live->arena, &live->alike, (Indices){0});
  Indices *alike = &live->alike.items[symptom];
  if (alike->count < MOST_ALIKE && live->pending.count < MOST_PENDING) {
    ARRAY_PUSH(live->arena, alike, (uint32_t)live->pending.count);
    ARRAY_PUSH(live->arena, &live->pending,
               (PendingFailure){failure_copy(live->arena, failure), 1});
  } else if (alike->count) {
    live->pending.items[alike->items[alike->count - 1]].tests++;
  } else {
    live->unexamined++;
  }
}

// False for a failure, which is then in `failure`.
static bool judge_response(LiveRun *live, LiveStage stage, Test test, const uint32_t *outputs,
                           Failure *failure) {
  TestCounts *counts = &live->counts[stage];
  counts->run++;
  counts->steps += test.length;
  if (!failure_find(&live->settings, test, outputs, failure))
    return true;
  counts->failed++;
  keep_lead(live, *failure);
  return false;
}

static void tell(const LiveRun *live, Test test, const uint32_t *outputs) {
  size_t fitting = possible_settings_fit(&live->settings, test, outputs, &test.setting.number);
  if (live->on_test)
    live->on_test(live->context, test_prefix(test, fitting + (fitting < test.length)), outputs);
}

// After a probe that fits no setting, the next ones go round its wrong step.
static bool run_probe(LiveRun *live, Test probe, Indices *barred) {
  uint32_t *outputs = ARENA_NEW(live->arena, uint32_t, probe.length);
  live->counts[STAGE_SETTING].planned++;
  live->broke_down = run_with_excuses(live, &probe, 1, &outputs) == 0;
  if (live->broke_down)
    return false;
  Failure failure;
  if (judge_response(live, STAGE_SETTING, probe, outputs, &failure)) {
    possible_settings_narrow(&live->settings, probe, outputs);
    ARRAY_PUSH(live->arena, &live->probes, answer_of(ANSWER_EXPECT, probe, outputs));
    return true;
  }
  uint32_t *closest = &failure.test.setting.number;
  for (size_t at = 0; at < live->settings.possible.count; at++) {
    *closest = live->settings.possible.items[at];
    ARRAY_PUSH(live->arena, barred, last_pair(live, failure.test));
  }
  indices_sort(barred);
  return true;
}

// Only now is it known in which setting the probes ran.
static void tell_probes(LiveRun *live) {
  for (size_t at = 0; at < live->probes.count; at++)
    tell(live, live->probes.items[at].test, live->probes.items[at].outputs);
  for (size_t at = 0; at < live->pending.count; at++) {
    Failure *failure = &live->pending.items[at].failure;
    failure_find(&live->settings, failure->test, failure->observed, failure);
    tell(live, failure->test, failure->observed);
  }
}

bool live_find_setting(LiveRun *live) {
  Indices barred = {0};
  Test probe;
  Budget budget;
  do {
    budget = budget_start(live->effort);
    live->undecided =
        !possible_settings_probe(live->arena, &live->settings, &barred, &budget, &probe);
  } while (!live->undecided && probe.length && run_probe(live, probe, &barred));
  tell_probes(live);
  budget = budget_start(live->effort);
  uint32_t spare_output = names_count(&live->source->named.names.outputs);
  live->undecided =
      live->undecided || !possible_settings_common_machine(live->arena, &live->settings,
                                                           spare_output, &budget, &live->common);
  return !live->undecided && !live->broke_down;
}

Conformance live_build_suite(LiveRun *live, SuiteMethod method, uint32_t extra_states,
                             uint32_t most_steps) {
  Conformance result = {.status = STATUS_RESOLVED, .names = &live->source->named.names};
  Budget budget = budget_start(live->effort);
  SuiteOutcome outcome =
      suite_build(live->arena, candidate_first(live->arena, &live->common.machine), method,
                  extra_states, most_steps, &budget, &result.suite);
  live->undecided = outcome == SUITE_UNDECIDED;
  if (outcome == SUITE_TOO_LARGE)
    result.refusal =
        arena_format(live->arena, "The suite would pass the limit of %u steps. %s", most_steps,
                     extra_states ? "Lower --extra-states, and add --random."
                                  : "Split the model, or leave out some inputs.");
  return result;
}

// A stage's tests, each of which can happen in all possible settings.
typedef struct {
  Test (*make)(Arena *arena, const void *context, uint64_t index);
  const void *context;
  uint64_t count;
} TestSupply;

static void run_batch(LiveRun *live, LiveStage stage, TestSupply supply) {
  Arena scratch = {0};
  uint64_t first = live->counts[stage].run;
  size_t count = supply.count - first < live->batch ? supply.count - first : live->batch;
  Test *tests = ARENA_NEW(&scratch, Test, count);
  uint32_t **outputs = ARENA_NEW(&scratch, uint32_t *, count);
  for (size_t at = 0; at < count; at++) {
    tests[at] = supply.make(&scratch, supply.context, first + at);
    outputs[at] = ARENA_NEW(&scratch, uint32_t, tests[at].length);
  }
  size_t answered = run_with_excuses(live, tests, count, outputs);
  live->broke_down = answered < count;
  for (size_t at = 0; at < answered; at++) {
    judge_response(live, stage, tests[at], outputs[at], &(Failure){0});
    tell(live, tests[at], outputs[at]);
  }
  arena_release(&scratch);
}

static bool run_stage(LiveRun *live, LiveStage stage, TestSupply supply) {
  TestCounts *counts = &live->counts[stage];
  counts->planned = supply.count;
  while (counts->run < supply.count && !live->broke_down) {
    atomic_store(live->percent, (unsigned)(1 + 99 * counts->run / supply.count));
    run_batch(live, stage, supply);
  }
  return !live->broke_down;
}

static Test make_suite_test(Arena *arena, const void *context, uint64_t index) {
  return suite_test(arena, context, index).test;
}

bool live_run_suite(LiveRun *live, const Conformance *conformance) {
  const Suite *suite = &conformance->suite;
  bool has_steps = suite->leaves.count && suite_test(live->arena, suite, 0).test.length;
  return run_stage(live, STAGE_SUITE,
                   (TestSupply){make_suite_test, suite, has_steps ? suite->leaves.count : 0});
}

typedef struct {
  Candidate common;
  uint64_t seed;
  size_t length;
} Walks;

// Half of the steps leave their state if they can, so that a walk gets far from the start.
static uint32_t draw_input(Candidate common, uint32_t state, Random *random) {
  bool would_leave = random_below(random, 2);
  uint32_t drawn[2] = {NONE, NONE}, seen[2] = {0, 0};
  for (uint32_t input = 0; input < common.machine->input_count; input++) {
    Transition step = candidate_step(common, state, input);
    int kinds = step.output == common.machine->never ? 0 : 1 + (step.target != state);
    for (int kind = 0; kind < kinds; kind++)
      if (random_below(random, ++seen[kind]) == 0)
        drawn[kind] = input;
  }
  return drawn[would_leave && seen[1]];
}

static Test make_walk(Arena *arena, const void *context, uint64_t index) {
  const Walks *walks = context;
  Random random = {random_mix(random_mix(walks->seed) + index)};
  uint32_t *inputs = ARENA_NEW(arena, uint32_t, walks->length);
  uint32_t state = candidate_initial(walks->common, 0);
  size_t length = 0;
  for (; length < walks->length; length++) {
    inputs[length] = draw_input(walks->common, state, &random);
    if (inputs[length] == NONE)
      break;
    state = candidate_step(walks->common, state, inputs[length]).target;
  }
  return (Test){.inputs = inputs, .length = length};
}

bool live_run_walks(LiveRun *live, uint64_t count, uint64_t seed) {
  size_t length = (size_t)live->common.machine.state_count * WALK_STEPS_A_STATE;
  length = length < WALK_FEWEST_STEPS ? WALK_FEWEST_STEPS : length;
  Walks walks = {candidate_first(live->arena, &live->common.machine), seed,
                 length > WALK_MOST_STEPS ? WALK_MOST_STEPS : length};
  bool can_start = make_walk(live->arena, &walks, 0).length > 0;
  return run_stage(live, STAGE_RANDOM, (TestSupply){make_walk, &walks, can_start ? count : 0});
}

static Test make_listed_test(Arena *arena, const void *context, uint64_t index) {
  (void)arena;
  return ((const Test *)context)[index];
}

bool live_run_tests(LiveRun *live, const Tests *tests) {
  Tests safe = {0};
  for (size_t at = 0; at < tests->count; at++) {
    Test part = possible_settings_safe_part(&live->settings, tests->items[at]);
    live->cut_short += part.length < tests->items[at].length;
    if (part.length)
      ARRAY_PUSH(live->arena, &safe, part);
  }
  return run_stage(live, STAGE_REPLAY, (TestSupply){make_listed_test, safe.items, safe.count});
}

TestCounts live_total(const LiveRun *live) {
  TestCounts total = {0};
  for (LiveStage stage = 0; stage < STAGE_COUNT; stage++) {
    total.planned += live->counts[stage].planned;
    total.run += live->counts[stage].run;
    total.failed += live->counts[stage].failed;
    total.steps += live->counts[stage].steps;
  }
  return total;
}
