#include "server/connection.h"

#include <stdio.h>
#include <stdlib.h>

#include "protocol/json.h"
#include "server/bounds.h"
#include "server/document.h"
#include "server/intake.h"
#include "server/job.h"

bool connection_admits_output(Connection *connection) {
  Channel *channel = &connection->channel;
  size_t unread = channel_unread(channel) + connection->withheld_bytes;
  if (!channel->broken && unread > (size_t)UNREAD_MOST_MEBIBYTES * MEBIBYTE) {
    (void)fprintf(stderr, "nfsm serve: dropped a client with more than %d MiB of unread output\n",
                  UNREAD_MOST_MEBIBYTES);
    channel_break(channel);
  }
  return !channel->broken;
}

void connection_send_printed(Connection *connection, Bytes message) {
  if (!connection_admits_output(connection)) {
    bytes_release(&message);
    return;
  }
  framer_wrap(&connection->framer, &message);
  channel_write(&connection->channel, message);
}

void connection_send(Connection *connection, cJSON *message) {
  connection_send_printed(connection, json_print(message));
  cJSON_Delete(message);
}

void connection_settle(Connection *connection) {
  if (connection->phase == PHASE_ENDED && LIST_EMPTY(&connection->jobs) && !connection->in_batch)
    channel_close(&connection->channel);
}

void connection_end(Connection *connection) {
  if (connection->phase == PHASE_ENDED)
    return;
  connection->phase = PHASE_ENDED;
  channel_end_input(&connection->channel);
  documents_close_all(connection);
  connection_settle(connection);
}

static void on_received(void *owner, const char *data, size_t length) {
  Connection *connection = owner;
  framer_feed(&connection->framer, data, length);
  intake_run(connection);
}

static void on_ended(void *owner) {
  Connection *connection = owner;
  framer_end(&connection->framer);
  intake_run(connection);
}

static void on_broken(void *owner) {
  Connection *connection = owner;
  Job *job = NULL;
  LIST_FOREACH(job, &connection->jobs, link) {
    job_cancel(job);
  }
  connection_end(connection);
  connection_settle(connection);
}

static void on_scheduler_closed(uv_handle_t *handle) {
  free(handle->data);
}

static void on_closed(void *owner) {
  Connection *connection = owner;
  process_monitor_stop(connection->client_process);
  if (connection->channel.broken && !connection->orphaned)
    connection->server->exit_code = SERVER_EXIT_NO_CHANNEL;
  LIST_REMOVE(connection, link);
  framer_release(&connection->framer);
  scheduler_close(&connection->scheduler, on_scheduler_closed, connection);
}

Connection *connection_open(Server *server, uv_file input, uv_file output) {
  static const ChannelEvents EVENTS = {on_received, on_ended, on_broken, on_closed};
  Connection *connection = memory_checked(calloc(1, sizeof *connection));
  connection->server = server;
  connection->settings.budget = server->options->budget;
  connection->framer.limit = (size_t)MESSAGE_MOST_MEBIBYTES * MEBIBYTE;
  LIST_INSERT_HEAD(&server->connections, connection, link);
  scheduler_open(&connection->scheduler, &server->loop, job_conclude);
  channel_open(&connection->channel, &server->loop, input, output, &EVENTS, connection);
  return connection;
}

void connection_orphan(Connection *connection) {
  if (connection->phase < PHASE_SHUT_DOWN)
    connection->server->exit_code = SERVER_EXIT_NO_SHUTDOWN;
  connection->orphaned = true;
  channel_break(&connection->channel);
}

static void on_process_gone(void *owner) {
  connection_orphan(owner);
}

void connection_follow_process(Connection *connection, int32_t process) {
  connection->client_process =
      process_monitor_start(&connection->server->loop, process, on_process_gone, connection);
}

void connections_drop_all(Server *server) {
  Connection *connection = NULL;
  LIST_FOREACH(connection, &server->connections, link) {
    channel_break(&connection->channel);
  }
}
