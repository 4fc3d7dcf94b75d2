// A program of the build. It is linked to CryptoMiniSat, checks that nfsm can load that library,
// and prints its name as a header.
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine/solver/solver_library.h"

int main(void) {
  cmsat_free(cmsat_new()); // Or the linker would drop the library.
  Dl_info found;
  if (!dladdr(dlsym(RTLD_DEFAULT, "cmsat_new"), &found))
    return EXIT_FAILURE;
  const char *slash = strrchr(found.dli_fname, '/');
  const char *name = slash ? slash + 1 : found.dli_fname;
  solver_library_load(name);
  printf("#define SOLVER_LIBRARY_NAME \"%s\"\n", name);
  return EXIT_SUCCESS;
}
