// Totals of where the steps of all budgets went. Any thread may add to them.
#pragma once

#include <stdatomic.h>

typedef enum {
  ACTIVITY_OTHER,
  ACTIVITY_PROPAGATING,
  ACTIVITY_FINDING,
  ACTIVITY_COUNTING,
  ACTIVITY_CHOOSING,
  ACTIVITY_RESPONDING,
  ACTIVITY_PROVING,
  ACTIVITY_CONFIRMING,
  ACTIVITY_EXPLAINING,
  ACTIVITY_TRACING,
  ACTIVITY_JUDGING,
  ACTIVITY_COUNT,
} Activity;

typedef struct {
  atomic_uint_least64_t steps;
  atomic_uint_least64_t solver_steps, solver_calls; // These steps are among the others.
  atomic_uint_least64_t overruns;                   // How many whole budgets ran out here.
} ActivityTotals;

// `{0}` is empty.
typedef struct {
  ActivityTotals of[ACTIVITY_COUNT];
} Statistics;
