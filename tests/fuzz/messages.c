// Any bytes, as lines that a client sends to the real server. An empty line waits for the server's
// work. All output must be JSON-RPC, no request may go unanswered, and the loop must close clean.
#include <string.h>
#include <unistd.h>

#include "fuzz.h"
#include "protocol/json.h"
#include "protocol/rpc.h"
#include "server/intake.h"

enum {
  LONGEST_INPUT = 16000, // A pipe holds it, so writing never blocks.
  PAUSE = 5,             // Milliseconds: enough for the review of an edit to start.
  PATIENCE = 300,        // Then the client is dropped, since a request may raise its own budget.
};

typedef struct {
  Server server;
  uv_timer_t pause, patience;
  bool dropped;
} Run;

static void on_patience_ended(uv_timer_t *timer) {
  Run *run = timer->data;
  run->dropped = true;
  connections_drop_all(&run->server);
}

static void on_pause_ended(uv_timer_t *timer) {
  uv_stop(timer->loop);
}

static bool is_working(const Run *run) {
  const Connection *connection = LIST_FIRST(&run->server.connections);
  return connection && !jobs_idle(&connection->jobs);
}

static void await_work(Run *run) {
  uv_timer_start(&run->pause, on_pause_ended, PAUSE, 0);
  uv_run(&run->server.loop, UV_RUN_DEFAULT);
  while (is_working(run))
    uv_run(&run->server.loop, UV_RUN_ONCE);
}

static size_t line_length(const char *at, const char *end) {
  const char *line_end = memchr(at, '\n', (size_t)(end - at));
  return (size_t)((line_end ? line_end + 1 : end) - at);
}

static void send_lines(Run *run, int input, Bytes lines) {
  const char *end = lines.data + lines.length;
  for (const char *at = lines.data; at < end; at += line_length(at, end)) {
    REQUIRE(write(input, at, line_length(at, end)) > 0);
    uv_run(&run->server.loop, UV_RUN_NOWAIT);
    if (*at == '\n' && !run->dropped)
      await_work(run);
  }
}

// Returns whether the client was dropped.
static bool serve(Bytes lines, int output) {
  Run run = {.server = {.budget = 1, .take_input = intake_run}};
  uv_loop_t *loop = &run.server.loop;
  int ends[2] = {-1, -1};
  REQUIRE(uv_loop_init(loop) == 0 && pipe(ends) == 0);
  uv_timer_init(loop, &run.pause);
  uv_timer_init(loop, &run.patience);
  run.patience.data = &run;
  uv_timer_start(&run.patience, on_patience_ended, PATIENCE, 0);
  uv_unref((uv_handle_t *)&run.patience);
  connection_open(&run.server, dup(ends[0]), dup(output));
  send_lines(&run, ends[1], lines);
  close(ends[1]);
  uv_run(loop, UV_RUN_DEFAULT);
  close(ends[0]);
  uv_close((uv_handle_t *)&run.pause, NULL);
  uv_close((uv_handle_t *)&run.patience, NULL);
  uv_run(loop, UV_RUN_DEFAULT);
  REQUIRE(uv_loop_close(loop) == 0 && LIST_EMPTY(&run.server.connections));
  return run.dropped;
}

typedef struct {
  size_t requests, responses, faults; // The first two count only those with an id.
  bool exits;
} Tally;

static void tally_message(Tally *tally, const cJSON *message) {
  RpcMessage read = rpc_read(message);
  bool has_id = strcmp(read.id, RPC_NO_ID) != 0;
  int64_t code = 0;
  tally->requests += has_id && read.kind != RPC_RESPONSE;
  tally->responses += has_id && read.kind == RPC_RESPONSE;
  tally->faults +=
      read.kind == RPC_INVALID ||
      json_integer(json_get(message, "error.code"), RPC_INTERNAL_ERROR, RPC_INTERNAL_ERROR, &code);
  tally->exits |= read.kind == RPC_NOTIFICATION && strcmp(read.method, "exit") == 0;
}

static Tally tally_lines(Bytes lines) {
  Tally tally = {0};
  const char *end = lines.data + lines.length;
  for (const char *at = lines.data; at < end && !tally.exits; at += line_length(at, end)) {
    cJSON *json = json_parse(at, line_length(at, end));
    for (const cJSON *item = cJSON_IsArray(json) ? json->child : json; item; item = item->next)
      tally_message(&tally, item);
    tally.faults += !json;
    cJSON_Delete(json);
  }
  return tally;
}

static Bytes read_back(int file) {
  Bytes bytes = {0};
  char chunk[4096];
  for (ssize_t length; (length = pread(file, chunk, sizeof chunk, (off_t)bytes.length)) > 0;)
    bytes_add(&bytes, chunk, (size_t)length);
  bytes_add_string(&bytes, "");
  return bytes;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size > LONGEST_INPUT)
    return 0;
  Bytes input = {0};
  bytes_add_string(&input, "[]\n"); // Settles the framing.
  bytes_add(&input, (const char *)data, size);
  FILE *file = tmpfile();
  REQUIRE(file);
  bool dropped = serve(input, fileno(file));
  Bytes output = read_back(fileno(file));
  Tally answers = tally_lines(output);
  REQUIRE(answers.faults == 0);
  REQUIRE(dropped || answers.responses == tally_lines(input).requests);
  (void)fclose(file);
  bytes_release(&input);
  bytes_release(&output);
  return 0;
}
