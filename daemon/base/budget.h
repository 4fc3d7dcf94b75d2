// Limits on work. A budget counts steps and never seconds, so that speed changes no result.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/statistics.h"

// What another thread, or a signal handler, may touch while work runs.
typedef struct {
  atomic_bool cancelled;
  atomic_uint percent;    // How much of its budget the running operation has spent.
  Statistics *statistics; // Borrowed, and set before any work. May be NULL.
} Watch;

// In millions of steps. A step is a few nanoseconds' work.
enum { BUDGET_DEFAULT = 1000, BUDGET_MOST = 100000000 };

// How hard to try, as a caller states it.
typedef struct {
  uint32_t budget; // For each operation, from 1 to BUDGET_MOST. 0 means BUDGET_DEFAULT.
  Watch *watch;    // Borrowed. May be NULL.
} Effort;

// The same effort, or less if its budget is above `most`.
Effort effort_at_most(Effort effort, uint32_t most);

typedef struct {
  uint64_t spent, limit;
  uint64_t whole; // The limit when it is not narrowed.
  Watch *watch;
  Activity activity; // What the statistics put its steps down to.
} Budget;

Budget budget_start(Effort effort);

static inline bool watch_cancelled(Watch *watch) {
  return watch && atomic_load_explicit(&watch->cancelled, memory_order_relaxed);
}

// False once the work is cancelled or its steps are used up.
static inline bool budget_holds(const Budget *budget) {
  return budget->spent <= budget->limit && !watch_cancelled(budget->watch);
}

// Records the steps, and returns whether the budget still holds.
bool budget_spend(Budget *budget, uint64_t steps);
// The same for the SAT solver's steps, which the statistics show apart.
bool budget_spend_on_solver(Budget *budget, uint64_t steps, unsigned calls);
// Returns the activity before.
Activity budget_turn_to(Budget *budget, Activity activity);
// Makes the whole budget available again, for the same activity.
void budget_renew(Budget *budget);
// Gives up, as if the steps had run out. Returns false.
bool budget_exhaust(Budget *budget);
// Lets the next piece of work take no more than `steps`. Returns the limit to restore after it.
uint64_t budget_narrow(Budget *budget, uint64_t steps);
void budget_restore(Budget *budget, uint64_t limit);
uint64_t budget_left(const Budget *budget);
