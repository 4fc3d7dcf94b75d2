// Keeps the documents that a client has open, each with its review and any interview. Only the loop
// touches them.
#pragma once

#include "server/client/responder.h"
#include "server/documents/menu_interview.h"
#include "server/documents/review.h"

typedef struct Document {
  Bytes key;                // The same for every spelling of its uri.
  Snapshot *snapshot;       // The newest version. One reference.
  Review *review;           // Of that version.
  MenuInterview *interview; // The latest, which may have ended, or NULL.
  LIST_ENTRY(Document) link;
} Document;

// It owns its documents, until they are closed.
typedef struct {
  Jobs *jobs;
  LIST_HEAD(, Document) open;
} Documents;

// By any spelling of its uri. NULL if it is not open.
Document *document_find(Documents *documents, const char *uri);
// The document with the uri that a param gives, or NULL after responding with an error.
Document *document_named(Documents *documents, Responder *responder, const cJSON *uri,
                         const char *param);

// Opens the snapshot's document, or moves it to that version. Takes the reference.
void document_update(Documents *documents, Snapshot *snapshot);
// Replaces any interview that the document has. `line` is as in menu_interview_start.
void document_start_interview(Documents *documents, Document *document, uint32_t line);
void document_close(Document *document);
void documents_close_all(Documents *documents);
