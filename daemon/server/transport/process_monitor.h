// Notices when a client's process has ended.
#pragma once

#include <stdint.h>
#include <uv.h>

typedef struct ProcessMonitor ProcessMonitor;

// Calls `gone` once, from the loop, which the monitor does not keep running. Returns NULL if there
// is no such process to begin with: the client may be on another machine or in another PID
// namespace, and alive.
ProcessMonitor *process_monitor_start(uv_loop_t *loop, int32_t process, void (*gone)(void *owner),
                                      void *owner);
// Frees it, whether or not the process has gone. Accepts NULL.
void process_monitor_stop(ProcessMonitor *monitor);
