// Joins one client to its documents and jobs, from its first byte to its last. Only the loop
// touches a connection. It frees itself once its input has ended, its jobs have finished and its
// output is written.
#pragma once

#include <sys/queue.h>

#include "server/client/outgoing.h"
#include "server/documents/document.h"
#include "server/transport/process_monitor.h"

enum { SERVER_EXIT_NO_SHUTDOWN = 1, SERVER_EXIT_NO_CHANNEL = 2 };

typedef struct Connection Connection;

// What all connections share.
typedef struct {
  uv_loop_t loop;
  uint32_t budget;                            // The default of each client's settings.
  void (*take_input)(Connection *connection); // Acts on what its client's framer holds.
  LIST_HEAD(, Connection) connections;
  int exit_code; // Of use only while standard input and output are the one connection.
} Server;

struct Connection {
  Server *server;
  Client client;
  Jobs jobs;
  Documents documents;
  ClientSettings first_settings; // Before any configuration, which may be taken back.
  OutgoingRequest configuration;
  size_t queued_requests, queued_bytes; // Of the requests that await their responses.
  bool surplus;  // It came past the limit on clients, and is only to be told so.
  bool paused;   // The next message must wait for work on the one before.
  bool in_batch; // A batch is being dispatched, whose response must go out even after `exit`.
  bool orphaned; // The client's process has ended.
  ProcessMonitor *client_process;
  LIST_ENTRY(Connection) link;
};

// Takes both descriptors.
Connection *connection_open(Server *server, uv_file input, uv_file output);
// Holds back further input while a job does what is too slow for the loop. Not inside a batch.
void connection_pause(Connection *connection);
void connection_resume(Connection *connection);
// Reads no more. Requests that were already read are still answered.
void connection_end(Connection *connection);
// Closes the connection if it has ended and has no job left.
void connection_settle(Connection *connection);
// The client's process has ended. It is like `exit`, but no work or output is worth finishing.
void connection_orphan(Connection *connection);
// Orphans the connection when that process ends.
void connection_follow_process(Connection *connection, int32_t process);
// Has every connection cancel its work and close, without waiting for its client.
void connections_drop_all(Server *server);
