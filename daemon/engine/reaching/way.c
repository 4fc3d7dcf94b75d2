// A shortest way to a goal, by iterative deepening. Distances over the live transitions guide it,
// but answers and ties may forbid two of those together, so a candidate must vouch for each step.
#include "base/key_map.h"
#include "engine/diagrams/unroll.h"
#include "engine/reaching/reach.h"
#include "engine/search/find.h"

// What a path asks of a candidate: one more condition than an earlier need, or than NONE.
typedef struct {
  uint32_t before;
  Condition condition;
  bool possible;
} Need;

typedef struct {
  Operation operation;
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
} WaySearch;

// Whether the condition asks one choice, of which neither an answer nor the need says anything.
static bool is_free(const WaySearch *search, Need need) {
  const Fork *forks = search->machine->choices.forks;
  Selector selector = need.condition.selector;
  uint32_t choice = forks[selector.first].choice;
  const Space *space = &search->operation.engine->space;
  bool alone =
      selector.end == selector.first + 1 && !space->deferred && space->variable_of[choice] == NONE;
  for (uint32_t at = need.before; alone && at != NONE; at = search->needs.items[at].before) {
    Selector earlier = search->needs.items[at].condition.selector;
    for (uint32_t fork = earlier.first; fork < earlier.end; fork++)
      alone &= forks[fork].choice != choice;
  }
  return alone;
}

static Existence vouch(WaySearch *search, Need need) {
  if (is_free(search, need))
    return EXISTENCE_SOME;
  Operation *operation = &search->operation;
  Arena scratch = {0};
  Answers assumptions = {0};
  for (;; need = search->needs.items[need.before]) {
    ARRAY_PUSH(&scratch, &assumptions, (Answer){.kind = ANSWER_ASSUME, .assumed = need.condition});
    if (need.before == NONE)
      break;
  }
  Space space = {0};
  Existence existence = space_narrow(&scratch, &operation->engine->space, assumptions.items,
                                     assumptions.count, &operation->budget, &space);
  if (existence == EXISTENCE_SOME)
    existence = find_candidate(&space, &operation->random, &operation->budget, search->chosen);
  arena_release(&scratch);
  return existence;
}

static bool has_condition(WaySearch *search, uint32_t need, Condition condition) {
  for (; need != NONE; need = search->needs.items[need].before) {
    Condition had = search->needs.items[need].condition;
    if (had.selector.first == condition.selector.first && had.leaf == condition.leaf)
      return true;
  }
  return false;
}

// Adds a transition to the need, and returns whether some candidate meets the result.
static Existence add_to_need(WaySearch *search, uint32_t *need, uint32_t transition) {
  enum { STEPS_PER_NEED = 200 }; // High for the work, because it also bounds the memory.
  Condition condition = transition_condition(search->machine, transition);
  if (engine_is_sure_of(search->operation.engine, search->machine->transitions[transition].pair) ||
      has_condition(search, *need, condition))
    return EXISTENCE_SOME;
  uint32_t kind = key_map_add(&search->conditions, key_of(condition.selector.first, condition.leaf),
                              (uint32_t)search->conditions.count);
  Need longer = {.before = *need, .condition = condition};
  *need = key_map_add(&search->need_numbers, key_of(*need, kind), (uint32_t)search->needs.count);
  if (*need == search->needs.count) {
    Existence existence = vouch(search, longer);
    if (existence == EXISTENCE_UNDECIDED ||
        !budget_spend(&search->operation.budget, STEPS_PER_NEED))
      return EXISTENCE_UNDECIDED;
    longer.possible = existence == EXISTENCE_SOME;
    ARRAY_PUSH(&search->operation.scratch, &search->needs, longer);
  }
  return search->needs.items[*need].possible ? EXISTENCE_SOME : EXISTENCE_NONE;
}

// False if this round has been in the state with the same need, and no later.
static bool arrives_first(WaySearch *search, uint32_t state, uint32_t need) {
  enum { STEPS_PER_ARRIVAL = 100 };
  uint32_t at = key_map_add(&search->arrivals, key_of(state, need), (uint32_t)search->depths.count);
  if (at == search->depths.count) {
    ARRAY_PUSH(&search->round, &search->depths, NONE);
    budget_spend(&search->operation.budget, STEPS_PER_ARRIVAL);
  }
  if (search->depths.items[at] <= search->path.count)
    return false;
  search->depths.items[at] = (uint32_t)search->path.count;
  return true;
}

// On EXISTENCE_SOME, the path has the transition at its end.
static Existence try_step(WaySearch *search, uint32_t transition, uint32_t length) {
  uint32_t target = search->machine->transitions[transition].target;
  bool is_goal = search->goals[transition];
  if (!budget_spend(&search->operation.budget, 4))
    return EXISTENCE_UNDECIDED;
  if (!search->operation.engine->live[transition] ||
      (!is_goal && (search->visited[target] || search->distance[target] == NONE)))
    return EXISTENCE_NONE;
  size_t depth = search->path.count;
  uint32_t least = (uint32_t)depth + (is_goal ? 0 : search->distance[target]);
  if (least > length) {
    search->next_length = least < search->next_length ? least : search->next_length;
    return EXISTENCE_NONE;
  }
  uint32_t need = depth ? search->path_needs.items[depth - 1] : NONE;
  Existence existence = add_to_need(search, &need, transition);
  if (existence != EXISTENCE_SOME)
    return existence;
  if (!is_goal && !arrives_first(search, target, need))
    return EXISTENCE_NONE;
  ARRAY_PUSH(&search->operation.scratch, &search->path, transition);
  search->path_needs.count = depth;
  ARRAY_PUSH(&search->operation.scratch, &search->path_needs, need);
  return EXISTENCE_SOME;
}

