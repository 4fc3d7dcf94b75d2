// Judging a trace. A walk follows every live transition that fits the steps, which is all that the
// candidates can do and maybe more. If every one of them fits, or none, that is a proof. Searches
// decide the rest.
#include "engine/search/find.h"
#include "engine/space/operation.h"

// The first steps of the current trace.
typedef struct {
  Indices inputs, outputs;
} Kept;

struct TraceChecker {
  Arena *arena;
  const Engine *engine;
  Setting setting;
  const uint32_t *sure; // For each pair, the one transition that needs following, or NONE.
  uint64_t *entered_at; // For each state, the latest tick of the clock at which it was listed.
  uint64_t clock;
  Indices states, next;

  // Of the current trace.
  Kept *kept; // Shared with forks.
  Budget budget;
  uint64_t length, fitted; // How many steps came, and how many of them the walk could follow.
  bool doubted;            // At a fitted step, some transition gave another output.
  uint32_t sole_output;    // What all transitions gave at the latest step walked, or NONE.
};

// Returns whether the transition fits.
static bool follow(TraceChecker *checker, uint32_t transition, uint32_t output) {
  Transition move = checker->engine->model.machine.transitions[transition];
  if (output != ANY_OUTPUT && move.output != output)
    return false;
  if (checker->entered_at[move.target] != checker->clock) {
    checker->entered_at[move.target] = checker->clock;
    checker->next.items[checker->next.count++] = move.target;
  }
  return true;
}

typedef struct {
  uint32_t wanted;
  uint32_t least, greatest; // Of the outputs met.
  bool misfit;
} Stride;

static void follow_pair(TraceChecker *checker, uint32_t pair, Stride *stride) {
  const Machine *machine = &checker->engine->model.machine;
  uint32_t sure = checker->sure[pair];
  uint32_t first = sure == NONE ? machine->first[pair] : sure;
  uint32_t end = sure == NONE ? machine->first[pair + 1] : sure + 1;
  for (uint32_t at = first; at < end; at++) {
    if (!checker->engine->live[at])
      continue;
    uint32_t output = machine->transitions[at].output;
    stride->least = output < stride->least ? output : stride->least;
    stride->greatest = output > stride->greatest ? output : stride->greatest;
    stride->misfit |= !follow(checker, at, stride->wanted);
  }
  if (sure == NONE || checker->states.count > 1)
    budget_spend(&checker->budget, end - first);
}

static void arrive(TraceChecker *checker) {
  Indices spare = checker->states;
  checker->states = checker->next;
  checker->next = spare;
  checker->next.count = 0;
  checker->clock++;
}

void trace_checker_restart(TraceChecker *checker) {
  checker->kept->inputs.count = checker->kept->outputs.count = checker->states.count = 0;
  checker->length = checker->fitted = 0;
  checker->doubted = false;
  checker->budget = budget_start(checker->engine->effort);
  budget_turn_to(&checker->budget, ACTIVITY_JUDGING);
  follow_pair(checker,
              machine_start_pair(&checker->engine->model.machine) + checker->setting.number,
              &(Stride){.wanted = ANY_OUTPUT});
  arrive(checker);
}

const bool *engine_usable(Arena *arena, const Engine *engine) {
  const Machine *machine = &engine->model.machine;
  bool resolved = engine_decide(arena, engine).status == STATUS_RESOLVED;
  bool *usable = ARENA_NEW(arena, bool, machine->transition_count);
  for (uint32_t at = 0; at < machine->transition_count; at++)
    usable[at] = resolved ? at == machine_taken(machine, engine->witness.chosen,
                                                machine->transitions[at].pair)
                          : engine->live[at];
  return usable;
}

TraceChecker *engine_trace_checker(Arena *arena, const Engine *engine, Status *status,
                                   Setting setting) {
  *status = engine_decide(arena, engine).status;
  if (engine->existence != EXISTENCE_SOME)
    return NULL;
  const Machine *machine = &engine->model.machine;
  uint32_t *sure = indices_unset(arena, machine->pair_count);
  // Once the model is resolved, one candidate speaks for all.
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    if (*status == STATUS_RESOLVED || engine_is_sure_of(engine, pair))
      sure[pair] = machine_taken(machine, engine->witness.chosen, pair);
  return trace_checker_fork(
      &(TraceChecker){.arena = arena,
                      .engine = engine,
                      .sure = sure,
                      .entered_at = ARENA_NEW(arena, uint64_t, machine->state_count),
                      .kept = ARENA_NEW(arena, Kept, 1)},
      setting);
}

// Settings have no state in common, so one `entered_at` serves all their clocks.
TraceChecker *trace_checker_fork(const TraceChecker *original, Setting setting) {
  Arena *arena = original->arena;
  const Machine *machine = &original->engine->model.machine;
  TraceChecker *checker = ARENA_NEW(arena, TraceChecker, 1);
  *checker = (TraceChecker){.arena = arena,
                            .engine = original->engine,
                            .setting = setting,
                            .sure = original->sure,
                            .entered_at = original->entered_at,
                            .clock = 1,
                            .kept = original->kept};
  ARRAY_RESERVE(arena, &checker->states, machine->state_count / machine->setting_count);
  ARRAY_RESERVE(arena, &checker->next, machine->state_count / machine->setting_count);
  trace_checker_restart(checker);
  return checker;
}

