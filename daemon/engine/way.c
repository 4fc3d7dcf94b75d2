// A shortest way to a goal, by iterative deepening. Distances over the live transitions guide it,
// but answers and ties may forbid two of those together, so a candidate must vouch for each step.
#include "base/key_map.h"
#include "engine/find.h"
#include "engine/reach.h"
#include "engine/unroll.h"

// What a path asks of a candidate: one more condition than an earlier need, or than NONE.
typedef struct {
  uint32_t before;
  Condition condition;
  bool possible;
} Need;

typedef struct {
  Call call;
  const Machine *machine;
  const bool *goals;
  const uint32_t *distance;
  bool *visited; // A shortest way leaves no state twice.
  uint32_t *chosen;
  Indices path, path_needs; // The transitions, and the need up to each of them.
  ARRAY(Need) needs;
  KeyMap conditions, need_numbers;
  Arena round;          // Owns the next two.
  KeyMap arrivals;      // A state with a need, as an index in `depths`.
  Indices depths;       // The fewest steps in which this round has come there.
  uint32_t next_length; // The least that was too long in this round, or NONE.
} Seeker;

// Whether the condition asks one choice, of which neither an answer nor the need says anything.
static bool is_free(const Seeker *seeker, Need need) {
  const Fork *forks = seeker->machine->choices.forks;
  Selector selector = need.condition.selector;
  uint32_t choice = forks[selector.first].choice;
  const Space *space = &seeker->call.engine->space;
  bool alone =
      selector.end == selector.first + 1 && !space->deferred && space->variable_of[choice] == NONE;
  for (uint32_t at = need.before; alone && at != NONE; at = seeker->needs.items[at].before) {
    Selector earlier = seeker->needs.items[at].condition.selector;
    for (uint32_t fork = earlier.first; fork < earlier.end; fork++)
      alone &= forks[fork].choice != choice;
  }
  return alone;
}

static Outcome vouch(Seeker *seeker, Need need) {
  if (is_free(seeker, need))
    return POSSIBLE;
  Call *call = &seeker->call;
  Arena scratch = {0};
  Answers assumptions = {0};
  for (;; need = seeker->needs.items[need.before]) {
    ARRAY_PUSH(&scratch, &assumptions, (Answer){.kind = ANSWER_ASSUME, .assumed = need.condition});
    if (need.before == NONE)
      break;
  }
  Space space = {0};
  Outcome outcome = space_narrow(&scratch, &call->engine->space, assumptions.items,
                                 assumptions.count, &call->budget, &space);
  if (outcome == POSSIBLE)
    outcome = find_candidate(&space, &call->random, &call->budget, seeker->chosen);
  arena_release(&scratch);
  return outcome;
}

static bool has_condition(Seeker *seeker, uint32_t need, Condition condition) {
  for (; need != NONE; need = seeker->needs.items[need].before) {
    Condition had = seeker->needs.items[need].condition;
    if (had.selector.first == condition.selector.first && had.leaf == condition.leaf)
      return true;
  }
  return false;
}

// Adds a transition to the need, and returns whether some candidate meets the result.
static Outcome add_to_need(Seeker *seeker, uint32_t *need, uint32_t transition) {
  enum { STEPS_PER_NEED = 200 }; // High for the work, because it also bounds the memory.
  Condition condition = transition_condition(seeker->machine, transition);
  if (engine_is_sure_of(seeker->call.engine, seeker->machine->transitions[transition].pair) ||
      has_condition(seeker, *need, condition))
    return POSSIBLE;
  uint32_t kind = key_map_add(&seeker->conditions, key_of(condition.selector.first, condition.leaf),
                              (uint32_t)seeker->conditions.count);
  Need longer = {.before = *need, .condition = condition};
  *need = key_map_add(&seeker->need_numbers, key_of(*need, kind), (uint32_t)seeker->needs.count);
  if (*need == seeker->needs.count) {
    Outcome outcome = vouch(seeker, longer);
    if (outcome == UNKNOWN || !budget_spend(&seeker->call.budget, STEPS_PER_NEED))
      return UNKNOWN;
    longer.possible = outcome == POSSIBLE;
    ARRAY_PUSH(&seeker->call.scratch, &seeker->needs, longer);
  }
  return seeker->needs.items[*need].possible ? POSSIBLE : IMPOSSIBLE;
}

// False if this round has been in the state with the same need, and no later.
static bool arrives_first(Seeker *seeker, uint32_t state, uint32_t need) {
  enum { STEPS_PER_ARRIVAL = 100 };
  uint32_t at = key_map_add(&seeker->arrivals, key_of(state, need), (uint32_t)seeker->depths.count);
  if (at == seeker->depths.count) {
    ARRAY_PUSH(&seeker->round, &seeker->depths, NONE);
    budget_spend(&seeker->call.budget, STEPS_PER_ARRIVAL);
  }
  if (seeker->depths.items[at] <= seeker->path.count)
    return false;
  seeker->depths.items[at] = (uint32_t)seeker->path.count;
  return true;
}

