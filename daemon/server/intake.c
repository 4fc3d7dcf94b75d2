#include "server/intake.h"

#include <stdlib.h>

#include "protocol/json.h"
#include "server/client/limits.h"
#include "server/client/responder.h"
#include "server/dispatch.h"

enum { LONGEST_PARSED_ON_LOOP = 1 << 17 }; // About a millisecond's work.

typedef struct {
  Job job;
  Connection *connection;
  MessageFrame frame; // Stays valid, because the framer is left alone meanwhile.
  bool crowded;
  cJSON *message;
} Parsing;

static void parse(Job *job) {
  Parsing *parsing = (Parsing *)job;
  MessageFrame frame = parsing->frame;
  parsing->message =
      json_parse_at_most(frame.body, frame.length, MESSAGE_MOST_VALUES, &parsing->crowded);
}

static void deliver(Connection *connection, const Parsing *parsing) {
  if (parsing->message)
    dispatch(connection, parsing->message);
  else if (parsing->crowded)
    respond_without_id(&connection->client, RPC_INVALID_REQUEST,
                       "the message holds more than %d JSON values", MESSAGE_MOST_VALUES);
  else
    respond_without_id(&connection->client, RPC_PARSE_ERROR,
                       "the message is not valid JSON, or is nested too deeply");
}

static void on_parsed(Job *job) {
  Parsing *parsing = (Parsing *)job;
  Connection *connection = parsing->connection;
  connection->paused = false;
  if (job_cancelled(job))
    cJSON_Delete(parsing->message);
  else
    deliver(connection, parsing);
  if (!connection->paused) // The message may have paused it again.
    connection_resume(connection);
  free(parsing);
}

static void take_message(Connection *connection, MessageFrame frame) {
  if (frame.length <= LONGEST_PARSED_ON_LOOP) {
    Parsing parsing = {.frame = frame};
    parse(&parsing.job);
    deliver(connection, &parsing);
    return;
  }
  Parsing *parsing = memory_checked(malloc(sizeof *parsing));
  *parsing = (Parsing){.job = {parse, on_parsed, &connection->jobs, .lane = LANE_QUICK},
                       .connection = connection,
                       .frame = frame};
  connection_pause(connection);
  job_start(&parsing->job);
}

static void take_frame(Connection *connection, MessageFrame frame) {
  if (connection->surplus) {
    respond_without_id(&connection->client, RPC_REQUEST_FAILED, "the server already has %d clients",
                       CLIENTS_MOST);
    connection_end(connection);
  } else if (frame.kind == FRAME_MESSAGE) {
    take_message(connection, frame);
  } else if (frame.kind == FRAME_TOO_LONG) {
    respond_without_id(&connection->client, RPC_INVALID_REQUEST,
                       "the message is longer than %d MiB", MESSAGE_MOST_MEBIBYTES);
  } else if (frame.kind == FRAME_BAD_HEADER) {
    respond_without_id(&connection->client, RPC_PARSE_ERROR,
                       "the header has no valid Content-Length");
  } else {
    respond_without_id(&connection->client, RPC_PARSE_ERROR,
                       "the input ended in the middle of a message");
  }
}

void intake_run(Connection *connection) {
  while (connection->client.phase != PHASE_ENDED && !connection->paused) {
    MessageFrame frame = framer_next(&connection->client.framer);
    if (frame.kind != FRAME_NONE)
      take_frame(connection, frame);
    else if (connection->client.framer.ended)
      connection_end(connection);
    else
      return;
  }
}
