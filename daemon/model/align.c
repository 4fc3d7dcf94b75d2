#include "model/align.h"

#include <math.h>
#include <string.h>

#include "base/random.h"
#include "model/match.h"

// Uncertain pairs alone would be fewest if no state were shared, but then the machines could not
// be mixed. With these costs, states stay together if they agree on about a third of the inputs.
enum { TRANSITION_COST = 2, UNCERTAIN_COST = 1 };
enum { ATTEMPTS = 8, ROUNDS = 2, MOVES_PER_STATE = 200 };
// No fit takes more steps than this, and no further attempt starts after as many.
enum { PATIENCE = 30000000 };
enum { STEPS_PER_LOOK_UP = 4, STEPS_PER_SORTED = 50 };

// One member being fitted to the union of the others.
typedef struct {
  UnionMember member;
  const Union *others;
  uint32_t *occupants; // For each place, the member's state, or NONE.
  Indices *entering;   // For each state, the pairs that may lead to it.
  Indices touched;     // The pairs whose cost the move at hand can change.
  bool *is_touched;
  Arena *arena;
  Random *random;
  Budget *budget;
} MemberFit;

// What the member's pair adds to the cost of the union.
static int64_t pair_cost(const MemberFit *fit, uint32_t pair) {
  const Machine *machine = &fit->member.machine;
  uint32_t placed = member_pair(&fit->member, pair, fit->others->machine.state_count);
  uint32_t before = machine_degree(&fit->others->machine, placed);
  int64_t added = 0;
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
    Transition own = machine->transitions[at];
    added +=
        !union_has(fit->others, (Transition){placed, own.output, fit->member.places[own.target]});
  }
  return added * TRANSITION_COST + (before < 2 && before + added >= 2 ? UNCERTAIN_COST : 0);
}

static int64_t whole_cost(const MemberFit *fit) {
  int64_t cost = 0;
  for (uint32_t pair = 0; pair < fit->member.machine.pair_count; pair++)
    cost += pair_cost(fit, pair);
  return cost;
}

static int64_t touched_cost(const MemberFit *fit) {
  int64_t cost = 0;
  uint64_t transitions = 0;
  for (size_t at = 0; at < fit->touched.count; at++) {
    cost += pair_cost(fit, fit->touched.items[at]);
    transitions += machine_degree(&fit->member.machine, fit->touched.items[at]);
  }
  budget_spend(fit->budget, transitions * STEPS_PER_LOOK_UP);
  return cost;
}

static void touch_pair(MemberFit *fit, uint32_t pair) {
  if (!fit->is_touched[pair])
    ARRAY_PUSH(fit->arena, &fit->touched, pair);
  fit->is_touched[pair] = true;
}

static void touch_state(MemberFit *fit, uint32_t state) {
  for (uint32_t input = 0; input < fit->member.machine.input_count; input++)
    touch_pair(fit, machine_pair(&fit->member.machine, state, input));
  for (size_t at = 0; at < fit->entering[state].count; at++)
    touch_pair(fit, fit->entering[state].items[at]);
}

// Whichever state is in that place takes the one that this state leaves.
static void move(MemberFit *fit, uint32_t state, uint32_t place) {
  uint32_t left = fit->member.places[state];
  uint32_t displaced = fit->occupants[place];
  fit->occupants[left] = displaced;
  if (displaced != NONE)
    fit->member.places[displaced] = left;
  fit->occupants[place] = state;
  fit->member.places[state] = place;
}

// Keeps the move unless it costs more than the tolerance. Returns the change in cost.
static int64_t try_move(MemberFit *fit, uint32_t state, uint32_t place, double tolerance) {
  uint32_t left = fit->member.places[state];
  if (place == left)
    return 0;
  touch_state(fit, state);
  if (fit->occupants[place] != NONE)
    touch_state(fit, fit->occupants[place]);
  int64_t change = -touched_cost(fit);
  move(fit, state, place);
  change += touched_cost(fit);
  while (fit->touched.count)
    fit->is_touched[fit->touched.items[--fit->touched.count]] = false;
  if ((double)change <= tolerance)
    return change;
  move(fit, state, left);
  return 0;
}

// Mostly a place where the others go from where the member goes to this state. Else any place.
static uint32_t draw_place(const MemberFit *fit, uint32_t state) {
  const Machine *host = &fit->others->machine;
  const Indices *entering = &fit->entering[state];
  if (entering->count && random_below(fit->random, 3)) {
    uint32_t pair = entering->items[random_below(fit->random, (uint32_t)entering->count)];
    uint32_t placed = member_pair(&fit->member, pair, host->state_count);
    uint32_t degree = machine_degree(host, placed);
    if (degree)
      return host->transitions[host->first[placed] + random_below(fit->random, degree)].target;
  }
  return random_below(fit->random, host->state_count);
}

