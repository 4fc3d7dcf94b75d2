#include "server/server.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "server/client/limits.h"
#include "server/intake.h"
#include "server/transport/socket_listener.h"

static const int STOP_SIGNALS[] = {SIGTERM, SIGINT};

typedef struct {
  const ServerOptions *options;
  Server server;
  SocketListener listener;
  uv_signal_t signals[LENGTH_OF(STOP_SIGNALS)];
  ProcessMonitor *client_process;
  bool stopped;
} Service;

// A standard stream as it was found. libuv makes it non-blocking, which would outlive the process
// and upset the next program to use it.
typedef struct {
  int descriptor, flags;
} Borrowed;

static int duplicate(int descriptor) {
  return fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
}

static Borrowed borrow(int descriptor) {
  return (Borrowed){duplicate(descriptor), fcntl(descriptor, F_GETFL)};
}

static void give_back(Borrowed stream) {
  if (stream.descriptor < 0)
    return;
  fcntl(stream.descriptor, F_SETFL, stream.flags);
  close(stream.descriptor);
}

// Left to itself, cJSON drops what it has no memory for, and a response would be silently wrong.
static void *allocate_json(size_t size) {
  return memory_checked(malloc(size));
}

static void on_signal(uv_signal_t *handle, int number) {
  (void)number;
  Service *service = handle->data;
  service->stopped = true;
  socket_listener_close(&service->listener);
  connections_drop_all(&service->server);
}

static void on_client_process_gone(void *owner) {
  Service *service = owner;
  socket_listener_close(&service->listener);
  Connection *connection = NULL;
  LIST_FOREACH(connection, &service->server.connections, link) {
    connection_orphan(connection);
  }
}

// Each signal is caught once, so that a second one ends the process whatever it is doing.
static void watch_for_stop(Service *service) {
  service->client_process = process_monitor_start(
      &service->server.loop, service->options->client_process, on_client_process_gone, service);
  for (size_t index = 0; index < LENGTH_OF(STOP_SIGNALS); index++) {
    uv_signal_t *handle = &service->signals[index];
    uv_signal_init(&service->server.loop, handle);
    handle->data = service;
    uv_signal_start_oneshot(handle, on_signal, STOP_SIGNALS[index]);
    uv_unref((uv_handle_t *)handle);
  }
}

static void close_loop(Service *service) {
  process_monitor_stop(service->client_process);
  for (size_t index = 0; index < LENGTH_OF(STOP_SIGNALS); index++)
    uv_close((uv_handle_t *)&service->signals[index], NULL);
  uv_run(&service->server.loop, UV_RUN_DEFAULT);
  if (uv_loop_close(&service->server.loop) != 0)
    abort(); // Some handle was never closed.
}

// The solver prints some errors to standard output, where they would break the framing.
static bool divert_output(void) {
  return dup2(STDERR_FILENO, STDOUT_FILENO) >= 0;
}

static int serve_streams(Service *service, Borrowed input, Borrowed output) {
  Server *server = &service->server;
  if (input.descriptor < 0 || output.descriptor < 0 || !divert_output() ||
      uv_loop_init(&server->loop) != 0)
    return SERVER_EXIT_NO_CHANNEL;
  watch_for_stop(service);
  connection_open(server, duplicate(input.descriptor), duplicate(output.descriptor));
  uv_run(&server->loop, UV_RUN_DEFAULT);
  close_loop(service);
  return service->stopped ? 0 : server->exit_code;
}

// libuv refuses to close a standard descriptor, so none may be free for its own to take.
static void fill_standard_descriptors(void) {
  int descriptor = 0;
  while (descriptor >= 0 && descriptor <= STDERR_FILENO)
    descriptor = open("/dev/null", O_RDWR);
  if (descriptor >= 0)
    close(descriptor);
}

static unsigned count_clients(const Server *server, bool surplus) {
  unsigned count = 0;
  const Connection *connection = NULL;
  LIST_FOREACH(connection, &server->connections, link) {
    count += connection->surplus == surplus;
  }
  return count;
}

// A client past the limit stays until its first message shows how to frame the refusal.
static void admit(void *owner, int descriptor) {
  Server *server = owner;
  bool surplus = count_clients(server, false) >= CLIENTS_MOST;
  if (surplus && count_clients(server, true) >= CLIENTS_MOST)
    return;
  int input = duplicate(descriptor);
  int output = input < 0 ? -1 : duplicate(descriptor);
  if (output >= 0)
    connection_open(server, input, output)->surplus = surplus;
  else if (input >= 0)
    close(input);
}

static const char *serve_socket(Service *service) {
  Server *server = &service->server;
  fill_standard_descriptors();
  divert_output();
  int error = uv_loop_init(&server->loop);
  if (error)
    return uv_strerror(error);
  watch_for_stop(service);
  const char *problem = socket_listener_open(&service->listener, &server->loop,
                                             service->options->socket, admit, server);
  uv_run(&server->loop, UV_RUN_DEFAULT);
  close_loop(service);
  return problem;
}

int server_run(const ServerOptions *options, const char **problem) {
  (void)signal(SIGPIPE, SIG_IGN);
  cJSON_InitHooks(&(cJSON_Hooks){allocate_json, free});
  Service service = {options, .server = {.budget = options->budget, .take_input = intake_run}};
  if (options->socket) {
    *problem = serve_socket(&service);
    return *problem ? SERVER_EXIT_NO_CHANNEL : 0;
  }
  Borrowed input = borrow(STDIN_FILENO);
  Borrowed output = borrow(STDOUT_FILENO);
  int code = serve_streams(&service, input, output);
  give_back(output);
  give_back(input);
  *problem = code == SERVER_EXIT_NO_CHANNEL ? "cannot use standard input and output. Check that "
                                              "both are open, and that the output has room"
                                            : NULL;
  return code;
}
