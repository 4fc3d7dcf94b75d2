// Running independent tasks on several threads.
#pragma once

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

enum { JOBS_MOST = 1024 };

typedef struct {
  uint32_t jobs; // How many threads may work, the caller's included. 0 means one a processor.
  atomic_uint *percent; // Borrowed, or NULL. Set to the share of the tasks that have begun, from 1.
} Workers;

// Calls `task` once for each index below `count`, in no fixed order, and waits for all the calls.
void parallel_each(Workers workers, size_t count, void (*task)(void *context, size_t index),
                   void *context);
