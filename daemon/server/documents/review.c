#include "server/documents/review.h"

#include <stdlib.h>
#include <string.h>

#include "server/snapshots/snapshot_json.h"
#include "shapes/shapes.h"

// In milliseconds.
enum {
  DEBOUNCE = 4,   // Gathers a burst of edits, such as a macro's, and is too short to notice.
  PATIENCE = 150, // How long old findings may stay on show, to spare the user a flicker.
  IDLE = 300,     // The pause before confirming, and before each finer count.
};

struct Review {
  Job job;
  bool stopped;
  bool shows_errors; // The diagnostics last published, for any version, were of an invalid text.
  uv_timer_t timer;
  unsigned precision;
  bool confirming; // The next or latest job confirms the published analysis.
  // As last published. The snapshot owns the count's digits.
  Status status;
  Count count;
  // What the latest job left: an analysis in its arena, and diagnostics yet to be published.
  const Analysis *analysis;
  cJSON *diagnostics;
  cJSON *early; // The diagnostics that need no engine, until they are published or outdated.
};

static void on_timer_closed(uv_handle_t *timer) {
  Review *review = timer->data;
  cJSON_Delete(review->diagnostics);
  cJSON_Delete(review->early);
  job_release(&review->job);
  free(review);
}

static void dispose(Review *review) {
  uv_close((uv_handle_t *)&review->timer, on_timer_closed);
}

static void start_job(Review *review, Lane lane, void (*run)(Job *), void (*finish)(Job *)) {
  review->job.lane = lane;
  review->job.run = run;
  review->job.finish = finish;
  job_start(&review->job);
}

// Takes the diagnostics, if there are any.
static void publish(Review *review, cJSON **diagnostics, bool errors) {
  if (!*diagnostics)
    return;
  if (!review->job.jobs->client->capabilities.diagnostic_tags)
    for (cJSON *item = (*diagnostics)->child; item; item = item->next)
      cJSON_DeleteItemFromObjectCaseSensitive(item, "tags");
  cJSON *params = snapshot_identify(review->job.snapshot, cJSON_CreateObject());
  json_set(params, "diagnostics", *diagnostics);
  *diagnostics = NULL;
  outgoing_notify(review->job.jobs->client, "textDocument/publishDiagnostics", params);
  review->shows_errors = errors;
}

static void publish_analysis(Review *review) {
  const Analysis *analysis = review->analysis;
  publish(review, &review->diagnostics, analysis->status == STATUS_INVALID);
  cJSON *status = shape_status(analysis->status, analysis->count);
  json_set(status, "confirmed", shape_certainty(analysis->confirmation.confirmed));
  outgoing_notify(review->job.jobs->client, "nfsm/status",
                  snapshot_identify(review->job.snapshot, status));
  snapshot_publish(review->job.snapshot, analysis, &review->job.arena);
  if (review->precision != PRECISION_QUICK || review->confirming)
    outgoing_refresh(review->job.jobs->client);
  review->status = analysis->status;
  review->count = analysis->count;
}

static bool improves(const Review *review) {
  const Analysis *analysis = review->analysis;
  if (analysis->status != review->status)
    return analysis->status != STATUS_UNDECIDED;
  if (analysis->count.kind != review->count.kind)
    return analysis->count.kind < review->count.kind;
  if (analysis->count.kind == COUNT_AT_MOST)
    return analysis->count.bits < review->count.bits;
  return strcmp(analysis->count.digits, review->count.digits) != 0;
}

// What idle time adds to the published analysis.
static Analysis deepen(Review *review) {
  Job *job = &review->job;
  const Analysis *published = snapshot_published(job->snapshot);
  if (review->confirming)
    return analysis_confirm(&job->arena, published, job_effort(job));
  Analysis finer = analysis_run(&job->arena, published->source, job_effort(job), review->precision,
                                job->settings.max_options);
  return published->status == STATUS_RESOLVED
             ? analysis_with_confirmation(&job->arena, &finer, published->confirmation)
             : finer;
}

static void analyse(Job *job) {
  Review *review = (Review *)job;
  if (review->precision == PRECISION_QUICK && !review->confirming) {
    review->analysis = job_analysis(job);
  } else {
    Analysis deeper = deepen(review);
    review->analysis = ARENA_COPY(&job->arena, &deeper, 1);
  }
  if (!job_cancelled(job))
    review->diagnostics =
        shape_diagnostics(snapshot_positions(job->snapshot), &review->analysis->diagnostics);
}

static void on_idle(uv_timer_t *timer);

static void on_analysed(Job *job) {
  Review *review = (Review *)job;
  uv_timer_stop(&review->timer);
  job->progress.title = NULL; // Refining is quiet.
  if (review->stopped)
    dispose(review);
  if (job_cancelled(job))
    return;
  bool refinable = review->analysis->refinable && review->precision < PRECISION_FINEST;
  if (review->precision == PRECISION_QUICK || review->confirming || improves(review))
    publish_analysis(review);
  review->confirming = snapshot_published(job->snapshot)->confirmable;
  if (review->confirming || refinable)
    uv_timer_start(&review->timer, on_idle, IDLE, IDLE);
  cJSON_Delete(review->diagnostics);
  cJSON_Delete(review->early);
  review->diagnostics = review->early = NULL;
  arena_release(&job->arena);
}

static void on_idle(uv_timer_t *timer) {
  Review *review = timer->data;
  if (!jobs_idle(review->job.jobs))
    return;
  uv_timer_stop(timer);
  review->precision += !review->confirming;
  start_job(review, LANE_HEAVY, analyse, on_analysed);
}

static void on_patience_ended(uv_timer_t *timer) {
  Review *review = timer->data;
  publish(review, &review->early, false);
}

static void parse(Job *job) {
  Review *review = (Review *)job;
  const Source *source = snapshot_source(job->snapshot);
  if (source->valid)
    review->early = shape_diagnostics(snapshot_positions(job->snapshot), &source->diagnostics);
  else
    analyse(job); // Errors are the whole analysis.
}

static void on_parsed(Job *job) {
  Review *review = (Review *)job;
  if (!review->early || job_cancelled(job)) {
    on_analysed(job);
    return;
  }
  // A mended error should go at once, and an invalid text had no findings that could flicker.
  if (review->shows_errors)
    publish(review, &review->early, false);
  uv_timer_start(&review->timer, on_patience_ended, PATIENCE, 0);
  job->progress.title = "Analysing the model";
  start_job(review, LANE_HEAVY, analyse, on_analysed);
}

static void on_debounced(uv_timer_t *timer) {
  start_job(timer->data, LANE_QUICK, parse, on_parsed);
}

Review *review_start(Jobs *jobs, Snapshot *snapshot, Review *earlier) {
  Review *review = memory_checked(malloc(sizeof *review));
  *review = (Review){
      .job = {.jobs = jobs,
              .snapshot = snapshot_retain(snapshot),
              .settings = jobs->client->settings},
      .shows_errors = earlier && earlier->shows_errors,
  };
  if (earlier)
    review_stop(earlier);
  uv_timer_init(jobs->client->loop, &review->timer);
  review->timer.data = review;
  uv_timer_start(&review->timer, on_debounced, DEBOUNCE, 0);
  return review;
}

void review_stop(Review *review) {
  review->stopped = true;
  uv_timer_stop(&review->timer);
  if (review->job.running)
    job_cancel(&review->job);
  else
    dispose(review);
}
