#include "server/documents/menu_interview.h"

#include <stdlib.h>

#include "protocol/json.h"
#include "server/documents/menu.h"
#include "server/snapshots/snapshot_json.h"

struct MenuInterview {
  Job job;          // Finds the screen. Its snapshot is the version that is being asked about.
  Snapshot *latest; // The document's newest version. One reference, or NULL once it has ended.
  OutgoingRequest request;
  bool awaits_edit; // The client has applied an answer, but has yet to send the change.
  bool stopped;

  Arena arena; // Owns the state.
  Interview state;
  Screen screen; // In the job's arena.
};

// Leaves only what its owner may still point to. The job must not be running.
static void end(MenuInterview *interview) {
  job_release(&interview->job);
  arena_release(&interview->arena);
  snapshot_release(interview->latest);
  interview->latest = NULL;
}

static void dispose(MenuInterview *interview) {
  end(interview);
  free(interview);
}

// New settings bring a new snapshot too, but of the same version and text.
static bool is_stale(const MenuInterview *interview) {
  const Snapshot *asked = interview->job.snapshot;
  const Snapshot *latest = interview->latest;
  return asked != latest && (asked->version != latest->version ||
                             !text_equal(snapshot_text(asked), snapshot_text(latest)));
}

static void seek_screen(MenuInterview *interview) {
  job_release(&interview->job);
  interview->job.snapshot = snapshot_retain(interview->latest);
  interview->job.settings = interview->job.jobs->client->settings;
  interview->awaits_edit = false;
  job_start(&interview->job);
}

// The change may come before this response or after it.
static void on_applied(void *owner, const RpcMessage *response) {
  MenuInterview *interview = owner;
  if (!cJSON_IsTrue(json_get(response->result, "applied"))) {
    outgoing_show(interview->job.jobs->client, MESSAGE_WARNING,
                  "The editor did not accept the edit, so the answer was not recorded.");
    end(interview);
  } else if (is_stale(interview)) {
    seek_screen(interview);
  } else {
    interview->awaits_edit = true;
  }
}

static void take(MenuInterview *interview, const ScreenReply *reply) {
  Job *job = &interview->job;
  cJSON *params = NULL;
  if (reply->edits.count) {
    const char *label = reply->kind < REPLY_UNDO ? "Record the answer" : reply->title;
    params = json_object_of("label", cJSON_CreateString(label));
    json_set(
        params, "edit",
        snapshot_workspace_edit(job->snapshot, &reply->edits, job->jobs->client->capabilities));
  }
  interview->state = interview_keep(&interview->arena, &reply->next);
  if (params)
    outgoing_request(job->jobs->client, &interview->request, "workspace/applyEdit", params,
                     on_applied, interview);
  else
    seek_screen(interview);
}

static void explain_lack_of_menus(Client *client) {
  outgoing_show(client, MESSAGE_WARNING,
                "This editor cannot ask step by step. Pick a response from the code actions on an "
                "uncertain line instead.");
}

static void on_picked(void *owner, const RpcMessage *response) {
  MenuInterview *interview = owner;
  Client *client = interview->job.jobs->client;
  const ScreenReply *reply = menu_find(&interview->screen, response->result);
  if (response->error_code == RPC_METHOD_NOT_FOUND) {
    client->capabilities.lacks_menus = true;
    explain_lack_of_menus(client);
    outgoing_refresh(client);
    end(interview);
  } else if (!reply) { // Any other error is a dismissal too: a client may report a quit as one.
    end(interview);
  } else if (is_stale(interview)) {
    outgoing_show(
        client, MESSAGE_WARNING,
        "The model changed after that question was asked, so the answer was not recorded.");
    seek_screen(interview);
  } else {
    take(interview, reply);
  }
}

static void find_screen(Job *job) {
  MenuInterview *interview = (MenuInterview *)job;
  InterviewSettings settings = {job_effort(job), client_settings_policy_for_person(job->settings),
                                .confirms = job->settings.confirms};
  interview->screen =
      interview_screen(&job->arena, snapshot_source(job->snapshot), &interview->state, &settings);
}

static void show_screen(MenuInterview *interview) {
  Job *job = &interview->job;
  cJSON *params =
      menu_params(&job->arena, &interview->screen, &snapshot_source(job->snapshot)->named.names,
                  job->jobs->client->capabilities.multiline_messages);
  if (menu_is_needed(&interview->screen)) {
    outgoing_request(job->jobs->client, &interview->request, "window/showMessageRequest", params,
                     on_picked, interview);
  } else {
    outgoing_notify(job->jobs->client, "window/showMessage", params);
    end(interview);
  }
}

static void on_screen_found(Job *job) {
  MenuInterview *interview = (MenuInterview *)job;
  if (interview->stopped)
    dispose(interview);
  else if (job->withdrawn)
    end(interview);
  else if (job_cancelled(job))
    seek_screen(interview); // An edit cancelled it.
  else
    show_screen(interview);
}

MenuInterview *menu_interview_start(Jobs *jobs, Snapshot *snapshot, uint32_t line) {
  if (jobs->client->capabilities.lacks_menus) {
    explain_lack_of_menus(jobs->client);
    return NULL;
  }
  MenuInterview *interview = memory_checked(malloc(sizeof *interview));
  *interview = (MenuInterview){
      .job = {find_screen, on_screen_found, jobs, .perishable = true,
              .progress = {.title = "Choosing a question", .cancellable = true}},
      .latest = snapshot_retain(snapshot),
      .state.now.line_number = line == NONE ? 0 : line + 1,
  };
  seek_screen(interview);
  return interview;
}

void menu_interview_follow(MenuInterview *interview, Snapshot *snapshot) {
  if (!interview || !interview->latest)
    return;
  snapshot_release(interview->latest);
  interview->latest = snapshot_retain(snapshot);
  if (interview->awaits_edit && is_stale(interview))
    seek_screen(interview);
}

void menu_interview_stop(MenuInterview *interview) {
  if (!interview)
    return;
  interview->stopped = true;
  outgoing_abandon(&interview->request);
  if (interview->job.running)
    job_cancel(&interview->job);
  else
    dispose(interview);
}
