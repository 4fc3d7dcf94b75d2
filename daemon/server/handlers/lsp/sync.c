// Keeping each document's text in step with the client's.
#include <stdlib.h>

#include "protocol/json.h"
#include "server/client/limits.h"
#include "server/client/outgoing.h"
#include "server/handlers/lsp/handlers.h"
#include "server/snapshots/snapshot_json.h"

enum {
  DOCUMENT_MOST_BYTES = DOCUMENT_MOST_MEBIBYTES * MEBIBYTE,
  MOST_BYTES_MOVED_ON_LOOP = MEBIBYTE, // Each change may move and index the whole text.
};

// One didChange, on its way to the next version.
typedef struct {
  Job job; // Its snapshot is the version before.
  Connection *connection;
  cJSON *params;  // Owned, and set only off the loop.
  Snapshot *next; // NULL if the changes cannot be followed.
  bool too_long;
} Update;

static bool read_version(const cJSON *params, int64_t *version) {
  return json_integer(json_get(params, "textDocument.version"), INT32_MIN, INT32_MAX, version);
}

static Document *find_document(Connection *connection, const cJSON *params) {
  const char *uri = json_get_string(params, "textDocument.uri");
  return uri ? document_find(&connection->documents, uri) : NULL;
}

static void close_and_clear(Connection *connection, Document *document) {
  cJSON *params = snapshot_identify(document->snapshot, cJSON_CreateObject());
  json_set(params, "diagnostics", cJSON_CreateArray());
  jobs_cancel_perishable(&connection->jobs, document->snapshot);
  document_close(document);
  outgoing_notify(&connection->client, "textDocument/publishDiagnostics", params);
}

static void refuse_length(Connection *connection, const char *uri) {
  outgoing_show(
      &connection->client, MESSAGE_ERROR,
      "nfsm is ignoring %.1000s, which is longer than %d MiB. Shorten it and open it again.", uri,
      DOCUMENT_MOST_MEBIBYTES);
}

static size_t count_documents(const Connection *connection) {
  size_t count = 0;
  const Document *document = NULL;
  LIST_FOREACH(document, &connection->documents.open, link) {
    count++;
  }
  return count;
}

void handle_did_open(Connection *connection, const cJSON *params) {
  const char *uri = json_get_string(params, "textDocument.uri");
  const cJSON *text = json_get(params, "textDocument.text");
  int64_t version = 0;
  if (!uri || !cJSON_IsString(text) || !read_version(params, &version)) {
    outgoing_show(&connection->client, MESSAGE_ERROR,
                  "nfsm cannot open the document: didOpen needs a uri, a version and a text.");
    return;
  }
  Document *document = document_find(&connection->documents, uri);
  if (!document && count_documents(connection) >= DOCUMENTS_MOST) {
    outgoing_show(&connection->client, MESSAGE_ERROR,
                  "nfsm is ignoring %.1000s, because %d documents are open.", uri, DOCUMENTS_MOST);
    return;
  }
  Bytes bytes = json_bytes(text);
  if (bytes.length <= DOCUMENT_MOST_BYTES) {
    document_update(&connection->documents,
                    snapshot_new(bytes, uri, version, connection->client.capabilities.encoding));
    return;
  }
  bytes_release(&bytes);
  refuse_length(connection, uri);
  if (document)
    close_and_clear(connection, document);
}

static bool apply_change(Bytes *text, Positions *positions, const cJSON *change) {
  const cJSON *range = json_get(change, "range");
  const cJSON *string = json_get(change, "text");
  size_t start = 0;
  size_t end = text->length;
  if (!cJSON_IsString(string) || (range && !range_from_json(positions, range, &start, &end)))
    return false;
  Bytes inserted = json_bytes(string);
  bytes_replace(text, start, end, inserted.data, inserted.length);
  bytes_release(&inserted);
  positions_follow_edit(positions, text->data, text->length, start);
  return true;
}

static void apply_changes(Update *update, const cJSON *params) {
  const Snapshot *old = update->job.snapshot;
  const cJSON *changes = json_get(params, "contentChanges");
  int64_t version = 0;
  if (!cJSON_IsArray(changes) || !read_version(params, &version))
    return;
  Bytes text = {0};
  bytes_add(&text, old->text.data, old->text.length);
  Positions positions = positions_index(text.data, text.length, old->encoding);
  const cJSON *change = changes->child;
  while (change && !job_cancelled(&update->job) && apply_change(&text, &positions, change))
    change = change->next;
  positions_release(&positions);
  update->too_long = text.length > DOCUMENT_MOST_BYTES;
  if (change || update->too_long)
    bytes_release(&text);
  else
    update->next = snapshot_new(text, old->uri, version, old->encoding);
}

static void conclude(Update *update) {
  Connection *connection = update->connection;
  const char *uri = update->job.snapshot->uri;
  Document *document = document_find(&connection->documents, uri);
  if (!document) { // The client has gone meanwhile.
    snapshot_release(update->next);
  } else if (update->next) {
    document_update(&connection->documents, update->next);
  } else {
    if (update->too_long)
      refuse_length(connection, uri);
    else
      outgoing_show(&connection->client, MESSAGE_ERROR,
                    "nfsm could not follow a change to %s. Close the file and open it again.", uri);
    // Edits made for a text that the client no longer has would damage the one that it has.
    close_and_clear(connection, document);
  }
  job_release(&update->job);
  cJSON_Delete(update->params);
  free(update);
}

static void apply_off_loop(Job *job) {
  Update *update = (Update *)job;
  apply_changes(update, update->params);
}

static void on_applied(Job *job) {
  Update *update = (Update *)job;
  Connection *connection = update->connection;
  conclude(update);
  connection_resume(connection);
}

static bool is_slow(const Snapshot *snapshot, const cJSON *params) {
  uint64_t changes = (uint64_t)cJSON_GetArraySize(json_get(params, "contentChanges"));
  return changes * (snapshot->text.length + json_footprint(params)) > MOST_BYTES_MOVED_ON_LOOP;
}

void handle_did_change(Connection *connection, const cJSON *params) {
  Document *document = find_document(connection, params);
  if (!document)
    return;
  Update *update = memory_checked(malloc(sizeof *update));
  *update = (Update){.job = {apply_off_loop, on_applied, &connection->jobs,
                             snapshot_retain(document->snapshot), .lane = LANE_QUICK},
                     .connection = connection};
  if (connection->in_batch || !is_slow(document->snapshot, params)) {
    apply_changes(update, params);
    conclude(update);
    return;
  }
  update->params = memory_checked(cJSON_Duplicate(params, true));
  connection_pause(connection);
  job_start(&update->job);
}

void handle_did_close(Connection *connection, const cJSON *params) {
  Document *document = find_document(connection, params);
  if (document)
    close_and_clear(connection, document);
}
