// Runs a client's work off the loop, and cancels it. A running job has a thread to itself.
#pragma once

#include "base/budget.h"
#include "server/client/progress_reporter.h"
#include "server/jobs/scheduler.h"
#include "server/snapshots/snapshot.h"

typedef struct Job Job;

// All the jobs of one client. It lives inside its owner.
typedef struct {
  Client *client;
  LIST_HEAD(, Job) running;
  Scheduler scheduler;
  void (*finished)(void *owner);
  void *owner;
} Jobs;

// `finished` is called after each job's `finish`.
void jobs_open(Jobs *jobs, Client *client, void (*finished)(void *owner), void *owner);
// None may be running. The handle that `closed` gets has the owner as its data.
void jobs_close(Jobs *jobs, uv_close_cb closed);
bool jobs_idle(const Jobs *jobs);
void jobs_cancel_all(Jobs *jobs);
void jobs_cancel_perishable(Jobs *jobs, const Snapshot *snapshot);
// Withdraws the job whose bar has this token, if that bar offers cancelling.
void jobs_withdraw_by_token(Jobs *jobs, int64_t token);

// The first member of whatever the work is for, whose owner keeps it until `finish` is called.
struct Job {
  // On its thread. It may use the snapshot, the arena and its own fields, but not the client.
  void (*run)(Job *job);
  // On the loop, exactly once for each start: also if the job was cancelled and never ran. It may
  // free the job or start it again.
  void (*finish)(Job *job);
  Jobs *jobs;         // Stays open until the job has finished.
  Snapshot *snapshot; // One reference.
  ClientSettings settings;
  Arena arena;
  Lane lane;
  bool perishable; // An edit to the document cancels it.
  bool running;    // From its start until `finish` is called.
  bool withdrawn;  // The client cancelled it.
  Watch watch;
  ProgressReporter progress; // Give it a title to have a bar while the job runs.

  ScheduledTask task;
  LIST_ENTRY(Job) link;
};

void job_start(Job *job);
// Does nothing to a job that is not running.
void job_cancel(Job *job);
// Cancels it at the client's wish.
void job_withdraw(Job *job);
bool job_cancelled(Job *job);
Effort job_effort(Job *job);
// The quick analysis of its snapshot, under its settings. It is for `run` alone.
const Analysis *job_analysis(Job *job);
// Releases the arena and the snapshot.
void job_release(Job *job);
