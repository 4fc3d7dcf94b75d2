// Accepts clients on a Unix socket that only its owner can open. A listener lives inside its owner,
// who must keep it in place until the loop has closed it.
#pragma once

#include <sys/stat.h>
#include <uv.h>

// The descriptor is closed when this returns.
typedef void SocketAccepted(void *owner, int descriptor);

// `{0}` is closed.
typedef struct {
  SocketAccepted *accepted;
  void *owner;
  const char *path; // Borrowed. NULL while it is closed.
  struct stat file;
  uv_pipe_t pipe;
} SocketListener;

// Replaces a socket that nobody listens on. Returns NULL, or why it is still closed.
const char *socket_listener_open(SocketListener *listener, uv_loop_t *loop, const char *path,
                                 SocketAccepted *accepted, void *owner);
// Removes the socket, unless another file has taken its place. Does nothing if it is closed.
void socket_listener_close(SocketListener *listener);
