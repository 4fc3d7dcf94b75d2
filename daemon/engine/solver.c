#include "engine/solver.h"

#include <stdlib.h>

#include "engine/solver_shim.h"

enum {
  STEPS_PER_CALL = 20000,
  STEPS_PER_LITERAL = 30,
  STEPS_PER_CONFLICT = 8000,
  // The solver cannot be polled, so it runs for about this long between looks at the budget.
  STEPS_PER_SLICE = 4000000,
};

struct Solver {
  SATSolver *library;
  Encoder *encoder;
  ARRAY(c_Lit) clause;
  slice_lbool model;
  uint64_t literal_count; // Of the clauses loaded so far.
};

Solver *solver_open(Encoder *encoder) {
  Solver *solver = ARENA_NEW(encoder->arena, Solver, 1);
  solver->encoder = encoder;
  solver->library = cmsat_new();
  // Simplification ignores the limit on conflicts, so it could be neither budgeted nor cancelled.
  cmsat_set_no_simplify(solver->library);
  cmsat_set_no_simplify_at_startup(solver->library);
  return solver;
}

void solver_close(Solver *solver) {
  if (solver)
    cmsat_free(solver->library);
}

static c_Lit library_literal(int32_t literal) {
  return (c_Lit){(uint32_t)(abs(literal) - 1) << 1 | (literal < 0)};
}

static bool load_clauses(Solver *solver, Budget *budget) {
  Formula *formula = &solver->encoder->formula;
  cmsat_new_vars(solver->library, formula->variable_count - cmsat_nvars(solver->library));
  for (size_t at = 0; at < formula->literals.count; at++) {
    int32_t literal = formula->literals.items[at];
    if (literal) {
      ARRAY_PUSH(solver->encoder->arena, &solver->clause, library_literal(literal));
      continue;
    }
    if (!budget_spend(budget, STEPS_PER_LITERAL * solver->clause.count))
      return false;
    cmsat_add_clause(solver->library, solver->clause.items, solver->clause.count);
    solver->clause.count = 0;
  }
  solver->literal_count += formula->literals.count;
  formula->literals.count = 0;
  return true;
}

Outcome solver_solve(Solver *solver, int32_t assumed, Budget *budget) {
  if (!load_clauses(solver, budget))
    return UNKNOWN;
  uint64_t variable_count = solver->encoder->formula.variable_count;
  uint64_t per_conflict = STEPS_PER_CONFLICT + variable_count + solver->literal_count / 16;
  c_Lit assumption = library_literal(assumed ? assumed : 1);
  while (budget_spend(budget, STEPS_PER_CALL + 20 * variable_count + solver->literal_count)) {
    uint64_t before = cmsat_count_conflicts(solver->library);
    cmsat_limit_conflicts(solver->library, 2 + STEPS_PER_SLICE / per_conflict);
    c_lbool result = cmsat_solve_with_assumptions(solver->library, &assumption, assumed != 0);
    budget_spend(budget, per_conflict * (cmsat_count_conflicts(solver->library) - before));
    if (result.x == L_FALSE)
      return IMPOSSIBLE;
    if (result.x == L_TRUE) {
      solver->model = cmsat_get_model(solver->library);
      return POSSIBLE;
    }
  }
  return UNKNOWN;
}

bool solver_holds(const Solver *solver, int32_t variable) {
  return variable && solver->model.vals[variable - 1].x == L_TRUE;
}

uint32_t solver_pick(const Solver *solver, uint32_t choice) {
  const Encoder *encoder = solver->encoder;
  uint32_t pick = encoder->picks->machine->choices.first_pick[choice];
  while (!solver_holds(solver, encoder->variable_of[pick]))
    pick++;
  return pick;
}

void solver_read(const Solver *solver, uint32_t *chosen) {
  const ChoiceTable *choices = &solver->encoder->picks->machine->choices;
  for (uint32_t pick = 0; pick < choices->pick_count; pick++)
    if (solver_holds(solver, solver->encoder->variable_of[pick]))
      chosen[choices->choice_of[pick]] = pick;
}