// Where the transitions that may extend the path end.
static uint32_t extensions_end(const WaySearch *search) {
  const Machine *machine = search->machine;
  if (search->path.count == 0)
    return machine->transition_count;
  uint32_t state = machine->transitions[search->path.items[search->path.count - 1]].target;
  return machine->first[machine_pair(machine, state + 1, 0)];
}

// Looks, depth first, for a way with this many inputs.
static Existence seek(WaySearch *search, uint32_t length) {
  const Machine *machine = search->machine;
  arena_release(&search->round);
  search->arrivals = (KeyMap){.arena = &search->round};
  search->depths = (Indices){0};
  search->next_length = NONE;
  uint32_t at = machine->first[machine_start_pair(machine)];
  while (at < extensions_end(search) || search->path.count) {
    if (at == extensions_end(search)) {
      at = search->path.items[--search->path.count];
      search->visited[machine->transitions[at++].target] = false;
      continue;
    }
    Existence existence = try_step(search, at, length);
    if (existence == EXISTENCE_NONE) {
      at++;
      continue;
    }
    if (existence == EXISTENCE_UNDECIDED || search->goals[at])
      return existence;
    uint32_t target = machine->transitions[at].target;
    search->visited[target] = true;
    at = machine->first[machine_pair(machine, target, 0)];
  }
  return EXISTENCE_NONE;
}

// Deepening is slow to show that there is no way, so once the distances have misled it, the solver
// is asked. That leaves a candidate with a way in `known`.
static Existence deepen(WaySearch *search, uint32_t *known) {
  enum { MISLED_ROUND = 2 };
  Budget *budget = &search->operation.budget;
  Existence existence = EXISTENCE_NONE;
  for (uint32_t length = 0, round = 0; existence == EXISTENCE_NONE && length != NONE;
       length = search->next_length, round++) {
    if (round == MISLED_ROUND) {
      uint64_t limit = budget_narrow(budget, budget_left(budget) / 2);
      Existence any = find_reaching(&search->operation, search->goals, known);
      budget_restore(budget, limit);
      if (any == EXISTENCE_NONE)
        break;
    }
    existence = seek(search, length);
  }
  return existence;
}

static uint32_t goal_taken(const WaySearch *search, const bool *taken, uint32_t first_pair,
                           uint32_t pair_count) {
  const uint32_t *first = search->machine->first;
  for (uint32_t at = first[first_pair]; at < first[first_pair + pair_count]; at++)
    if (taken[at] && search->goals[at])
      return at;
  return NONE;
}

static Indices way_of_candidate(Arena *arena, WaySearch *search, const uint32_t *chosen) {
  const Machine *machine = search->machine;
  const bool *taken = NULL;
  Access access =
      candidate_access(&search->operation.scratch, (Candidate){machine, chosen}, &taken);
  Indices way = {0};
  uint32_t goal = goal_taken(search, taken, machine_start_pair(machine), machine->setting_count);
  for (size_t at = 0; goal == NONE && at < access.order.count; at++) {
    uint32_t state = access.order.items[at];
    goal = goal_taken(search, taken, machine_pair(machine, state, 0), machine->input_count);
    if (goal != NONE)
      way = machine_way(arena, machine, &access, state);
  }
  if (goal != NONE)
    ARRAY_PUSH(arena, &way, goal);
  return way;
}

Way engine_way(Arena *arena, const Engine *engine, const bool *goals) {
  if (engine->existence != EXISTENCE_SOME)
    return (Way){.undecided = engine->existence == EXISTENCE_UNDECIDED};
  WaySearch search = {.operation = operation_start(engine, ACTIVITY_TRACING, 0),
                      .machine = &engine->model.machine,
                      .goals = goals};
  Arena *scratch = &search.operation.scratch;
  search.conditions.arena = search.need_numbers.arena = scratch;
  search.distance = goal_distances(scratch, engine, goals);
  search.visited = ARENA_NEW(scratch, bool, search.machine->state_count);
  search.chosen = operation_copy_witness(&search.operation, scratch);
  uint32_t *known = operation_copy_witness(&search.operation, scratch);
  Existence existence = deepen(&search, known);
  Way way = {.undecided = existence == EXISTENCE_UNDECIDED};
  for (size_t at = 0; existence == EXISTENCE_SOME && at < search.path.count; at++)
    ARRAY_PUSH(arena, &way.transitions, search.path.items[at]);
  if (way.undecided)
    way.transitions = way_of_candidate(arena, &search, known);
  arena_release(&search.round);
  operation_end(&search.operation);
  return way;
}
