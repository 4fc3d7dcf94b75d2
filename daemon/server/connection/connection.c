#include "server/connection/connection.h"

#include <stdlib.h>

#include "server/client/limits.h"

void connection_settle(Connection *connection) {
  if (connection->client.phase == PHASE_ENDED && jobs_idle(&connection->jobs) &&
      !connection->in_batch)
    channel_close(&connection->client.channel);
}

void connection_end(Connection *connection) {
  if (connection->client.phase == PHASE_ENDED)
    return;
  connection->client.phase = PHASE_ENDED;
  channel_end_input(&connection->client.channel);
  documents_close_all(&connection->documents);
  connection_settle(connection);
}

void connection_pause(Connection *connection) {
  connection->paused = true;
  channel_stop_reading(&connection->client.channel);
}

void connection_resume(Connection *connection) {
  connection->paused = false;
  connection->server->take_input(connection);
  if (connection->client.phase != PHASE_ENDED && !connection->paused)
    channel_start_reading(&connection->client.channel);
}

static void on_received(void *owner, const char *data, size_t length) {
  Connection *connection = owner;
  framer_feed(&connection->client.framer, data, length);
  connection->server->take_input(connection);
}

static void on_ended(void *owner) {
  Connection *connection = owner;
  framer_end(&connection->client.framer);
  connection->server->take_input(connection);
}

static void on_broken(void *owner) {
  Connection *connection = owner;
  jobs_cancel_all(&connection->jobs);
  connection_end(connection);
  connection_settle(connection);
}

static void on_job_finished(void *owner) {
  connection_settle(owner);
}

static void on_jobs_closed(uv_handle_t *handle) {
  free(handle->data);
}

static void on_closed(void *owner) {
  Connection *connection = owner;
  process_monitor_stop(connection->client_process);
  if (connection->client.channel.broken && !connection->orphaned)
    connection->server->exit_code = SERVER_EXIT_NO_CHANNEL;
  LIST_REMOVE(connection, link);
  framer_release(&connection->client.framer);
  jobs_close(&connection->jobs, on_jobs_closed);
}

Connection *connection_open(Server *server, uv_file input, uv_file output) {
  static const ChannelEvents EVENTS = {on_received, on_ended, on_broken, on_closed};
  Connection *connection = memory_checked(calloc(1, sizeof *connection));
  connection->server = server;
  connection->documents.jobs = &connection->jobs;
  connection->client.loop = &server->loop;
  connection->client.settings.budget = server->budget;
  connection->client.framer.limit = (size_t)MESSAGE_MOST_MEBIBYTES * MEBIBYTE;
  LIST_INSERT_HEAD(&server->connections, connection, link);
  jobs_open(&connection->jobs, &connection->client, on_job_finished, connection);
  channel_open(&connection->client.channel, &server->loop, input, output, &EVENTS, connection);
  return connection;
}

void connection_orphan(Connection *connection) {
  if (connection->client.phase < PHASE_SHUT_DOWN)
    connection->server->exit_code = SERVER_EXIT_NO_SHUTDOWN;
  connection->orphaned = true;
  channel_break(&connection->client.channel);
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
    channel_break(&connection->client.channel);
  }
}
