#include "engine/symmetry.h"

#include <stdlib.h>

#include "base/names.h"
#include "engine/ties.h"

enum { STEPS_PER_TRANSITION = 40 };

// What enters a state and what leaves it, without the state's own number.
typedef struct {
  Indices entering, leaving;
  bool tied; // Renaming it would change what other pairs do, or what an assumption says.
} Surroundings;

static void note_pair(Arena *arena, const Machine *machine, uint32_t pair, bool tied,
                      Surroundings *states) {
  uint32_t degree = machine_degree(machine, pair);
  Transition *sorted = ARENA_COPY(arena, machine->transitions + machine->first[pair], degree);
  qsort(sorted, degree, sizeof *sorted, transitions_by_output_and_target);
  for (uint32_t at = 0; at < degree; at++) {
    ARRAY_PUSH(arena, &states[sorted[at].target].entering, pair);
    ARRAY_PUSH(arena, &states[sorted[at].target].entering, sorted[at].output);
    states[sorted[at].target].tied |= tied;
  }
  if (pair >= machine_start_pair(machine))
    return;
  states[pair / machine->input_count].tied |= tied;
  Indices *leaving = &states[pair / machine->input_count].leaving;
  ARRAY_PUSH(arena, leaving, degree);
  for (uint32_t at = 0; at < degree; at++) {
    ARRAY_PUSH(arena, leaving, sorted[at].output);
    ARRAY_PUSH(arena, leaving, sorted[at].target);
  }
}

// States with the same surroundings get the same number.
static uint32_t kind_of(Arena *arena, Names *kinds, Surroundings *state) {
  Indices *whole = &state->leaving;
  for (size_t at = 0; at < state->entering.count; at++)
    ARRAY_PUSH(arena, whole, state->entering.items[at]);
  return names_add(arena, kinds,
                   (Text){(const char *)whole->items, whole->count * sizeof *whole->items});
}

static uint32_t root_choice(const Machine *machine, uint32_t pair) {
  return machine->choices.forks[machine->selectors[pair].first].choice;
}

// For a transition that enters a twin, whose pair therefore has a choice of its own.
static uint32_t own_pick(const Machine *machine, uint32_t transition) {
  uint32_t pair = machine->transitions[transition].pair;
  return machine->choices.first_pick[root_choice(machine, pair)] + transition -
         machine->first[pair];
}

Twins twins_find(Arena *arena, const Machine *machine, Budget *budget) {
  Twins twins = {.elder = indices_unset(arena, machine->state_count),
                 .has_younger = ARENA_NEW(arena, bool, machine->state_count),
                 .enters = ARENA_NEW(arena, bool, machine->choices.pick_count)};
  Arena scratch = {0};
  const bool *tied = tied_pairs(&scratch, machine);
  Surroundings *states = ARENA_NEW(&scratch, Surroundings, machine->state_count);
  for (uint32_t pair = 0; pair < machine->pair_count && budget_holds(budget); pair++) {
    note_pair(&scratch, machine, pair, tied[pair], states);
    budget_spend(budget, (uint64_t)STEPS_PER_TRANSITION * machine_degree(machine, pair));
  }
  Names kinds = {0};
  uint32_t *latest = indices_unset(&scratch, machine->state_count);
  for (uint32_t state = 0; state < machine->state_count && budget_holds(budget); state++) {
    if (states[state].entering.count == 0)
      continue; // No renaming of it matters.
    if (states[state].tied)
      continue;
    uint32_t kind = kind_of(&scratch, &kinds, &states[state]);
    twins.elder[state] = latest[kind];
    if (latest[kind] != NONE)
      twins.any = twins.has_younger[latest[kind]] = true;
    latest[kind] = state;
  }
  for (uint32_t at = 0; twins.any && at < machine->transition_count; at++)
    if (twins.elder[machine->transitions[at].target] != NONE)
      twins.enters[own_pick(machine, at)] = true;
  arena_release(&scratch);
  return twins;
}

bool twins_entered_by(const Twins *twins, const Picks *picks, const Indices *choices) {
  const uint32_t *first = picks->machine->choices.first_pick;
  for (const uint32_t *choice = choices->items; choice < choices->items + choices->count; choice++)
    for (uint32_t pick = first[*choice]; pick < first[*choice + 1]; pick++)
      if (picks->live[pick] && twins->enters[pick])
        return true;
  return false;
}

// The pairs are read in order, the start pairs first. A twin is met when a pair leads to it, or
// else when its own pairs come up. Any candidate can be renamed so that twins are met eldest first.
typedef struct {
  Encoder *encoder;
  const Twins *twins;
  int32_t *entered; // For each state, true only if a pair read so far leads to it. 0 is false.
} Reading;

// The own pairs of the states before `unread` have come up.
static void read_pair(Reading *reading, uint32_t pair, uint32_t unread) {
  Encoder *encoder = reading->encoder;
  const Machine *machine = encoder->picks->machine;
  encode_choice(encoder, root_choice(machine, pair));
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
    uint32_t elder = reading->twins->elder[machine->transitions[at].target];
    int32_t taken =
        elder != NONE && elder >= unread ? encoder->variable_of[own_pick(machine, at)] : 0;
    if (taken)
      encoder_add_clause(encoder, -taken, reading->entered[elder], 0);
  }
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
    uint32_t target = machine->transitions[at].target;
    bool matters = reading->twins->has_younger[target] && target >= unread;
    int32_t taken = matters ? encoder->variable_of[own_pick(machine, at)] : 0;
    if (taken) {
      int32_t entered = encoder_new_variable(encoder);
      encoder_add_clause(encoder, -entered, reading->entered[target], taken);
      reading->entered[target] = entered;
    }
  }
}

bool encode_twins_in_order(Encoder *encoder, const Twins *twins, Budget *budget) {
  if (!twins->any)
    return budget_holds(budget);
  const Machine *machine = encoder->picks->machine;
  Reading reading = {encoder, twins, ARENA_NEW(encoder->arena, int32_t, machine->state_count)};
  for (uint32_t pair = machine_start_pair(machine); pair < machine->pair_count; pair++)
    read_pair(&reading, pair, 0);
  for (uint32_t pair = 0; pair < machine_start_pair(machine); pair++) {
    read_pair(&reading, pair, pair / machine->input_count + 1);
    if (!budget_spend(budget, (uint64_t)STEPS_PER_TRANSITION * machine_degree(machine, pair)))
      return false;
  }
  return true;
}
