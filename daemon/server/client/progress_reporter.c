#include "server/client/progress_reporter.h"

#include <stdlib.h>

#include "protocol/json.h"

enum { DELAY = 600, TICK = 150 }; // In milliseconds.

static cJSON *with_token(const ProgressReporter *progress) {
  return json_object_of("token", cJSON_CreateNumber((double)progress->token));
}

static cJSON *new_value(const ProgressReporter *progress, const char *kind) {
  cJSON *value = json_object_of("kind", cJSON_CreateString(kind));
  json_set(value, "percentage", cJSON_CreateNumber(progress->percent));
  return value;
}

static void send_value(const ProgressReporter *progress, cJSON *value) {
  cJSON *params = with_token(progress);
  json_set(params, "value", value);
  outgoing_notify(progress->client, "$/progress", params);
}

static void on_created(void *owner, const RpcMessage *response) {
  ProgressReporter *progress = owner;
  if (response->failed)
    return;
  progress->state = PROGRESS_SHOWN;
  cJSON *value = new_value(progress, "begin");
  json_set(value, "title", cJSON_CreateString(progress->title));
  json_set(value, "cancellable", cJSON_CreateBool(progress->cancellable));
  send_value(progress, value);
}

static void on_tick(uv_timer_t *timer) {
  ProgressReporter *progress = timer->data;
  Client *client = progress->client;
  if (client->phase != PHASE_RUNNING)
    return;
  unsigned percent = atomic_load(&progress->watch->percent);
  bool moved = percent > progress->percent;
  if (moved)
    progress->percent = percent < 100 ? percent : 100;
  if (progress->state == PROGRESS_SHOWN && moved)
    send_value(progress, new_value(progress, "report"));
  if (progress->state == PROGRESS_UNUSED) {
    progress->state = PROGRESS_REQUESTED;
    progress->token = ++client->serial;
    outgoing_request(client, &progress->creation, "window/workDoneProgress/create",
                     with_token(progress), on_created, progress);
  }
}

void progress_reporter_begin(ProgressReporter *progress, Client *client, Watch *watch) {
  if (!progress->title || !client->capabilities.shows_progress)
    return;
  progress->client = client;
  progress->watch = watch;
  progress->timer = memory_checked(malloc(sizeof *progress->timer));
  uv_timer_init(client->loop, progress->timer);
  progress->timer->data = progress;
  uv_timer_start(progress->timer, on_tick, DELAY, TICK);
}

static void on_timer_closed(uv_handle_t *timer) {
  free(timer);
}

void progress_reporter_end(ProgressReporter *progress) {
  if (!progress->timer)
    return;
  uv_close((uv_handle_t *)progress->timer, on_timer_closed);
  outgoing_abandon(&progress->creation);
  if (progress->state == PROGRESS_SHOWN)
    send_value(progress, json_object_of("kind", cJSON_CreateString("end")));
  *progress = (ProgressReporter){.title = progress->title, .cancellable = progress->cancellable};
}

bool progress_reporter_has_token(const ProgressReporter *progress, int64_t token) {
  return progress->state != PROGRESS_UNUSED && (int64_t)progress->token == token;
}
