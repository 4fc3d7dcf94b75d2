// A progress bar on standard error, drawn by a thread of its own once the work has taken long
// enough to notice. Nothing else may print between starting and stopping it.
#pragma once

#include <pthread.h>
#include <stdbool.h>

#include "base/budget.h"

// Set `enabled` and zero the rest.
typedef struct {
  bool enabled;
  Watch watch;         // Lend it to the work. The bar shows how much of the budget is spent,
  atomic_uint reached; // unless this says how much of the whole job is done, in percent.

  const char *label; // Borrowed.
  bool running;
  pthread_t thread;
  pthread_mutex_t mutex;
  pthread_cond_t stopped;
} ProgressBar;

void progress_start(ProgressBar *progress, const char *label);
// Erases the bar, if it came to be drawn.
void progress_stop(ProgressBar *progress);
