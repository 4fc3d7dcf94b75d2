// Decides when each task of one client runs, and gives it a thread. Engine work can last for hours
// and cannot be paused, so no shared pool could be fair: each client has lanes of its own, and the
// system divides the processors among them. A scheduler lives inside its owner.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <sys/queue.h>
#include <uv.h>

// Quick work takes time in proportion to a text, and gives the engine a moment at most.
typedef enum { LANE_HEAVY, LANE_QUICK, LANE_COUNT } Lane;

typedef struct Scheduler Scheduler;

// A place in the schedule. It lives inside its owner until `done` is called. All of it is private.
typedef struct ScheduledTask {
  Scheduler *scheduler;
  void *owner;
  Lane lane;
  bool waiting, has_thread;
  atomic_bool done;
  uv_thread_t thread;
  TAILQ_ENTRY(ScheduledTask) queue;
} ScheduledTask;

struct Scheduler {
  uv_async_t bell; // Rings when a task is done.
  void (*run)(void *owner);
  void (*done)(void *owner);
  TAILQ_HEAD(, ScheduledTask) waiting[LANE_COUNT], started;
  unsigned threads[LANE_COUNT];
};

// Both functions get a task's owner. `run` is called on the task's thread. `done` is called from
// the loop, once for each task added, and never from inside a call to here.
void scheduler_open(Scheduler *scheduler, uv_loop_t *loop, void (*run)(void *owner),
                    void (*done)(void *owner));
void scheduler_add(Scheduler *scheduler, ScheduledTask *task, Lane lane, void *owner);
// A task that is still waiting is done without having run.
void scheduler_skip(ScheduledTask *task);
// It must have no tasks. The handle that `closed` gets has `data` as its data.
void scheduler_close(Scheduler *scheduler, uv_close_cb closed, void *data);
