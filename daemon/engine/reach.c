// A candidate that takes no goal stays among some states. One that does must leave them, so the
// solver gets that as a clause, until it has a candidate that does or runs out of them.
#include "engine/reach.h"

#include "engine/count.h"
#include "engine/find.h"
#include "engine/replay.h"

enum { CANDIDATES_TRIED = 6, STEPS_PER_TRANSITION = 4 };

uint32_t *goal_distances(Arena *arena, const Engine *engine, const bool *goals) {
  const Machine *machine = &engine->model.machine;
  uint32_t *distance = indices_unset(arena, machine->state_count);
  // The live transitions that enter each state, as linked lists.
  uint32_t *entering = indices_unset(arena, machine->state_count);
  uint32_t *next = ARENA_NEW(arena, uint32_t, machine->transition_count);
  Indices queue = {0};
  for (uint32_t at = 0; at < machine->first[machine_start_pair(machine)]; at++) {
    if (!engine->live[at])
      continue;
    next[at] = entering[machine->transitions[at].target];
    entering[machine->transitions[at].target] = at;
    uint32_t source = machine->transitions[at].pair / machine->input_count;
    if (goals[at] && distance[source] == NONE) {
      distance[source] = 1;
      ARRAY_PUSH(arena, &queue, source);
    }
  }
  for (size_t head = 0; head < queue.count; head++) {
    for (uint32_t at = entering[queue.items[head]]; at != NONE; at = next[at]) {
      uint32_t source = machine->transitions[at].pair / machine->input_count;
      if (distance[source] == NONE) {
        distance[source] = distance[queue.items[head]] + 1;
        ARRAY_PUSH(arena, &queue, source);
      }
    }
  }
  return distance;
}

Access candidate_access(Arena *arena, Candidate candidate, const bool **taken) {
  const Machine *machine = candidate.machine;
  bool *used = ARENA_NEW(arena, bool, machine->transition_count);
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    used[machine_taken(machine, candidate.chosen, pair)] = true;
  *taken = used;
  return machine_access(arena, machine, used);
}

// It must not move once it has been used.
typedef struct {
  Call *call;
  bool *goals; // Those that no candidate has taken so far.
  const uint32_t *distance;
  Encoder encoder;
  Solver *solver;
} Hunt;

static Hunt hunt_open(Call *call, const bool *goals) {
  const Engine *engine = call->engine;
  return (Hunt){.call = call,
                .goals = ARENA_COPY(&call->scratch, goals, engine->model.machine.transition_count),
                .distance = goal_distances(&call->scratch, engine, goals),
                .encoder = encoder_start(&call->scratch, &engine->space.picks)};
}

// Crosses off the goals that the candidate takes, and returns whether there were any. Lists the
// transitions of which a candidate needs one, to take any of the rest.
static bool cross_off(Hunt *hunt, const uint32_t *chosen, Arena *arena, Indices *ways_out) {
  const Engine *engine = hunt->call->engine;
  const Machine *machine = &engine->model.machine;
  const bool *taken = NULL;
  Access access = candidate_access(arena, (Candidate){machine, chosen}, &taken);
  bool any = false;
  for (uint32_t at = 0; at < machine->transition_count; at++) {
    Transition move = machine->transitions[at];
    if (!engine->live[at] || (move.pair < machine_start_pair(machine) &&
                              access.by[move.pair / machine->input_count] == NONE))
      continue;
    if (taken[at]) {
      any |= hunt->goals[at];
      hunt->goals[at] = false;
    } else if (hunt->goals[at] ||
               (access.by[move.target] == NONE && hunt->distance[move.target] != NONE)) {
      ARRAY_PUSH(arena, ways_out, at);
    }
  }
  budget_spend(&hunt->call->budget, (uint64_t)STEPS_PER_TRANSITION * machine->transition_count);
  return any;
}

static Outcome find_leaving(Hunt *hunt, const Indices *ways_out, uint32_t *chosen) {
  Budget *budget = &hunt->call->budget;
  if (ways_out->count == 0)
    return IMPOSSIBLE;
  if (!hunt->solver) {
    encode_open_choices(&hunt->encoder);
    if (!encode_diagrams(&hunt->encoder, &hunt->call->engine->space.diagrams, budget))
      return UNKNOWN;
    hunt->solver = solver_open(&hunt->encoder);
  }
  if (!encode_any_taken(&hunt->encoder, ways_out, budget))
    return UNKNOWN;
  return replay_solve(hunt->solver, &hunt->encoder, &hunt->call->engine->space, budget, chosen);
}

// Goes on from the candidate in `chosen`, until one takes a goal that is not yet crossed off.
static Outcome hunt_next(Hunt *hunt, uint32_t *chosen) {
  Outcome outcome = POSSIBLE;
  for (bool found = false; !found && outcome == POSSIBLE;) {
    Arena scratch = {0};
    Indices ways_out = {0};
    found = cross_off(hunt, chosen, &scratch, &ways_out);
    if (!found)
      outcome = find_leaving(hunt, &ways_out, chosen);
    arena_release(&scratch);
  }
  return outcome;
}

Outcome find_reaching(Call *call, const bool *goals, uint32_t *chosen) {
  Hunt hunt = hunt_open(call, goals);
  Outcome outcome = hunt_next(&hunt, chosen);
  solver_close(hunt.solver);
  return outcome;
}

static bool any_left(const Hunt *hunt, const Indices *transitions) {
  for (size_t at = 0; at < transitions->count; at++)
    if (hunt->goals[transitions->items[at]] && hunt->call->engine->live[transitions->items[at]])
      return true;
  return false;
}

static void try_luck(Hunt *hunt) {
  Call *call = hunt->call;
  Arena scratch = {0};
  uint32_t *chosen = guess_candidate(&scratch, &call->engine->space, &call->random);
  if (find_candidate(&call->engine->space, &call->random, &call->budget, chosen) == POSSIBLE)
    cross_off(hunt, chosen, &scratch, &(Indices){0});
  arena_release(&scratch);
}

bool *engine_reached(Arena *arena, const Engine *engine, const Indices *transitions) {
  bool *reached = ARENA_NEW(arena, bool, transitions->count);
  if (engine->outcome != POSSIBLE || transitions->count == 0)
    return reached;
  Call call = call_start(engine, ACTIVITY_TRACING, 0);
  budget_narrow(&call.budget, count_allowance(&call.budget, PRECISION_QUICK));
  bool *goals = ARENA_NEW(&call.scratch, bool, engine->model.machine.transition_count);
  for (size_t at = 0; at < transitions->count; at++)
    goals[transitions->items[at]] = true;
  Hunt hunt = hunt_open(&call, goals);
  uint32_t *chosen = call_copy_witness(&call, &call.scratch);
  cross_off(&hunt, chosen, &call.scratch, &(Indices){0});
  Outcome outcome = POSSIBLE;
  for (int round = 0;
       outcome == POSSIBLE && budget_holds(&call.budget) && any_left(&hunt, transitions); round++) {
    if (round < CANDIDATES_TRIED)
      try_luck(&hunt);
    else
      outcome = hunt_next(&hunt, chosen);
  }
  for (size_t at = 0; at < transitions->count; at++)
    reached[at] = !hunt.goals[transitions->items[at]];
  solver_close(hunt.solver);
  call_end(&call);
  return reached;
}
