#include "server/document.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/uri.h"
#include "server/dialogue.h"
#include "server/job.h"
#include "server/review.h"

Document *document_find(Connection *connection, const char *uri) {
  Bytes key = uri_key(uri);
  Document *document = LIST_FIRST(&connection->documents);
  while (document && strcmp(document->key.data, key.data) != 0)
    document = LIST_NEXT(document, link);
  bytes_release(&key);
  return document;
}

Document *document_named(Reply *reply, const cJSON *uri, const char *param) {
  if (!cJSON_IsString(uri)) {
    reply_error(reply, RPC_INVALID_PARAMS, "\"%s\" must be a string", param);
    return NULL;
  }
  Document *document = document_find(reply->connection, uri->valuestring);
  if (!document)
    reply_error(reply, RPC_INVALID_PARAMS, "%.1000s is not open", uri->valuestring);
  return document;
}

void document_update(Connection *connection, Snapshot *snapshot) {
  Document *document = document_find(connection, snapshot->uri);
  if (document) {
    review_stop(document);
    jobs_cancel_perishable(connection, document->snapshot);
    snapshot_release(document->snapshot);
  } else {
    document = memory_checked(calloc(1, sizeof *document));
    document->connection = connection;
    document->key = uri_key(snapshot->uri);
    LIST_INSERT_HEAD(&connection->documents, document, link);
  }
  document->snapshot = snapshot;
  review_start(document);
  dialogue_notice_edit(document);
}

void document_close(Document *document) {
  review_stop(document);
  dialogue_stop(document);
  LIST_REMOVE(document, link);
  snapshot_release(document->snapshot);
  bytes_release(&document->key);
  free(document);
}

void documents_close_all(Connection *connection) {
  for (Document *document = LIST_FIRST(&connection->documents), *next; document; document = next) {
    next = LIST_NEXT(document, link);
    document_close(document);
  }
}
