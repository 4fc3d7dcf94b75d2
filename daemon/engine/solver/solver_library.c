#include "engine/solver/solver_library.h"

#include <assert.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_NOT_LOADED = 127 };

static_assert(sizeof(void *) == sizeof(void (*)(void)), "dlsym returns functions as data");

static _Noreturn void fail_to_load(void) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): each thread has its own message.
  const char *reason = dlerror();
  fprintf(stderr, "nfsm: cannot load the solver: %s\nInstall CryptoMiniSat 5, or rebuild nfsm.\n",
          reason);
  _Exit(EXIT_NOT_LOADED);
}

static void find_function(void *handle, const char *name, void *function) {
  void *address = dlsym(handle, name);
  if (!address)
    fail_to_load();
  memcpy(function, (const void *)&address, sizeof address);
}

// The C interface lacks these methods. Its handle is the C++ object, which the Itanium C++ ABI
// passes as a first argument, and these are their names in that ABI.
static void find_methods(void *handle, SolverLibrary *library) {
  bool takes_long = __builtin_types_compatible_p(uint64_t, unsigned long);
  const char *limit =
      takes_long ? "_ZN5CMSat9SATSolver13set_max_conflEm" : "_ZN5CMSat9SATSolver13set_max_conflEy";
  find_function(handle, limit, &library->limit_conflicts);
  find_function(handle, "_ZN5CMSat9SATSolver17get_sum_conflictsEv", &library->count_conflicts);
  find_function(handle, "_ZN5CMSat9SATSolver11get_versionEv", &library->version);
}

SolverLibrary solver_library_load(const char *name) {
  void *handle = dlopen(name, RTLD_LAZY | RTLD_NODELETE);
  if (!handle)
    fail_to_load();
  SolverLibrary library = {0};
  find_function(handle, "cmsat_new", &library.create);
  find_function(handle, "cmsat_free", &library.destroy);
  find_function(handle, "cmsat_set_no_simplify", &library.never_simplify);
  find_function(handle, "cmsat_set_no_simplify_at_startup", &library.never_simplify_at_start);
  find_function(handle, "cmsat_nvars", &library.count_variables);
  find_function(handle, "cmsat_new_vars", &library.add_variables);
  find_function(handle, "cmsat_add_clause", &library.add_clause);
  find_function(handle, "cmsat_solve_with_assumptions", &library.solve);
  find_function(handle, "cmsat_get_model", &library.model);
  find_methods(handle, &library);
  dlclose(handle);
  return library;
}
