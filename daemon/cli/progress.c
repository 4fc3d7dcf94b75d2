#include "cli/progress.h"

#include <errno.h>
#include <stdio.h>
#include <time.h>

enum { FIRST_DELAY_MS = 400, REDRAW_MS = 120, WIDTH = 24 };

static void draw(ProgressBar *progress, unsigned frame) {
  unsigned reached = atomic_load(&progress->reached);
  unsigned percent = reached ? reached : atomic_load(&progress->watch.percent);
  char bar[WIDTH + 1] = {0};
  for (unsigned at = 0; at < WIDTH; at++)
    bar[at] = at < percent * WIDTH / 100 ? '#' : '.';
  fprintf(stderr, "\r%c %s [%s] %u%%%s\033[K", "|/-\\"[frame % 4], progress -> label, bar, percent,
          reached ? "" : " of the budget");
  fflush(stderr);
}

// Call with the mutex held. Returns whether the work goes on.
static bool wait_a_while(ProgressBar *progress, long milliseconds) {
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  long nanoseconds = until.tv_nsec + milliseconds * 1000000;
  until.tv_sec += nanoseconds / 1000000000;
  until.tv_nsec = nanoseconds % 1000000000;
  while (progress->running)
    if (pthread_cond_timedwait(&progress->stopped, &progress->mutex, &until) == ETIMEDOUT)
      break;
  return progress->running;
}

static void *animate(void *context) {
  ProgressBar *progress = context;
  unsigned frames = 0;
  pthread_mutex_lock(&progress->mutex);
  while (wait_a_while(progress, frames ? REDRAW_MS : FIRST_DELAY_MS))
    draw(progress, frames++);
  pthread_mutex_unlock(&progress->mutex);
  if (frames) {
    fputs("\r\033[K", stderr);
    fflush(stderr);
  }
  return NULL;
}

static void dispose(ProgressBar *progress) {
  pthread_cond_destroy(&progress->stopped);
  pthread_mutex_destroy(&progress->mutex);
  progress->running = false;
}

void progress_start(ProgressBar *progress, const char *label) {
  if (!progress->enabled)
    return;
  progress->label = label;
  progress->running = true;
  atomic_store(&progress->watch.percent, 0);
  pthread_mutex_init(&progress->mutex, NULL);
  pthread_cond_init(&progress->stopped, NULL);
  if (pthread_create(&progress->thread, NULL, animate, progress) != 0)
    dispose(progress); // The work can do without a bar.
}

void progress_stop(ProgressBar *progress) {
  if (!progress->running)
    return;
  pthread_mutex_lock(&progress->mutex);
  progress->running = false;
  pthread_cond_signal(&progress->stopped);
  pthread_mutex_unlock(&progress->mutex);
  pthread_join(progress->thread, NULL);
  dispose(progress);
}
