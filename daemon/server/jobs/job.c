#include "server/jobs/job.h"

static void run(void *owner) {
  Job *job = owner;
  if (!job_cancelled(job))
    job->run(job);
}

static void conclude(void *owner) {
  Job *job = owner;
  Jobs *jobs = job->jobs;
  LIST_REMOVE(job, link);
  job->running = false;
  progress_reporter_end(&job->progress);
  job->finish(job);
  jobs->finished(jobs->owner);
}

void job_start(Job *job) {
  job->running = true;
  atomic_store(&job->watch.cancelled, false);
  atomic_store(&job->watch.percent, 0);
  LIST_INSERT_HEAD(&job->jobs->running, job, link);
  progress_reporter_begin(&job->progress, job->jobs->client, &job->watch);
  scheduler_add(&job->jobs->scheduler, &job->task, job->lane, job);
}

void job_cancel(Job *job) {
  if (job->running && !atomic_exchange(&job->watch.cancelled, true))
    scheduler_skip(&job->task);
}

void job_withdraw(Job *job) {
  job->withdrawn = true;
  job_cancel(job);
}

bool job_cancelled(Job *job) {
  return watch_cancelled(&job->watch);
}

Effort job_effort(Job *job) {
  return (Effort){.budget = job->settings.budget, .watch = &job->watch};
}

const Analysis *job_analysis(Job *job) {
  return snapshot_analysis(job->snapshot, &job->arena, job_effort(job), job->settings.max_options);
}

void job_release(Job *job) {
  arena_release(&job->arena);
  snapshot_release(job->snapshot);
  job->snapshot = NULL;
}

void jobs_open(Jobs *jobs, Client *client, void (*finished)(void *owner), void *owner) {
  *jobs = (Jobs){.client = client, .finished = finished, .owner = owner};
  scheduler_open(&jobs->scheduler, client->loop, run, conclude);
}

void jobs_close(Jobs *jobs, uv_close_cb closed) {
  scheduler_close(&jobs->scheduler, closed, jobs->owner);
}

bool jobs_idle(const Jobs *jobs) {
  return LIST_EMPTY(&jobs->running);
}

void jobs_cancel_all(Jobs *jobs) {
  Job *job = NULL;
  LIST_FOREACH(job, &jobs->running, link) {
    job_cancel(job);
  }
}

void jobs_cancel_perishable(Jobs *jobs, const Snapshot *snapshot) {
  Job *job = NULL;
  LIST_FOREACH(job, &jobs->running, link) {
    if (job->perishable && job->snapshot == snapshot)
      job_cancel(job);
  }
}

void jobs_withdraw_by_token(Jobs *jobs, int64_t token) {
  Job *job = NULL;
  LIST_FOREACH(job, &jobs->running, link) {
    if (job->progress.cancellable && progress_reporter_has_token(&job->progress, token))
      job_withdraw(job);
  }
}
