#include "engine/solver/solver.h"

#include <stdlib.h>

#include "engine/engine.h"
#include "engine/solver/solver_library.h"
#include "engine/solver_name.h"

enum {
  STEPS_PER_CALL = 20000,
  STEPS_PER_LITERAL = 30,
  STEPS_PER_CONFLICT = 8000,
  // The solver cannot be polled, so it runs for about this long between looks at the budget.
  STEPS_PER_SLICE = 4000000,
};

struct Solver {
  SolverLibrary library;
  SATSolver *instance;
  Encoder *encoder;
  ARRAY(c_Lit) clause;
  slice_lbool model;
  uint64_t literal_count; // Of the clauses loaded so far.
};

const char *engine_solver_version(void) {
  return solver_library_load(SOLVER_LIBRARY_NAME).version();
}

Solver *solver_open(Encoder *encoder) {
  Solver *solver = ARENA_NEW(encoder->arena, Solver, 1);
  solver->encoder = encoder;
  solver->library = solver_library_load(SOLVER_LIBRARY_NAME);
  solver->instance = solver->library.create();
  // Simplification ignores the limit on conflicts, so it could be neither budgeted nor cancelled.
  solver->library.never_simplify(solver->instance);
  solver->library.never_simplify_at_start(solver->instance);
  return solver;
}

void solver_close(Solver *solver) {
  if (solver)
    solver->library.destroy(solver->instance);
}

static c_Lit library_literal(int32_t literal) {
  return (c_Lit){(uint32_t)(abs(literal) - 1) << 1 | (literal < 0)};
}

static bool load_clauses(Solver *solver, Budget *budget) {
  Formula *formula = &solver->encoder->formula;
  solver->library.add_variables(solver->instance,
                                formula->variable_count -
                                    solver->library.count_variables(solver->instance));
  for (size_t at = 0; at < formula->literals.count; at++) {
    int32_t literal = formula->literals.items[at];
    if (literal) {
      ARRAY_PUSH(solver->encoder->arena, &solver->clause, library_literal(literal));
      continue;
    }
    if (!budget_spend_on_solver(budget, STEPS_PER_LITERAL * solver->clause.count, 0))
      return false;
    solver->library.add_clause(solver->instance, solver->clause.items, solver->clause.count);
    solver->clause.count = 0;
  }
  solver->literal_count += formula->literals.count;
  formula->literals.count = 0;
  return true;
}

Existence solver_solve(Solver *solver, int32_t assumed, Budget *budget) {
  if (!load_clauses(solver, budget))
    return EXISTENCE_UNDECIDED;
  uint64_t variable_count = solver->encoder->formula.variable_count;
  uint64_t per_conflict = STEPS_PER_CONFLICT + variable_count + solver->literal_count / 16;
  c_Lit assumption = library_literal(assumed ? assumed : 1);
  uint64_t per_call = STEPS_PER_CALL + 20 * variable_count + solver->literal_count;
  while (budget_spend_on_solver(budget, per_call, 0)) {
    uint64_t before = solver->library.count_conflicts(solver->instance);
    solver->library.limit_conflicts(solver->instance, 2 + STEPS_PER_SLICE / per_conflict);
    c_lbool result = solver->library.solve(solver->instance, &assumption, assumed != 0);
    uint64_t conflicts = solver->library.count_conflicts(solver->instance) - before;
    budget_spend_on_solver(budget, per_conflict * conflicts, 1);
    if (result.x == L_FALSE)
      return EXISTENCE_NONE;
    if (result.x == L_TRUE) {
      solver->model = solver->library.model(solver->instance);
      return EXISTENCE_SOME;
    }
  }
  return EXISTENCE_UNDECIDED;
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
