#include "server/handlers/nfsm/screen.h"

#include "server/connection/params.h"
#include "server/handlers/nfsm/handlers.h"
#include "server/snapshots/snapshot_json.h"
#include "shapes/shapes.h"

// Every reply carries a state, so their size matters.
enum { MOST_TURNS_SENT = 100 };

bool params_interview(Request *request, Interview *interview, Text *typed) {
  const char *state = json_get_string(request->params, "state");
  const char *name = json_get_string(request->params, "name");
  int64_t line = -1;
  if (!params_integer(request, "line", 0, &line))
    return false;
  const char *problem = NULL;
  if (!state || !interview_unpack(request->arena, text_of(state), interview))
    problem = "\"state\" must be \"\", or the state of a reply";
  else if (!name && json_get(request->params, "name"))
    problem = "\"name\" must be a string";
  if (problem) {
    request_fail(request, RPC_INVALID_PARAMS, "%s", problem);
    return false;
  }
  if (!*state)
    interview->now.line_number = line < INT32_MAX ? (uint32_t)(line + 1) : INT32_MAX;
  *typed = text_of(name ? name : "");
  return true;
}

static cJSON *optional(const char *string) {
  return string ? cJSON_CreateString(string) : NULL;
}

static cJSON *shape_size(size_t size) {
  return cJSON_CreateNumber((double)size);
}

static cJSON *shape_screen_progress(const ScreenProgress *progress) {
  if (!progress->text)
    return NULL;
  cJSON *json = json_object_of("settled", shape_size(progress->settled));
  json_set(json, "total", shape_size(progress->total));
  json_set(json, "promptsLeft", shape_size(progress->prompts_left));
  json_set(json, "text", cJSON_CreateString(progress->text));
  return json;
}

static cJSON *shape_stake(Request *request, const ScreenStake *stake) {
  if (!stake->line)
    return NULL;
  cJSON *json = json_object_of("range", snapshot_range(request->job.snapshot, stake->line->span));
  json_set(json, "wording", optional(stake->wording));
  json_set(json, "state", optional(stake->state));
  return json;
}

static cJSON *shape_row(const ScreenRow *row) {
  cJSON *json = json_object_of("step", shape_size(row->step));
  json_set(json, "repeat", shape_size(row->repeat));
  json_set(json, "input", cJSON_CreateString(row->input));
  json_set(json, "output", optional(row->output));
  json_set(json, "new", cJSON_CreateBool(row->is_new));
  return json;
}

static cJSON *shape_reply(Request *request, const ScreenReply *reply) {
  static const char *const KINDS[] = {
      [REPLY_OUTPUT] = "output",   [REPLY_READING] = "reading", [REPLY_SKIP] = "skip",
      [REPLY_NONE] = "none",       [REPLY_REJECT] = "reject",   [REPLY_BACK] = "back",
      [REPLY_UNDO] = "undo",       [REPLY_REPAIR] = "repair",   [REPLY_RETRACT] = "retract",
      [REPLY_DISPUTE] = "dispute", [REPLY_UNSKIP] = "unskip",   [REPLY_CONFIRM] = "confirm",
      [REPLY_FINISH] = "finish"};
  cJSON *json = json_object_of("kind", cJSON_CreateString(KINDS[reply->kind]));
  json_set(json, "title", cJSON_CreateString(reply->title));
  json_set(json, "output",
           reply->kind == REPLY_OUTPUT ? json_string(reply->name.bytes, reply->name.length) : NULL);
  json_set(json, "count", shape_count(reply->count));
  json_set(json, "change", reply->edits.count ? change_of(request, &reply->edits) : NULL);
  Arena scratch = {0};
  json_set(json, "state",
           cJSON_CreateString(interview_pack(&scratch, &reply->next, MOST_TURNS_SENT).bytes));
  arena_release(&scratch);
  return json;
}

cJSON *shape_screen(Request *request, const Screen *screen) {
  static const char *const KINDS[] = {
      [SCREEN_PROMPT] = "prompt",     [SCREEN_CORRECTION] = "correction",
      [SCREEN_CONFLICT] = "conflict", [SCREEN_OFFER] = "offer",
      [SCREEN_DONE] = "done",         [SCREEN_OBSTACLE] = "obstacle"};
  const Vocabulary *names = &request->source->named.names;
  cJSON *json = json_object_of("kind", cJSON_CreateString(KINDS[screen->kind]));
  json_set(json, "heading", cJSON_CreateString(screen->heading));
  json_set(json, "message", cJSON_CreateString(screen->message));
  json_set(json, "note", optional(screen->note));
  json_set(json, "progress", shape_screen_progress(&screen->progress));
  json_set(json, "stake", shape_stake(request, &screen->stake));
  json_set(json, "inputs", shape_names(&names->inputs, screen->test.inputs, screen->test.length));
  if (screen->test.length)
    shape_add_given(json, names, screen->test.setting);
  cJSON *rows = cJSON_CreateArray();
  for (size_t at = 0; at < screen->rows.count; at++)
    cJSON_AddItemToArray(rows, shape_row(&screen->rows.items[at]));
  json_set(json, "rows", rows);
  cJSON *replies = cJSON_CreateArray();
  for (size_t at = 0; at < screen->replies.count; at++)
    cJSON_AddItemToArray(replies, shape_reply(request, &screen->replies.items[at]));
  json_set(json, "replies", replies);
  return json;
}
