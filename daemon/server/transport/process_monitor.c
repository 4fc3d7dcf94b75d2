#include "server/transport/process_monitor.h"

#include <stdbool.h>
#include <stdlib.h>

#include "protocol/bytes.h"

enum { POLL_MILLISECONDS = 500 };

struct ProcessMonitor {
  uv_timer_t timer;
  int32_t process;
  void (*gone)(void *owner);
  void *owner;
};

// Signal 0 is never delivered. Another user's process refuses it, but exists.
static bool exists(int32_t process) {
  return process > 0 && uv_kill(process, 0) != UV_ESRCH;
}

static void on_poll(uv_timer_t *timer) {
  ProcessMonitor *monitor = timer->data;
  if (exists(monitor->process))
    return;
  uv_timer_stop(timer);
  monitor->gone(monitor->owner);
}

ProcessMonitor *process_monitor_start(uv_loop_t *loop, int32_t process, void (*gone)(void *owner),
                                      void *owner) {
  if (!exists(process))
    return NULL;
  ProcessMonitor *monitor = memory_checked(malloc(sizeof *monitor));
  *monitor = (ProcessMonitor){.process = process, .gone = gone, .owner = owner};
  uv_timer_init(loop, &monitor->timer);
  monitor->timer.data = monitor;
  uv_timer_start(&monitor->timer, on_poll, POLL_MILLISECONDS, POLL_MILLISECONDS);
  uv_unref((uv_handle_t *)&monitor->timer);
  return monitor;
}

static void on_closed(uv_handle_t *timer) {
  free(timer->data);
}

void process_monitor_stop(ProcessMonitor *monitor) {
  if (monitor)
    uv_close((uv_handle_t *)&monitor->timer, on_closed);
}
