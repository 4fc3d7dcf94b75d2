#include "base/budget.h"

enum { STEPS_PER_UNIT = 1000000, REPORT_SHIFT = 20 };

Effort effort_at_most(Effort effort, uint32_t most) {
  uint32_t budget = effort.budget ? effort.budget : BUDGET_DEFAULT;
  return (Effort){budget < most ? budget : most, effort.watch};
}

Budget budget_start(Effort effort) {
  uint64_t steps = (uint64_t)(effort.budget ? effort.budget : BUDGET_DEFAULT) * STEPS_PER_UNIT;
  return (Budget){.limit = steps, .whole = steps, .watch = effort.watch};
}

// NULL if no statistics are kept.
static ActivityTotals *totals_of(const Budget *budget) {
  Statistics *statistics = budget->watch ? budget->watch->statistics : NULL;
  return statistics ? &statistics->of[budget->activity] : NULL;
}

static void note_overrun(const Budget *budget, uint64_t before) {
  ActivityTotals *totals = totals_of(budget);
  if (totals && before <= budget->whole && budget->spent > budget->whole)
    totals->overruns++;
}

bool budget_spend(Budget *budget, uint64_t steps) {
  uint64_t before = budget->spent;
  budget->spent += steps;
  ActivityTotals *totals = totals_of(budget);
  if (totals) {
    totals->steps += steps;
    note_overrun(budget, before);
  }
  if (!budget_holds(budget))
    return false;
  if (budget->watch && before >> REPORT_SHIFT != budget->spent >> REPORT_SHIFT)
    atomic_store(&budget->watch->percent, (unsigned)(100 * budget->spent / budget->whole));
  return true;
}

bool budget_spend_on_solver(Budget *budget, uint64_t steps, unsigned calls) {
  ActivityTotals *totals = totals_of(budget);
  if (totals) {
    totals->solver_steps += steps;
    totals->solver_calls += calls;
  }
  return budget_spend(budget, steps);
}

Activity budget_turn_to(Budget *budget, Activity activity) {
  Activity before = budget->activity;
  budget->activity = activity;
  return before;
}

void budget_renew(Budget *budget) {
  budget->spent = 0;
  budget->limit = budget->whole;
}

bool budget_exhaust(Budget *budget) {
  uint64_t before = budget->spent;
  if (budget->spent <= budget->limit)
    budget->spent = budget->limit + 1;
  note_overrun(budget, before);
  return false;
}

uint64_t budget_narrow(Budget *budget, uint64_t steps) {
  uint64_t limit = budget->limit;
  if (steps < budget_left(budget))
    budget->limit = budget->spent + steps;
  return limit;
}

void budget_restore(Budget *budget, uint64_t limit) {
  budget->limit = limit;
}

uint64_t budget_left(const Budget *budget) {
  return budget_holds(budget) ? budget->limit - budget->spent : 0;
}
