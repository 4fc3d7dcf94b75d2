// A candidate that takes no goal stays among some states. One that does must leave them, so the
// solver gets that as a clause, until it has a candidate that does or runs out of them.
#include "engine/reaching/reach.h"

#include "engine/counting/count.h"
#include "engine/search/find.h"
#include "engine/solver/replay.h"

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
  Operation *operation;
  bool *goals; // Those that no candidate has taken so far.
  const uint32_t *distance;
  Encoder encoder;
  Solver *solver;
} ReachSearch;

static ReachSearch hunt_open(Operation *operation, const bool *goals) {
  const Engine *engine = operation->engine;
  return (ReachSearch){
      .operation = operation,
      .goals = ARENA_COPY(&operation->scratch, goals, engine->model.machine.transition_count),
      .distance = goal_distances(&operation->scratch, engine, goals),
      .encoder = encoder_start(&operation->scratch, &engine->space.picks)};
}

// Crosses off the goals that the candidate takes, and returns whether there were any. Lists the
// transitions of which a candidate needs one, to take any of the rest.
static bool cross_off(ReachSearch *search, const uint32_t *chosen, Arena *arena,
                      Indices *ways_out) {
  const Engine *engine = search->operation->engine;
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
      any |= search->goals[at];
      search->goals[at] = false;
    } else if (search->goals[at] ||
               (access.by[move.target] == NONE && search->distance[move.target] != NONE)) {
      ARRAY_PUSH(arena, ways_out, at);
    }
  }
  budget_spend(&search->operation->budget,
               (uint64_t)STEPS_PER_TRANSITION * machine->transition_count);
  return any;
}

static Existence find_leaving(ReachSearch *search, const Indices *ways_out, uint32_t *chosen) {
  Budget *budget = &search->operation->budget;
  if (ways_out->count == 0)
    return EXISTENCE_NONE;
  if (!search->solver) {
    encode_open_choices(&search->encoder);
    if (!encode_diagrams(&search->encoder, &search->operation->engine->space.diagrams, budget))
      return EXISTENCE_UNDECIDED;
    search->solver = solver_open(&search->encoder);
  }
  if (!encode_any_taken(&search->encoder, ways_out, budget))
    return EXISTENCE_UNDECIDED;
  return replay_solve(search->solver, &search->encoder, &search->operation->engine->space, budget,
                      chosen);
}

// Goes on from the candidate in `chosen`, until one takes a goal that is not yet crossed off.
static Existence hunt_next(ReachSearch *search, uint32_t *chosen) {
  Existence existence = EXISTENCE_SOME;
  for (bool found = false; !found && existence == EXISTENCE_SOME;) {
    Arena scratch = {0};
    Indices ways_out = {0};
    found = cross_off(search, chosen, &scratch, &ways_out);
    if (!found)
      existence = find_leaving(search, &ways_out, chosen);
    arena_release(&scratch);
  }
  return existence;
}

Existence find_reaching(Operation *operation, const bool *goals, uint32_t *chosen) {
  ReachSearch search = hunt_open(operation, goals);
  Existence existence = hunt_next(&search, chosen);
  solver_close(search.solver);
  return existence;
}

static bool any_left(const ReachSearch *search, const Indices *transitions) {
  for (size_t at = 0; at < transitions->count; at++)
    if (search->goals[transitions->items[at]] &&
        search->operation->engine->live[transitions->items[at]])
      return true;
  return false;
}

static void try_luck(ReachSearch *search) {
  Operation *operation = search->operation;
  Arena scratch = {0};
  uint32_t *chosen = guess_candidate(&scratch, &operation->engine->space, &operation->random);
  if (find_candidate(&operation->engine->space, &operation->random, &operation->budget, chosen) ==
      EXISTENCE_SOME)
    cross_off(search, chosen, &scratch, &(Indices){0});
  arena_release(&scratch);
}

bool *engine_reached(Arena *arena, const Engine *engine, const Indices *transitions) {
  bool *reached = ARENA_NEW(arena, bool, transitions->count);
  if (engine->existence != EXISTENCE_SOME || transitions->count == 0)
    return reached;
  Operation operation = operation_start(engine, ACTIVITY_TRACING, 0);
  budget_narrow(&operation.budget, count_allowance(&operation.budget, PRECISION_QUICK));
  bool *goals = ARENA_NEW(&operation.scratch, bool, engine->model.machine.transition_count);
  for (size_t at = 0; at < transitions->count; at++)
    goals[transitions->items[at]] = true;
  ReachSearch search = hunt_open(&operation, goals);
  uint32_t *chosen = operation_copy_witness(&operation, &operation.scratch);
  cross_off(&search, chosen, &operation.scratch, &(Indices){0});
  Existence existence = EXISTENCE_SOME;
  for (int round = 0; existence == EXISTENCE_SOME && budget_holds(&operation.budget) &&
                      any_left(&search, transitions);
       round++) {
    if (round < CANDIDATES_TRIED)
      try_luck(&search);
    else
      existence = hunt_next(&search, chosen);
  }
  for (size_t at = 0; at < transitions->count; at++)
    reached[at] = !search.goals[transitions->items[at]];
  solver_close(search.solver);
  operation_end(&operation);
  return reached;
}
