#include "server/dialogue.h"

#include <stdlib.h>

#include "protocol/json.h"
#include "server/job.h"
#include "server/menu.h"
#include "server/places.h"

typedef struct Dialogue {
  Job job;            // Finds the screen. Its snapshot is the version that is being asked about.
  Document *document; // NULL once stopped.
  Call call;
  bool awaits_edit; // The client has applied an answer, but has yet to send the change.

  Arena arena; // Owns the interview.
  Interview interview;
  Screen screen; // In the job's arena.
} Dialogue;

static void dispose(Dialogue *dialogue) {
  job_release(&dialogue->job);
  arena_release(&dialogue->arena);
  free(dialogue);
}

void dialogue_stop(Document *document) {
  Dialogue *dialogue = document->dialogue;
  if (!dialogue)
    return;
  document->dialogue = NULL;
  dialogue->document = NULL;
  client_abandon(&dialogue->call);
  if (dialogue->job.running)
    job_cancel(&dialogue->job);
  else
    dispose(dialogue);
}

// New settings bring a new snapshot too, but of the same version and text.
static bool is_stale(const Dialogue *dialogue) {
  const Snapshot *asked = dialogue->job.snapshot;
  const Snapshot *latest = dialogue->document->snapshot;
  return asked != latest && (asked->version != latest->version ||
                             !text_equal(snapshot_text(asked), snapshot_text(latest)));
}

static void seek_screen(Dialogue *dialogue) {
  job_release(&dialogue->job);
  dialogue->job.snapshot = snapshot_retain(dialogue->document->snapshot);
  dialogue->job.settings = dialogue->job.connection->settings;
  dialogue->awaits_edit = false;
  job_start(&dialogue->job);
}

void dialogue_notice_edit(Document *document) {
  if (document->dialogue && document->dialogue->awaits_edit && is_stale(document->dialogue))
    seek_screen(document->dialogue);
}

// The change may come before this response or after it.
static void on_applied(void *owner, const RpcMessage *response) {
  Dialogue *dialogue = owner;
  if (!cJSON_IsTrue(json_get(response->result, "applied"))) {
    client_show(dialogue->job.connection, MESSAGE_WARNING,
                "The editor did not accept the edit, so the answer was not recorded.");
    dialogue_stop(dialogue->document);
  } else if (is_stale(dialogue)) {
    seek_screen(dialogue);
  } else {
    dialogue->awaits_edit = true;
  }
}

static void take(Dialogue *dialogue, const ScreenReply *reply) {
  Job *job = &dialogue->job;
  cJSON *params = NULL;
  if (reply->edits.count) {
    const char *label = reply->kind < REPLY_UNDO ? "Record the answer" : reply->title;
    params = json_object_of("label", cJSON_CreateString(label));
    json_set(params, "edit",
             snapshot_workspace_edit(job->snapshot, &reply->edits, job->connection->client));
  }
  dialogue->interview = interview_keep(&dialogue->arena, &reply->next);
  if (params)
    client_call(job->connection, &dialogue->call, "workspace/applyEdit", params, on_applied,
                dialogue);
  else
    seek_screen(dialogue);
}

static void explain_lack_of_menus(Connection *connection) {
  client_show(connection, MESSAGE_WARNING,
              "This editor cannot ask step by step. Pick a response from the code actions on an "
              "uncertain line instead.");
}

static void on_picked(void *owner, const RpcMessage *response) {
  Dialogue *dialogue = owner;
  Connection *connection = dialogue->job.connection;
  const ScreenReply *reply = menu_find(&dialogue->screen, response->result);
  if (response->error_code == RPC_METHOD_NOT_FOUND) {
    connection->client.lacks_menus = true;
    explain_lack_of_menus(connection);
    client_refresh(connection);
    dialogue_stop(dialogue->document);
  } else if (!reply) { // Any other error is a dismissal too: a client may report a quit as one.
    dialogue_stop(dialogue->document);
  } else if (is_stale(dialogue)) {
    client_show(connection, MESSAGE_WARNING,
                "The model changed after that question was asked, so the answer was not recorded.");
    seek_screen(dialogue);
  } else {
    take(dialogue, reply);
  }
}

static void find_screen(Job *job) {
  Dialogue *dialogue = (Dialogue *)job;
  InterviewSettings settings = {job_effort(job), settings_policy_for_person(job->settings),
                                .confirms = job->settings.confirms};
  dialogue->screen = interview_screen(&job->arena, snapshot_source(job->snapshot),
                                      &dialogue->interview, &settings);
}

static void show_screen(Dialogue *dialogue) {
  Job *job = &dialogue->job;
  cJSON *params =
      menu_params(&job->arena, &dialogue->screen, &snapshot_source(job->snapshot)->named.names,
                  job->connection->client.multiline_messages);
  if (menu_is_needed(&dialogue->screen)) {
    client_call(job->connection, &dialogue->call, "window/showMessageRequest", params, on_picked,
                dialogue);
  } else {
    client_notify(job->connection, "window/showMessage", params);
    dialogue_stop(dialogue->document);
  }
}

static void on_screen_found(Job *job) {
  Dialogue *dialogue = (Dialogue *)job;
  if (!dialogue->document)
    dispose(dialogue);
  else if (job->withdrawn)
    dialogue_stop(dialogue->document);
  else if (job_cancelled(job))
    seek_screen(dialogue); // An edit cancelled it.
  else
    show_screen(dialogue);
}

void dialogue_start(Document *document, uint32_t line) {
  dialogue_stop(document);
  if (document->connection->client.lacks_menus) {
    explain_lack_of_menus(document->connection);
    return;
  }
  Dialogue *dialogue = memory_checked(malloc(sizeof *dialogue));
  *dialogue = (Dialogue){
      .job = {find_screen, on_screen_found, document->connection, .perishable = true,
              .progress = {.title = "Choosing a question", .cancellable = true}},
      .document = document,
      .interview.now.line_number = line == NONE ? 0 : line + 1,
  };
  document->dialogue = dialogue;
  seek_screen(dialogue);
}
