// Shows a progress bar in clients that have them, once the work has taken long enough to notice. A
// reporter lives inside its owner, who must call progress_reporter_end before freeing it.
#pragma once

#include "base/budget.h"
#include "server/client/outgoing.h"

// `{0}` shows nothing.
typedef struct {
  const char *title; // Static. Without one there is no bar.
  bool cancellable;  // The bar has a button for that.

  // The rest is private.
  Client *client;
  Watch *watch;
  uv_timer_t *timer; // On the heap, because it closes later than its owner may end.
  enum { PROGRESS_UNUSED, PROGRESS_REQUESTED, PROGRESS_SHOWN } state;
  unsigned long token;
  unsigned percent;
  OutgoingRequest creation;
} ProgressReporter;

// Follows the watch, which it borrows until the end. The bar never moves backward.
void progress_reporter_begin(ProgressReporter *progress, Client *client, Watch *watch);
// Does nothing if it has not begun.
void progress_reporter_end(ProgressReporter *progress);
bool progress_reporter_has_token(const ProgressReporter *progress, int64_t token);