// On POSSIBLE, the path has the transition at its end.
static Outcome try_step(Seeker *seeker, uint32_t transition, uint32_t length) {
  uint32_t target = seeker->machine->transitions[transition].target;
  bool is_goal = seeker->goals[transition];
  if (!budget_spend(&seeker->call.budget, 4))
    return UNKNOWN;
  if (!seeker->call.engine->live[transition] ||
      (!is_goal && (seeker->visited[target] || seeker->distance[target] == NONE)))
    return IMPOSSIBLE;
  size_t depth = seeker->path.count;
  uint32_t least = (uint32_t)depth + (is_goal ? 0 : seeker->distance[target]);
  if (least > length) {
    seeker->next_length = least < seeker->next_length ? least : seeker->next_length;
    return IMPOSSIBLE;
  }
  uint32_t need = depth ? seeker->path_needs.items[depth - 1] : NONE;
  Outcome outcome = add_to_need(seeker, &need, transition);
  if (outcome != POSSIBLE)
    return outcome;
  if (!is_goal && !arrives_first(seeker, target, need))
    return IMPOSSIBLE;
  ARRAY_PUSH(&seeker->call.scratch, &seeker->path, transition);
  seeker->path_needs.count = depth;
  ARRAY_PUSH(&seeker->call.scratch, &seeker->path_needs, need);
  return POSSIBLE;
}

// Where the transitions that may extend the path end.
static uint32_t extensions_end(const Seeker *seeker) {
  const Machine *machine = seeker->machine;
  if (seeker->path.count == 0)
    return machine->transition_count;
  uint32_t state = machine->transitions[seeker->path.items[seeker->path.count - 1]].target;
  return machine->first[machine_pair(machine, state + 1, 0)];
}

// Looks, depth first, for a way with this many inputs.
static Outcome seek(Seeker *seeker, uint32_t length) {
  const Machine *machine = seeker->machine;
  arena_release(&seeker->round);
  seeker->arrivals = (KeyMap){.arena = &seeker->round};
  seeker->depths = (Indices){0};
  seeker->next_length = NONE;
  uint32_t at = machine->first[machine_start_pair(machine)];
  while (at < extensions_end(seeker) || seeker->path.count) {
    if (at == extensions_end(seeker)) {
      at = seeker->path.items[--seeker->path.count];
      seeker->visited[machine->transitions[at++].target] = false;
      continue;
    }
    Outcome outcome = try_step(seeker, at, length);
    if (outcome == IMPOSSIBLE) {
      at++;
      continue;
    }
    if (outcome == UNKNOWN || seeker->goals[at])
      return outcome;
    uint32_t target = machine->transitions[at].target;
    seeker->visited[target] = true;
    at = machine->first[machine_pair(machine, target, 0)];
  }
  return IMPOSSIBLE;
}

// Deepening is slow to show that there is no way, so once the distances have misled it, the solver
// is asked. That leaves a candidate with a way in `known`.
static Outcome deepen(Seeker *seeker, uint32_t *known) {
  enum { MISLED_ROUND = 2 };
  Budget *budget = &seeker->call.budget;
  Outcome outcome = IMPOSSIBLE;
  for (uint32_t length = 0, round = 0; outcome == IMPOSSIBLE && length != NONE;
       length = seeker->next_length, round++) {
    if (round == MISLED_ROUND) {
      uint64_t limit = budget_narrow(budget, budget_left(budget) / 2);
      Outcome any = find_reaching(&seeker->call, seeker->goals, known);
      budget_restore(budget, limit);
      if (any == IMPOSSIBLE)
        break;
    }
    outcome = seek(seeker, length);
  }
  return outcome;
}

static uint32_t goal_taken(const Seeker *seeker, const bool *taken, uint32_t first_pair,
                           uint32_t pair_count) {
  const uint32_t *first = seeker->machine->first;
  for (uint32_t at = first[first_pair]; at < first[first_pair + pair_count]; at++)
    if (taken[at] && seeker->goals[at])
      return at;
  return NONE;
}

static Indices way_of_candidate(Arena *arena, Seeker *seeker, const uint32_t *chosen) {
  const Machine *machine = seeker->machine;
  const bool *taken = NULL;
  Access access = candidate_access(&seeker->call.scratch, (Candidate){machine, chosen}, &taken);
  Indices way = {0};
  uint32_t goal = goal_taken(seeker, taken, machine_start_pair(machine), machine->setting_count);
  for (size_t at = 0; goal == NONE && at < access.order.count; at++) {
    uint32_t state = access.order.items[at];
    goal = goal_taken(seeker, taken, machine_pair(machine, state, 0), machine->input_count);
    if (goal != NONE)
      way = machine_way(arena, machine, &access, state);
  }
  if (goal != NONE)
    ARRAY_PUSH(arena, &way, goal);
  return way;
}

Way engine_way(Arena *arena, const Engine *engine, const bool *goals) {
  if (engine->outcome != POSSIBLE)
    return (Way){.undecided = engine->outcome == UNKNOWN};
  Seeker seeker = {.call = call_start(engine, ACTIVITY_TRACING, 0),
                   .machine = &engine->model.machine,
                   .goals = goals};
  Arena *scratch = &seeker.call.scratch;
  seeker.conditions.arena = seeker.need_numbers.arena = scratch;
  seeker.distance = goal_distances(scratch, engine, goals);
  seeker.visited = ARENA_NEW(scratch, bool, seeker.machine->state_count);
  seeker.chosen = call_copy_witness(&seeker.call, scratch);
  uint32_t *known = call_copy_witness(&seeker.call, scratch);
  Outcome outcome = deepen(&seeker, known);
  Way way = {.undecided = outcome == UNKNOWN};
  for (size_t at = 0; outcome == POSSIBLE && at < seeker.path.count; at++)
    ARRAY_PUSH(arena, &way.transitions, seeker.path.items[at]);
  if (way.undecided)
    way.transitions = way_of_candidate(arena, &seeker, known);
  arena_release(&seeker.round);
  call_end(&seeker.call);
  return way;
}
