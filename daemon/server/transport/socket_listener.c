#include "server/transport/socket_listener.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "protocol/bytes.h"

static void on_accepted_closed(uv_handle_t *accepted) {
  free(accepted);
}

static void on_client(uv_stream_t *stream, int status) {
  if (status < 0)
    return;
  SocketListener *listener = stream->data;
  uv_pipe_t *accepted = memory_checked(malloc(sizeof *accepted));
  uv_pipe_init(stream->loop, accepted, 0);
  int descriptor = -1;
  if (uv_accept(stream, (uv_stream_t *)accepted) == 0 &&
      uv_fileno((uv_handle_t *)accepted, &descriptor) == 0)
    listener->accepted(listener->owner, descriptor);
  uv_close((uv_handle_t *)accepted, on_accepted_closed);
}

// The error that connecting gives, or 0.
static int knock(const struct sockaddr_un *address) {
  int probe = socket(AF_UNIX, SOCK_STREAM, 0);
  if (probe < 0)
    return errno;
  fcntl(probe, F_SETFL, O_NONBLOCK);
  int error = connect(probe, (const struct sockaddr *)address, sizeof *address) == 0 ? 0 : errno;
  close(probe);
  return error;
}

static const char *remove_stale(const struct sockaddr_un *address) {
  struct stat file;
  if (lstat(address->sun_path, &file) != 0)
    return errno == ENOENT ? NULL : uv_strerror(-errno);
  if (!S_ISSOCK(file.st_mode))
    return "it exists, and is not a socket";
  int error = knock(address);
  if (error == 0 || error == EAGAIN)
    return "another server is listening there";
  if (error != ECONNREFUSED)
    return uv_strerror(-error);
  return unlink(address->sun_path) == 0 ? NULL : uv_strerror(-errno);
}

// Returns the descriptor, or a libuv error. The mask makes the socket private from the start.
static int bind_privately(const struct sockaddr_un *address, struct stat *file) {
  int descriptor = socket(AF_UNIX, SOCK_STREAM, 0);
  if (descriptor < 0)
    return -errno;
  mode_t mask = umask(S_IXUSR | S_IRWXG | S_IRWXO);
  bool bound = bind(descriptor, (const struct sockaddr *)address, sizeof *address) == 0 &&
               lstat(address->sun_path, file) == 0;
  int error = errno;
  umask(mask);
  if (bound)
    return descriptor;
  close(descriptor);
  return -error;
}

const char *socket_listener_open(SocketListener *listener, uv_loop_t *loop, const char *path,
                                 SocketAccepted *accepted, void *owner) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  size_t length = strlen(path);
  if (length == 0) // Linux would take it for an abstract socket, which anyone can open.
    return "the path is empty";
  if (length >= sizeof address.sun_path)
    return "the path is too long for a socket";
  memcpy(address.sun_path, path, length + 1);
  const char *problem = remove_stale(&address);
  if (problem)
    return problem;
  int descriptor = bind_privately(&address, &listener->file);
  if (descriptor < 0)
    return uv_strerror(descriptor);
  listener->accepted = accepted;
  listener->owner = owner;
  listener->path = path;
  uv_pipe_init(loop, &listener->pipe, 0);
  listener->pipe.data = listener;
  int error = uv_pipe_open(&listener->pipe, descriptor);
  if (error)
    close(descriptor);
  else
    error = uv_listen((uv_stream_t *)&listener->pipe, SOMAXCONN, on_client);
  if (error)
    socket_listener_close(listener);
  return error ? uv_strerror(error) : NULL;
}

void socket_listener_close(SocketListener *listener) {
  if (!listener->path)
    return;
  struct stat file;
  if (lstat(listener->path, &file) == 0 && file.st_dev == listener->file.st_dev &&
      file.st_ino == listener->file.st_ino)
    unlink(listener->path);
  listener->path = NULL;
  uv_close((uv_handle_t *)&listener->pipe, NULL);
}
