// A Mealy machine, possibly nondeterministic, as dense integer tables. It never changes once
// built, and the arena that it was built in owns the tables.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"
#include "base/array.h"
#include "model/selector.h"

// The most pairs, and the most transitions, that a machine may have.
enum { MACHINE_MOST_TRANSITIONS = 2000000 };

typedef struct {
  uint32_t pair, output, target;
} Transition;

// An order of transitions, for qsort.
int transitions_by_output_and_target(const void *left, const void *right);

// Pairs are numbered `state * input_count + input`. A start pair for each setting follows them: its
// transitions lead to the possible initial states, so they are selected like any others. Every pair
// has at least one transition.
//
// A machine is flat if each pair has a choice of its own. Choices are then numbered like pairs, and
// picks like transitions. Otherwise two transitions of a pair may have equal outputs and targets.
typedef struct {
  uint32_t state_count, input_count;
  uint32_t pair_count;       // Counting the start pairs.
  uint32_t transition_count; // Counting those of the start pairs.
  // A pair's transitions are numbered from first[pair] up to, but not including, first[pair + 1].
  const uint32_t *first;
  const Transition *transitions;
  ChoiceTable choices;
  const Selector *selectors; // For each pair. A leaf is a rank among the pair's transitions.
  // Each setting has an equal run of the states, which no transition leaves.
  uint32_t setting_count;
  // For each pair, a bit for each option that it depends on. NULL if there are no options.
  const uint32_t *consults;
  // The output of a step that cannot happen, and of all steps after it. NONE if there is none.
  uint32_t never;
} Machine;

static inline uint32_t machine_pair(const Machine *machine, uint32_t state, uint32_t input) {
  return state * machine->input_count + input;
}

// That of the first setting. The others follow it.
static inline uint32_t machine_start_pair(const Machine *machine) {
  return machine->state_count * machine->input_count;
}

static inline uint32_t machine_degree(const Machine *machine, uint32_t pair) {
  return machine->first[pair + 1] - machine->first[pair];
}

// The pair's transition in the candidate that has these picks.
static inline uint32_t machine_taken(const Machine *machine, const uint32_t *chosen,
                                     uint32_t pair) {
  return machine->first[pair] + selector_leaf(&machine->choices, machine->selectors[pair], chosen);
}

// Makes a flat machine of one that has only its pairs and transitions.
void machine_choose_freely(Arena *arena, Machine *machine);

// The transitions of a flat machine to be, in any order. Set the first three fields and zero the
// rest. The caller keeps within MACHINE_MOST_TRANSITIONS, and adds no transition twice.
typedef struct {
  Arena *arena;
  uint32_t state_count, input_count;
  ARRAY(Transition) added;
} MachineDraft;

void machine_draft_add(MachineDraft *draft, uint32_t source, uint32_t input, uint32_t output,
                       uint32_t target);
void machine_draft_add_initial(MachineDraft *draft, uint32_t state);

// A pair's transitions keep the order in which they were added. A pair with none stays in its
// state and outputs `silent`; with no initial state, it is state 0. If `numbers` is not NULL, it
// receives the number of each added transition, in the order of adding.
Machine machine_build(Arena *arena, const MachineDraft *draft, uint32_t silent, uint32_t *numbers);

// How a breadth-first walk from the initial states first comes to each state.
typedef struct {
  Indices order; // The states reached, nearest first.
  uint32_t *by;  // For each state, the transition that enters it, or NONE if it is not reached.
} Access;

// Walks only the transitions marked in `usable`, or all of them if it is NULL.
Access machine_access(Arena *arena, const Machine *machine, const bool *usable);
// The transitions by which the walk comes to the state, from that of a start pair on, or none.
Indices machine_way(Arena *arena, const Machine *machine, const Access *access, uint32_t state);
