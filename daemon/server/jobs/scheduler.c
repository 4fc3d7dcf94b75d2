#include "server/jobs/scheduler.h"

#include <stdlib.h>

static const unsigned WIDTHS[LANE_COUNT] = {[LANE_HEAVY] = 4, [LANE_QUICK] = 2};

static void mark_done(Scheduler *scheduler, ScheduledTask *task) {
  atomic_store(&task->done, true);
  uv_async_send(&scheduler->bell);
}

static void work(void *argument) {
  ScheduledTask *task = argument;
  task->scheduler->run(task->owner);
  mark_done(task->scheduler, task);
}

static void stop_waiting(Scheduler *scheduler, ScheduledTask *task) {
  task->waiting = false;
  TAILQ_REMOVE(&scheduler->waiting[task->lane], task, queue);
  TAILQ_INSERT_TAIL(&scheduler->started, task, queue);
}

static void fill_lane(Scheduler *scheduler, Lane lane) {
  while (scheduler->threads[lane] < WIDTHS[lane] && !TAILQ_EMPTY(&scheduler->waiting[lane])) {
    ScheduledTask *task = TAILQ_FIRST(&scheduler->waiting[lane]);
    stop_waiting(scheduler, task);
    task->has_thread = uv_thread_create(&task->thread, work, task) == 0;
    if (task->has_thread)
      scheduler->threads[lane]++;
    else
      work(task); // The system has no thread left. A late answer is better than none.
  }
}

static ScheduledTask *take_done(Scheduler *scheduler) {
  ScheduledTask *task = TAILQ_FIRST(&scheduler->started);
  while (task && !atomic_load(&task->done))
    task = TAILQ_NEXT(task, queue);
  if (!task)
    return NULL;
  TAILQ_REMOVE(&scheduler->started, task, queue);
  if (task->has_thread) {
    uv_thread_join(&task->thread);
    scheduler->threads[task->lane]--;
  }
  return task;
}

// Lanes are refilled last, so that a stream of short tasks cannot keep the loop in here.
static void on_bell(uv_async_t *bell) {
  Scheduler *scheduler = bell->data;
  for (ScheduledTask *task; (task = take_done(scheduler));)
    scheduler->done(task->owner);
  for (Lane lane = 0; lane < LANE_COUNT; lane++)
    fill_lane(scheduler, lane);
}

void scheduler_open(Scheduler *scheduler, uv_loop_t *loop, void (*run)(void *owner),
                    void (*done)(void *owner)) {
  *scheduler = (Scheduler){.bell.data = scheduler, .run = run, .done = done};
  if (uv_async_init(loop, &scheduler->bell, on_bell) != 0)
    abort();
  for (Lane lane = 0; lane < LANE_COUNT; lane++)
    TAILQ_INIT(&scheduler->waiting[lane]);
  TAILQ_INIT(&scheduler->started);
}

void scheduler_add(Scheduler *scheduler, ScheduledTask *task, Lane lane, void *owner) {
  *task = (ScheduledTask){.scheduler = scheduler, .owner = owner, .lane = lane, .waiting = true};
  TAILQ_INSERT_TAIL(&scheduler->waiting[task->lane], task, queue);
  fill_lane(scheduler, task->lane);
}

void scheduler_skip(ScheduledTask *task) {
  if (!task->waiting)
    return;
  stop_waiting(task->scheduler, task);
  mark_done(task->scheduler, task);
}

void scheduler_close(Scheduler *scheduler, uv_close_cb closed, void *data) {
  scheduler->bell.data = data;
  uv_close((uv_handle_t *)&scheduler->bell, closed);
}
