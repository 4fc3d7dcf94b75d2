#include "engine/twins/twins.h"

#include <stdlib.h>

#include "base/names.h"
#include "base/random.h"
#include "engine/diagrams/ties.h"

enum { STEPS_PER_TRANSITION = 40 };

// Stands for the target of a pair that only stays, which it does alike under any name.
#define ITSELF NONE

static bool only_stays(const Machine *machine, uint32_t pair) {
  if (pair >= machine_start_pair(machine))
    return false;
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++)
    if (machine->transitions[at].target != pair / machine->input_count)
      return false;
  return true;
}

// Twins are entered alike, so they have equal sums. Most machines have no two such states.
static bool may_have_twins(const Machine *machine) {
  Arena scratch = {0};
  uint64_t *sums = ARENA_NEW(&scratch, uint64_t, machine->state_count);
  for (uint32_t pair = 0; pair < machine->pair_count; pair++) {
    if (only_stays(machine, pair))
      continue;
    for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++)
      sums[machine->transitions[at].target] +=
          random_mix(key_of(pair + 1, machine->transitions[at].output));
  }
  KeyMap firsts = {.arena = &scratch};
  bool any = false;
  for (uint32_t state = 0; state < machine->state_count && !any; state++)
    any = sums[state] && key_map_add(&firsts, sums[state], state) != state;
  arena_release(&scratch);
  return any;
}

// Sorts transitions that have their own number in place of their pair's.
static void sort_pair(Arena *scratch, const Machine *machine, uint32_t pair, uint32_t *sorted) {
  uint32_t first = machine->first[pair];
  uint32_t degree = machine_degree(machine, pair);
  Transition *numbered = ARENA_COPY(scratch, machine->transitions + first, degree);
  for (uint32_t at = 0; at < degree; at++)
    numbered[at].pair = first + at;
  qsort(numbered, degree, sizeof *numbered, transitions_by_output_and_target);
  for (uint32_t at = 0; at < degree; at++)
    sorted[first + at] = numbered[at].pair;
}

// What enters a state and what leaves it, without the state's own number.
typedef struct {
  Indices entering, leaving;
  bool tied; // Renaming it would change what other pairs do, or what an assumption says.
} Surroundings;

static void note_pair(Arena *arena, const Machine *machine, const uint32_t *sorted, uint32_t pair,
                      bool tied, Surroundings *states) {
  bool stays = only_stays(machine, pair);
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1] && !stays; at++) {
    Transition move = machine->transitions[sorted[at]];
    ARRAY_PUSH(arena, &states[move.target].entering, pair);
    ARRAY_PUSH(arena, &states[move.target].entering, move.output);
    states[move.target].tied |= tied;
  }
  if (pair >= machine_start_pair(machine))
    return;
  states[pair / machine->input_count].tied |= tied;
  Indices *leaving = &states[pair / machine->input_count].leaving;
  ARRAY_PUSH(arena, leaving, machine_degree(machine, pair));
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
    ARRAY_PUSH(arena, leaving, machine->transitions[sorted[at]].output);
    ARRAY_PUSH(arena, leaving, stays ? ITSELF : machine->transitions[sorted[at]].target);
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

// Returns the largest count.
static uint32_t match_states(Arena *scratch, Surroundings *surroundings, uint32_t state_count,
                             Twin *states) {
  Names kinds = {0};
  uint32_t *latest = indices_unset(scratch, state_count);
  uint32_t most = 1;
  for (uint32_t state = 0; state < state_count; state++) {
    states[state] = (Twin){state, NONE, 0, 1};
    // No renaming matters of a state that nothing enters.
    if (surroundings[state].entering.count == 0 || surroundings[state].tied)
      continue;
    uint32_t *elder = &latest[kind_of(scratch, &kinds, &surroundings[state])];
    if (*elder != NONE)
      states[state] = (Twin){states[*elder].eldest, *elder, states[*elder].rank + 1, 0};
    *elder = state;
    states[states[state].eldest].count = states[state].rank + 1;
    most = states[state].rank + 1 > most ? states[state].rank + 1 : most;
  }
  for (uint32_t state = 0; state < state_count; state++)
    states[state].count = states[states[state].eldest].count;
  return most;
}

const Twins *twins_find(Arena *arena, const Machine *machine, Budget *budget) {
  if (!may_have_twins(machine))
    return NULL;
  Arena scratch = {0};
  uint32_t *sorted = ARENA_NEW(arena, uint32_t, machine->transition_count);
  Twin *states = ARENA_NEW(arena, Twin, machine->state_count);
  Twins twins = {.states = states, .sorted = sorted};
  const bool *tied = tied_pairs(&scratch, machine);
  Surroundings *surroundings = ARENA_NEW(&scratch, Surroundings, machine->state_count);
  for (uint32_t pair = 0; pair < machine->pair_count && budget_holds(budget); pair++) {
    sort_pair(&scratch, machine, pair, sorted);
    note_pair(&scratch, machine, sorted, pair, tied[pair], surroundings);
    twins.any_tied |= tied[pair];
    budget_spend(budget, (uint64_t)STEPS_PER_TRANSITION * machine_degree(machine, pair));
  }
  if (budget_holds(budget))
    twins.most = match_states(&scratch, surroundings, machine->state_count, states);
  arena_release(&scratch);
  return twins.most > 1 ? ARENA_COPY(arena, &twins, 1) : NULL;
}
