#include "server/documents/document.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/uri.h"

Document *document_find(Documents *documents, const char *uri) {
  Bytes key = uri_key(uri);
  Document *document = LIST_FIRST(&documents->open);
  while (document && strcmp(document->key.data, key.data) != 0)
    document = LIST_NEXT(document, link);
  bytes_release(&key);
  return document;
}

Document *document_named(Documents *documents, Responder *responder, const cJSON *uri,
                         const char *param) {
  if (!cJSON_IsString(uri)) {
    respond_error(responder, RPC_INVALID_PARAMS, "\"%s\" must be a string", param);
    return NULL;
  }
  Document *document = document_find(documents, uri->valuestring);
  if (!document)
    respond_error(responder, RPC_INVALID_PARAMS, "%.1000s is not open", uri->valuestring);
  return document;
}

void document_update(Documents *documents, Snapshot *snapshot) {
  Document *document = document_find(documents, snapshot->uri);
  if (document) {
    jobs_cancel_perishable(documents->jobs, document->snapshot);
    snapshot_release(document->snapshot);
  } else {
    document = memory_checked(calloc(1, sizeof *document));
    document->key = uri_key(snapshot->uri);
    LIST_INSERT_HEAD(&documents->open, document, link);
  }
  document->snapshot = snapshot;
  document->review = review_start(documents->jobs, snapshot, document->review);
  menu_interview_follow(document->interview, snapshot);
}

void document_start_interview(Documents *documents, Document *document, uint32_t line) {
  menu_interview_stop(document->interview);
  document->interview = menu_interview_start(documents->jobs, document->snapshot, line);
}

void document_close(Document *document) {
  review_stop(document->review);
  menu_interview_stop(document->interview);
  LIST_REMOVE(document, link);
  snapshot_release(document->snapshot);
  bytes_release(&document->key);
  free(document);
}

void documents_close_all(Documents *documents) {
  for (Document *document = LIST_FIRST(&documents->open), *next; document; document = next) {
    next = LIST_NEXT(document, link);
    document_close(document);
  }
}