bool trace_checker_step(TraceChecker *checker, uint32_t input, uint32_t output) {
  if (checker->length == checker->kept->inputs.count && checker->length < TRACE_KEPT_STEPS) {
    ARRAY_PUSH(checker->arena, &checker->kept->inputs, input);
    ARRAY_PUSH(checker->arena, &checker->kept->outputs, output);
  }
  checker->length++;
  if (checker->states.count == 0 || !budget_holds(&checker->budget))
    return checker->states.count > 0;
  Stride stride = {.wanted = output, .least = NONE};
  for (size_t at = 0; at < checker->states.count; at++)
    follow_pair(checker,
                machine_pair(&checker->engine->model.machine, checker->states.items[at], input),
                &stride);
  arrive(checker);
  checker->sole_output = stride.least == stride.greatest ? stride.least : NONE;
  if (checker->states.count == 0)
    return false;
  checker->fitted++;
  checker->doubted |= stride.misfit;
  return true;
}

static Test first_steps(const TraceChecker *checker, size_t length) {
  return (Test){checker->kept->inputs.items, length, checker->setting};
}

// How many of the kept steps the witness gives.
static size_t witnessed_length(const TraceChecker *checker) {
  Candidate witness = checker->engine->witness;
  uint32_t state = candidate_initial(witness, checker->setting.number);
  size_t step = 0;
  for (; step < checker->kept->inputs.count; step++) {
    Transition move = candidate_step(witness, state, checker->kept->inputs.items[step]);
    if (checker->kept->outputs.items[step] != ANY_OUTPUT &&
        checker->kept->outputs.items[step] != move.output)
      break;
    state = move.target;
  }
  return step;
}

// Whether some candidate gives the first steps, or with ANSWER_REJECT, some candidate does not.
static Existence search(const TraceChecker *checker, Operation *operation, AnswerKind kind,
                        size_t length) {
  Answer answer = answer_of(kind, first_steps(checker, length), checker->kept->outputs.items);
  Arena scratch = {0};
  Existence existence =
      find_candidate_with(&operation->engine->space, answer, &operation->random, &operation->budget,
                          operation_copy_witness(operation, &scratch));
  arena_release(&scratch);
  return existence;
}

// Some candidate gives the first `good` steps, and none the first `bad`.
static void locate_failure(Arena *arena, const TraceChecker *checker, Operation *operation,
                           size_t good, size_t bad, Verdict *verdict) {
  // Most often it is the step that stopped the walk, so the one before that is tried first.
  for (size_t tried = bad - 1; good + 1 < bad; tried = good + (bad - good) / 2) {
    Existence existence = search(checker, operation, ANSWER_EXPECT, tried);
    if (existence == EXISTENCE_UNDECIDED)
      break;
    *(existence == EXISTENCE_SOME ? &good : &bad) = tried;
  }
  while (checker->kept->outputs.items[bad - 1] == ANY_OUTPUT)
    bad--;
  verdict->kind = VERDICT_FAIL;
  verdict->wrong_step = bad - 1;
  if (good + 1 < bad)
    return;
  Forecast forecast = engine_forecast(arena, checker->engine, first_steps(checker, bad),
                                      checker->kept->outputs.items);
  if (forecast.exact)
    verdict->allowed = forecast.outputs;
}

static void rule_by_search(Arena *arena, const TraceChecker *checker, Verdict *verdict) {
  Operation operation = operation_start(checker->engine, ACTIVITY_JUDGING, 0);
  size_t kept = checker->kept->inputs.count;
  size_t good = witnessed_length(checker);
  bool whole = kept == checker->length;
  if (verdict->kind == VERDICT_FAIL && checker->fitted < kept) {
    locate_failure(arena, checker, &operation, good, (size_t)checker->fitted + 1, verdict);
  } else if (good < kept) {
    Existence given = search(checker, &operation, ANSWER_EXPECT, kept);
    if (given == EXISTENCE_NONE)
      locate_failure(arena, checker, &operation, good, kept, verdict);
    else if (given == EXISTENCE_SOME && whole)
      verdict->kind = VERDICT_INCONCLUSIVE;
  } else if (whole) {
    Existence denied = search(checker, &operation, ANSWER_REJECT, kept);
    if (denied != EXISTENCE_UNDECIDED)
      verdict->kind = denied == EXISTENCE_SOME ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
  }
  operation_end(&operation);
}

Verdict trace_checker_verdict(Arena *arena, const TraceChecker *checker) {
  bool refuted = checker->states.count == 0;
  Verdict verdict = {.kind = refuted ? VERDICT_FAIL : VERDICT_UNDECIDED,
                     .length = checker->length,
                     .kept = first_steps(checker, checker->kept->inputs.count),
                     .outputs = checker->kept->outputs.items,
                     .wrong_step = checker->fitted};
  if (!checker->doubted && checker->fitted == checker->length)
    verdict.kind = VERDICT_PASS;
  else if (!checker->doubted && refuted && checker->sole_output != NONE)
    ARRAY_PUSH(arena, &verdict.allowed, checker->sole_output);
  else
    rule_by_search(arena, checker, &verdict);
  return verdict;
}
