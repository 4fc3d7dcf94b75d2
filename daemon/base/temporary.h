// The file that is written first, to take another's place once it is whole. Where the system
// allows, it has no name until then, so that no kill leaves it behind. The arena owns its paths.
#pragma once

#include <stdbool.h>
#include <sys/types.h>

#include "base/arena.h"

typedef struct {
  Arena *arena;
  const char *folder; // With its final slash.
  int descriptor;
  const char *path; // NULL while it has no temporary name.
} Temporary;

// Set the first two fields. These three return false with the cause in errno.
bool temporary_open(Temporary *temporary, mode_t mode);
// Gives it a path in its folder that must be free.
bool temporary_keep_as(Temporary *temporary, const char *path);
// The same, in the place of any file that is there.
bool temporary_replace(Temporary *temporary, const char *path);
// Deletes it, unless it was kept.
void temporary_close(const Temporary *temporary);

// Deletes the temporary files that this user's killed runs left in the folder.
void temporary_sweep(const char *folder);
