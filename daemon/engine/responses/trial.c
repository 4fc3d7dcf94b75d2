// Judging a trace. A walk follows every live transition that fits the steps, which is all that the
// candidates can do and maybe more. If every one of them fits, or none, that is a proof. Searches
// decide the rest.
#include "engine/search/find.h"
#include "engine/space/operation.h"

// The first steps of the current trace.
typedef struct {
  Indices inputs, outputs;
} Kept;

struct Trial {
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
static bool follow(Trial *trial, uint32_t transition, uint32_t output) {
  Transition move = trial->engine->model.machine.transitions[transition];
  if (output != ANY_OUTPUT && move.output != output)
    return false;
  if (trial->entered_at[move.target] != trial->clock) {
    trial->entered_at[move.target] = trial->clock;
    trial->next.items[trial->next.count++] = move.target;
  }
  return true;
}

typedef struct {
  uint32_t wanted;
  uint32_t least, greatest; // Of the outputs met.
  bool misfit;
} Stride;

static void follow_pair(Trial *trial, uint32_t pair, Stride *stride) {
  const Machine *machine = &trial->engine->model.machine;
  uint32_t sure = trial->sure[pair];
  uint32_t first = sure == NONE ? machine->first[pair] : sure;
  uint32_t end = sure == NONE ? machine->first[pair + 1] : sure + 1;
  for (uint32_t at = first; at < end; at++) {
    if (!trial->engine->live[at])
      continue;
    uint32_t output = machine->transitions[at].output;
    stride->least = output < stride->least ? output : stride->least;
    stride->greatest = output > stride->greatest ? output : stride->greatest;
    stride->misfit |= !follow(trial, at, stride->wanted);
  }
  if (sure == NONE || trial->states.count > 1)
    budget_spend(&trial->budget, end - first);
}

static void arrive(Trial *trial) {
  Indices spare = trial->states;
  trial->states = trial->next;
  trial->next = spare;
  trial->next.count = 0;
  trial->clock++;
}

void trial_restart(Trial *trial) {
  trial->kept->inputs.count = trial->kept->outputs.count = trial->states.count = 0;
  trial->length = trial->fitted = 0;
  trial->doubted = false;
  trial->budget = budget_start(trial->engine->effort);
  budget_turn_to(&trial->budget, ACTIVITY_JUDGING);
  follow_pair(trial, machine_start_pair(&trial->engine->model.machine) + trial->setting.number,
              &(Stride){.wanted = ANY_OUTPUT});
  arrive(trial);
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

Trial *engine_trial(Arena *arena, const Engine *engine, Status *status, Setting setting) {
  *status = engine_decide(arena, engine).status;
  if (engine->existence != EXISTENCE_SOME)
    return NULL;
  const Machine *machine = &engine->model.machine;
  uint32_t *sure = indices_unset(arena, machine->pair_count);
  // Once the model is resolved, one candidate speaks for all.
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    if (*status == STATUS_RESOLVED || engine_is_sure_of(engine, pair))
      sure[pair] = machine_taken(machine, engine->witness.chosen, pair);
  return trial_fork(&(Trial){.arena = arena,
                             .engine = engine,
                             .sure = sure,
                             .entered_at = ARENA_NEW(arena, uint64_t, machine->state_count),
                             .kept = ARENA_NEW(arena, Kept, 1)},
                    setting);
}

// Settings have no state in common, so one `entered_at` serves all their clocks.
Trial *trial_fork(const Trial *original, Setting setting) {
  Arena *arena = original->arena;
  const Machine *machine = &original->engine->model.machine;
  Trial *trial = ARENA_NEW(arena, Trial, 1);
  *trial = (Trial){.arena = arena,
                   .engine = original->engine,
                   .setting = setting,
                   .sure = original->sure,
                   .entered_at = original->entered_at,
                   .clock = 1,
                   .kept = original->kept};
  ARRAY_RESERVE(arena, &trial->states, machine->state_count / machine->setting_count);
  ARRAY_RESERVE(arena, &trial->next, machine->state_count / machine->setting_count);
  trial_restart(trial);
  return trial;
}

bool trial_step(Trial *trial, uint32_t input, uint32_t output) {
  if (trial->length++ == trial->kept->inputs.count && trial->length <= TRIAL_KEPT_STEPS) {
    ARRAY_PUSH(trial->arena, &trial->kept->inputs, input);
    ARRAY_PUSH(trial->arena, &trial->kept->outputs, output);
  }
  if (trial->states.count == 0 || !budget_holds(&trial->budget))
    return trial->states.count > 0;
  Stride stride = {.wanted = output, .least = NONE};
  for (size_t at = 0; at < trial->states.count; at++)
    follow_pair(trial, machine_pair(&trial->engine->model.machine, trial->states.items[at], input),
                &stride);
  arrive(trial);
  trial->sole_output = stride.least == stride.greatest ? stride.least : NONE;
  if (trial->states.count == 0)
    return false;
  trial->fitted++;
  trial->doubted |= stride.misfit;
  return true;
}

static Test first_steps(const Trial *trial, size_t length) {
  return (Test){trial->kept->inputs.items, length, trial->setting};
}

// How many of the kept steps the witness gives.
static size_t witnessed_length(const Trial *trial) {
  Candidate witness = trial->engine->witness;
  uint32_t state = candidate_initial(witness, trial->setting.number);
  size_t step = 0;
  for (; step < trial->kept->inputs.count; step++) {
    Transition move = candidate_step(witness, state, trial->kept->inputs.items[step]);
    if (trial->kept->outputs.items[step] != ANY_OUTPUT &&
        trial->kept->outputs.items[step] != move.output)
      break;
    state = move.target;
  }
  return step;
}

// Whether some candidate gives the first steps, or with ANSWER_REJECT, some candidate does not.
static Existence search(const Trial *trial, Operation *operation, AnswerKind kind, size_t length) {
  Answer answer = answer_of(kind, first_steps(trial, length), trial->kept->outputs.items);
  Arena scratch = {0};
  Existence existence =
      find_candidate_with(&operation->engine->space, answer, &operation->random, &operation->budget,
                          operation_copy_witness(operation, &scratch));
  arena_release(&scratch);
  return existence;
}

// Some candidate gives the first `good` steps, and none the first `bad`.
static void locate_failure(Arena *arena, const Trial *trial, Operation *operation, size_t good,
                           size_t bad, Verdict *verdict) {
  // Most often it is the step that stopped the walk, so the one before that is tried first.
  for (size_t tried = bad - 1; good + 1 < bad; tried = good + (bad - good) / 2) {
    Existence existence = search(trial, operation, ANSWER_EXPECT, tried);
    if (existence == EXISTENCE_UNDECIDED)
      break;
    *(existence == EXISTENCE_SOME ? &good : &bad) = tried;
  }
  while (trial->kept->outputs.items[bad - 1] == ANY_OUTPUT)
    bad--;
  verdict->kind = VERDICT_FAIL;
  verdict->wrong_step = bad - 1;
  if (good + 1 < bad)
    return;
  Forecast forecast =
      engine_forecast(arena, trial->engine, first_steps(trial, bad), trial->kept->outputs.items);
  if (forecast.exact)
    verdict->allowed = forecast.outputs;
}

static void rule_by_search(Arena *arena, const Trial *trial, Verdict *verdict) {
  Operation operation = operation_start(trial->engine, ACTIVITY_JUDGING, 0);
  size_t kept = trial->kept->inputs.count;
  size_t good = witnessed_length(trial);
  bool whole = kept == trial->length;
  if (verdict->kind == VERDICT_FAIL && trial->fitted < kept) {
    locate_failure(arena, trial, &operation, good, (size_t)trial->fitted + 1, verdict);
  } else if (good < kept) {
    Existence given = search(trial, &operation, ANSWER_EXPECT, kept);
    if (given == EXISTENCE_NONE)
      locate_failure(arena, trial, &operation, good, kept, verdict);
    else if (given == EXISTENCE_SOME && whole)
      verdict->kind = VERDICT_INCONCLUSIVE;
  } else if (whole) {
    Existence denied = search(trial, &operation, ANSWER_REJECT, kept);
    if (denied != EXISTENCE_UNDECIDED)
      verdict->kind = denied == EXISTENCE_SOME ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
  }
  operation_end(&operation);
}

Verdict trial_verdict(Arena *arena, const Trial *trial) {
  bool refuted = trial->states.count == 0;
  Verdict verdict = {.kind = refuted ? VERDICT_FAIL : VERDICT_UNDECIDED,
                     .length = trial->length,
                     .kept = first_steps(trial, trial->kept->inputs.count),
                     .outputs = trial->kept->outputs.items,
                     .wrong_step = trial->fitted};
  if (!trial->doubted && trial->fitted == trial->length)
    verdict.kind = VERDICT_PASS;
  else if (!trial->doubted && refuted && trial->sole_output != NONE)
    ARRAY_PUSH(arena, &verdict.allowed, trial->sole_output);
  else
    rule_by_search(arena, trial, &verdict);
  return verdict;
}