// Simulated annealing. The member's own places change only for better ones.
static void anneal(MemberFit *fit, uint32_t *best_places) {
  const Machine *machine = &fit->member.machine;
  uint64_t moves = (uint64_t)MOVES_PER_STATE * machine->state_count;
  double steps = (double)budget_left(fit->budget) + 1;
  int64_t cost = whole_cost(fit);
  int64_t best = cost;
  for (uint64_t at = 0; at < moves && best > 0 && budget_spend(fit->budget, 1); at++) {
    double left = fmin(1 - (double)at / (double)moves, (double)budget_left(fit->budget) / steps);
    double heat = left * machine->input_count;
    uint32_t state = random_below(fit->random, machine->state_count);
    uint32_t place = draw_place(fit, state);
    cost += try_move(fit, state, place, heat * random_fraction(fit->random));
    if (cost < best) {
      best = cost;
      memcpy(best_places, fit->member.places, machine->state_count * sizeof *best_places);
      budget_spend(fit->budget, machine->state_count / 16);
    }
  }
}

static void improve(UnionMember *member, const Union *others, Random *random, Budget *budget) {
  Arena scratch = {0};
  const Machine *machine = &member->machine;
  MemberFit fit = {.member = {*machine, ARENA_COPY(&scratch, member->places, machine->state_count)},
                   .others = others,
                   .occupants = indices_unset(&scratch, others->machine.state_count),
                   .entering = ARENA_NEW(&scratch, Indices, machine->state_count),
                   .is_touched = ARENA_NEW(&scratch, bool, machine->pair_count),
                   .arena = &scratch,
                   .random = random,
                   .budget = budget};
  for (uint32_t state = 0; state < machine->state_count; state++)
    fit.occupants[member->places[state]] = state;
  for (uint32_t at = 0; at < machine->transition_count; at++)
    ARRAY_PUSH(&scratch, &fit.entering[machine->transitions[at].target],
               machine->transitions[at].pair);
  uint64_t limit = budget_narrow(budget, PATIENCE);
  anneal(&fit, member->places);
  budget_restore(budget, limit);
  arena_release(&scratch);
}

// Fits one member to the others among the first `count`. One with no places yet is matched first.
static void fit_member(Arena *arena, UnionMember *members, uint32_t count, uint32_t number,
                       uint32_t place_count, Random *random, Budget *budget) {
  Arena scratch = {0};
  Union others = members_unite(&scratch, members, count, number, place_count);
  budget_spend(budget,
               (uint64_t)STEPS_PER_SORTED * others.first_origin[others.machine.transition_count]);
  if (!members[number].places)
    members[number].places = machine_match(arena, &members[number].machine, &others.machine);
  if (count > 1)
    improve(&members[number], &others, random, budget);
  arena_release(&scratch);
}

// Those of the largest member, and half as many again for states that resemble no other.
static uint32_t count_places(const UnionMember *members, uint32_t count) {
  uint32_t most = 0;
  for (uint32_t number = 0; number < count; number++)
    if (members[number].machine.state_count > most)
      most = members[number].machine.state_count;
  return most + most / 2;
}

static uint32_t close_gaps(UnionMember *members, uint32_t count, uint32_t place_count) {
  Arena scratch = {0};
  uint32_t *numbers = indices_unset(&scratch, place_count);
  uint32_t used = 0;
  for (uint32_t number = 0; number < count; number++)
    for (uint32_t state = 0; state < members[number].machine.state_count; state++) {
      uint32_t *place = &members[number].places[state];
      if (numbers[*place] == NONE)
        numbers[*place] = used++;
      *place = numbers[*place];
    }
  arena_release(&scratch);
  return used;
}

static uint64_t union_cost(const UnionMember *members, uint32_t count, uint32_t place_count) {
  Arena scratch = {0};
  Machine machine = members_unite(&scratch, members, count, NONE, place_count).machine;
  uint64_t cost = (uint64_t)machine.transition_count * TRANSITION_COST;
  for (uint32_t pair = 0; pair < machine.pair_count; pair++)
    cost += machine_degree(&machine, pair) > 1 ? UNCERTAIN_COST : 0;
  arena_release(&scratch);
  return cost;
}

// Adds the members one by one, and then fits each again to all the others.
static void align_in_order(Arena *arena, UnionMember *members, uint32_t count, uint32_t place_count,
                           Random *random, Budget *budget) {
  for (uint32_t number = 0; number < count; number++)
    fit_member(arena, members, number + 1, number, place_count, random, budget);
  for (uint32_t turn = 0; turn < ROUNDS * count && budget_holds(budget); turn++)
    fit_member(arena, members, count, turn % count, place_count, random, budget);
}

uint32_t members_align(Arena *arena, UnionMember *members, uint32_t count, Budget *budget) {
  uint32_t place_count = count_places(members, count);
  Random random = {0};
  UnionMember *trial = ARENA_NEW(arena, UnionMember, count);
  uint64_t best = UINT64_MAX;
  uint64_t last_start = budget->spent + PATIENCE;
  for (uint32_t attempt = 0; attempt < ATTEMPTS && budget->spent < last_start; attempt++) {
    for (uint32_t at = 0; at < count; at++)
      trial[at] = (UnionMember){.machine = members[(at + attempt) % count].machine};
    align_in_order(arena, trial, count, place_count, &random, budget);
    uint64_t cost = union_cost(trial, count, place_count);
    if (cost >= best)
      continue;
    best = cost;
    for (uint32_t at = 0; at < count; at++)
      members[(at + attempt) % count] = trial[at];
  }
  return close_gaps(members, count, place_count);
}
