// CryptoMiniSat's functions, loaded when they are needed. Most runs never need them, and loading
// the library and the C++ runtime takes longer than many a whole run.
#pragma once

#include <cryptominisat5/cryptominisat_c.h>

typedef struct {
  SATSolver *(*create)(void);
  void (*destroy)(SATSolver *solver);
  void (*never_simplify)(SATSolver *solver);
  void (*never_simplify_at_start)(SATSolver *solver);
  unsigned (*count_variables)(const SATSolver *solver);
  void (*add_variables)(SATSolver *solver, size_t count);
  bool (*add_clause)(SATSolver *solver, const c_Lit *literals, size_t count);
  c_lbool (*solve)(SATSolver *solver, const c_Lit *assumptions, size_t count);
  slice_lbool (*model)(const SATSolver *solver);
  void (*limit_conflicts)(SATSolver *solver, uint64_t conflicts); // For the next solve.
  uint64_t (*count_conflicts)(SATSolver *solver);                 // Over the solver's whole life.
  const char *(*version)(void);
} SolverLibrary;

// Any thread may call it, and only the first call is slow. If the library is missing or unfit, it
// says so and ends the process, as the system's loader would have at the start.
SolverLibrary solver_library_load(const char *name);
