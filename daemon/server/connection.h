// One client: its documents, its life cycle and its work in progress. Only the loop touches it. It
// frees itself once its input has ended, its jobs have finished and its output is written.
#pragma once

#include <sys/queue.h>

#include "protocol/framing.h"
#include "server/call.h"
#include "server/channel.h"
#include "server/process_monitor.h"
#include "server/scheduler.h"
#include "server/server.h"
#include "server/settings.h"

enum { SERVER_EXIT_NO_SHUTDOWN = 1, SERVER_EXIT_NO_CHANNEL = 2 };

// What all connections share.
typedef struct {
  uv_loop_t loop;
  const ServerOptions *options;
  LIST_HEAD(, Connection) connections;
  int exit_code; // Of use only while standard input and output are the one connection.
} Server;

typedef enum { PHASE_NEW, PHASE_RUNNING, PHASE_SHUT_DOWN, PHASE_ENDED } Phase;

typedef struct Connection {
  Server *server;
  Phase phase;
  Capabilities client;
  Settings settings;
  Settings first_settings; // Before any configuration, which may be taken back.
  Call configuration;
  LIST_HEAD(, Document) documents;
  LIST_HEAD(, Job) jobs;
  LIST_HEAD(, Call) calls;
  unsigned long serial;                 // Numbers the server's own requests and tokens.
  size_t queued_requests, queued_bytes; // Of the requests that await their answers.
  size_t withheld_bytes;                // Responses that await the rest of their batch.
  bool surplus;  // It came past the limit on clients, and is only to be told so.
  bool paused;   // The next message must wait for work on the one before.
  bool in_batch; // A batch is being dispatched, whose answer must go out even after `exit`.
  bool orphaned; // The client's process has ended.
  ProcessMonitor *client_process;
  Scheduler scheduler;
  Framer framer;
  Channel channel;
  LIST_ENTRY(Connection) link;
} Connection;

// Takes both descriptors.
Connection *connection_open(Server *server, uv_file input, uv_file output);
// Both take the message.
void connection_send(Connection *connection, cJSON *message);
void connection_send_printed(Connection *connection, Bytes message);
// False if output no longer reaches the client. It drops one that has left too much unread.
bool connection_admits_output(Connection *connection);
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
