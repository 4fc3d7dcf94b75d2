// Counts the candidates of a space: the product, over components, of a count or an estimate.
#pragma once

#include <gmp.h>

#include "engine/engine.h"
#include "engine/search/cubes.h"

// What was learned of one variable from the solved cubes.
typedef struct {
  double *mass;     // For each value, the weight of the cubes that have it.
  bool *seen;       // For each value, whether any cube has it.
  double free_mass; // The same for the cubes in which the variable is free.
  bool seen_free;
} Marginal;

typedef struct {
  CountKind kind;
  double mass; // Of all cubes, on the scale of the marginals. 0 if none was found.
  Marginal *marginals;
} ComponentTally;

// Told of each component's tally, which lasts only for the call.
typedef struct {
  void (*visit)(void *context, const CubeSearch *search, const ComponentTally *tally);
  void *context;
} TallyVisitor;

typedef struct {
  uint64_t allowance; // The steps that one component may take, beyond a first narrow sweep.
  Random *random;
  Budget *budget;
  TallyVisitor visitor; // Optional.
} Counting;

// The steps for one component at a precision, which grow with the budget.
uint64_t count_allowance(const Budget *budget, unsigned precision);

// For a space that is known to hold a candidate, and has no deferred answers.
Count count_space(Arena *arena, const Space *space, Counting counting);
// Without looking at answers: every combination of live picks.
Count count_at_most(Arena *arena, const Picks *picks);
Count count_of_number(Arena *arena, CountKind kind, const mpz_t number);
Count count_zero(void);
