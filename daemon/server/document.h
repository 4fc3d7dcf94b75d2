// The documents that a client has open. The connection owns them, and only the loop touches them.
#pragma once

#include "server/reply.h"
#include "server/snapshot.h"

typedef struct Document {
  Connection *connection;
  Bytes key;                 // The same for every spelling of its uri.
  Snapshot *snapshot;        // The newest version. One reference.
  struct Review *review;     // Of that version.
  struct Dialogue *dialogue; // NULL unless nfsm.ask is under way.
  bool shows_errors;         // The diagnostics last published were those of an invalid text.
  LIST_ENTRY(Document) link;
} Document;

// By any spelling of its uri. NULL if it is not open.
Document *document_find(Connection *connection, const char *uri);
// The document with the uri that a param gives, or NULL after replying with an error.
Document *document_named(Reply *reply, const cJSON *uri, const char *param);

// Opens the snapshot's document, or moves it to that version. Takes the reference.
void document_update(Connection *connection, Snapshot *snapshot);
void document_close(Document *document);
void documents_close_all(Connection *connection);
