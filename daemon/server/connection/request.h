// Answers a request about one text in a job. Its handler is a single function, which reads the
// params, works on the snapshot and returns the result. Cancelling, responding and freeing are done
// here.
#pragma once

#include "server/client/responder.h"
#include "server/connection/connection.h"

typedef struct Request Request;

// Returns the new result, with NULL for null, or else `request_fail(…)`.
typedef cJSON *RequestHandler(Request *request);

struct Request {
  Job job;
  const cJSON *params;
  Capabilities capabilities;
  const Source *source;
  Arena *arena; // Lasts until the response is sent.

  // The rest is private.
  Connection *connection;
  RequestHandler *handler;
  Responder responder;
  cJSON *message;
  size_t footprint; // Of the message.
  Bytes response;
  bool changes_lane;
  RpcError code;
  const char *problem;
};

typedef enum {
  // The params give "uri" or "text", and may override settings. Without this, they give LSP's
  // "textDocument".
  REQUEST_NFSM = 1,
  REQUEST_PERISHABLE = 2, // The result is of no use once the document changes.
  REQUEST_QUICK = 4,      // It gives the engine a moment at most, so it need not wait its turn.
  REQUEST_BYTES = 8,      // The params may give "bytes" instead, which leaves the text empty.
} RequestTrait;

// Takes the message, and the duty to respond. The title is static, and is for the progress bar.
void request_start(Connection *connection, Responder *responder, cJSON *message,
                   RequestHandler *handler, unsigned traits, const char *title);
void request_cancel(Connection *connection, const char *id);

// For a quick request that turns out to need the engine. If this is true, the handler must return
// NULL at once. It is then called again in the heavy lane, where this is false.
bool request_move_to_heavy_lane(Request *request);

// The analysis that the client has been told of, or is about to be.
const Analysis *request_analysis(Request *request);

// Returns NULL.
PRINTF_LIKE(3, 4) cJSON *request_fail(Request *request, RpcError code, const char *format, ...);
