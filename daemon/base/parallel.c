#include "base/parallel.h"

#include <pthread.h>
#include <unistd.h>

#include "base/arena.h"

typedef struct {
  void (*task)(void *context, size_t index);
  void *context;
  size_t count;
  atomic_size_t next;
  atomic_uint *percent;
} Tasks;

static void *work(void *context) {
  Tasks *tasks = context;
  for (size_t index; (index = atomic_fetch_add(&tasks->next, 1)) < tasks->count;) {
    if (tasks->percent)
      atomic_store(tasks->percent, (unsigned)(1 + index * 99 / tasks->count));
    tasks->task(tasks->context, index);
  }
  return NULL;
}

static size_t processor_count(void) {
  long count = sysconf(_SC_NPROCESSORS_ONLN);
  return count > 0 ? (size_t)count : 1;
}

void parallel_each(Workers workers, size_t count, void (*task)(void *context, size_t index),
                   void *context) {
  Tasks tasks = {.task = task, .context = context, .count = count, .percent = workers.percent};
  size_t jobs = workers.jobs ? workers.jobs : processor_count();
  Arena arena = {0};
  pthread_t *threads = ARENA_NEW(&arena, pthread_t, jobs);
  size_t started = 0;
  // If the system refuses a thread, those that run do its share.
  while (started + 1 < jobs && started + 1 < count &&
         pthread_create(&threads[started], NULL, work, &tasks) == 0)
    started++;
  work(&tasks);
  while (started > 0)
    pthread_join(threads[--started], NULL);
  arena_release(&arena);
}
