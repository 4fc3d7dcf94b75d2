// A growing suite, with its sequences grouped in classes. Those of a class converge: the tests
// prove that they lead to equivalent states of the implementation. So what is tested after one of
// them is known of all.
//
// Each state has a home class, which holds its access sequence and has its number. A transition is
// verified once it joins two homes. The other classes form trees that hang from the homes.
#pragma once

#include "model/test_tree.h"

typedef struct {
  uint32_t state;
  uint32_t parent, input; // How it is entered. For a home, by the access sequence.
  uint32_t end;           // The first of the tests that end in it, in `ends`, or NONE.
} Class;

typedef struct {
  uint32_t node, next;
} TestEnd;

// The cheapest way to have a test end in a home.
typedef struct {
  uint32_t cost;
  uint32_t from, input; // The verified transition that it ends with. NONE if it has none.
} Approach;

typedef struct {
  Arena *arena; // Owns all of it.
  Budget *budget;
  const Machine *machine;
  const Indices *states;
  TestTree tree;
  ARRAY(Class) classes;
  Indices next; // By class and input. NONE where nothing is tested.
  ARRAY(TestEnd) ends;
  uint32_t *access; // For each state, its node.
  Approach *approaches;
  bool approaches_stale;
  Indices work; // Room for any one call.
} Convergence;

// Starts with the access sequences. `states` are those that possible steps reach, nearest first.
Convergence convergence_start(Arena *arena, const Machine *machine, const Indices *states,
                              Budget *budget);

static inline bool class_is_home(const Convergence *known, uint32_t class) {
  return class < known->machine->state_count;
}

static inline uint32_t class_state(const Convergence *known, uint32_t class) {
  return known->classes.items[class].state;
}

static inline uint32_t class_after(const Convergence *known, uint32_t class, uint32_t input) {
  return known->next.items[(size_t)known->machine->input_count * class + input];
}

// By how much the suite must grow for a test to end in the class.
uint32_t class_cost(Convergence *known, uint32_t class);

// The same, given the cost of its parent, if nothing has changed since a call of class_cost.
static inline uint32_t class_cost_after(const Convergence *known, uint32_t class, uint32_t before) {
  if (class_is_home(known, class))
    return known->approaches[class].cost;
  return known->classes.items[class].end == NONE ? before + 1 : 0;
}

// Sees to it, as cheaply as it can, that these possible steps are tested after the class. Returns
// the class that they lead to.
uint32_t convergence_extend(Convergence *known, uint32_t class, Test test);
// Drops the rivals that the tests tell from the class, and those of its own state. It must not be a
// home once any transition has been merged.
void convergence_drop_separated(Convergence *known, uint32_t class, Indices *rivals);
// Records that the class after this transition converges with the home of its state.
void convergence_merge(Convergence *known, uint32_t state, uint32_t input);
