// Carries the bytes to and from one client, over pipes, terminals or regular files. A channel lives
// inside its owner, who must keep it in place until `closed` is called.
#pragma once

#include <stdbool.h>
#include <uv.h>

#include "protocol/bytes.h"

// All are called from the loop, and never from inside a call to the channel.
typedef struct {
  void (*received)(void *owner, const char *data, size_t length);
  void (*ended)(void *owner);  // No more input will come.
  void (*broken)(void *owner); // Output no longer reaches the client.
  void (*closed)(void *owner);
} ChannelEvents;

// One direction. libuv cannot poll a regular file, so that is used through its descriptor.
typedef struct {
  union {
    uv_handle_t handle;
    uv_stream_t stream;
    uv_pipe_t pipe;
    uv_tty_t tty;
  } as;
  bool is_stream;
  uv_file descriptor;
} Endpoint;

typedef struct {
  const ChannelEvents *events;
  void *owner;
  Endpoint input, output;
  uv_idle_t file_reader;
  uv_timer_t alarm; // Reports that the output broke, and after the input's end looks for that.
  unsigned open_handles, pending_writes;
  bool broken, closing;
  char chunk[1 << 16];
} Channel;

// Starts reading, and takes both descriptors. If either is unusable, the channel is broken.
void channel_open(Channel *channel, uv_loop_t *loop, uv_file input, uv_file output,
                  const ChannelEvents *events, void *owner);
// Takes the bytes.
void channel_write(Channel *channel, Bytes bytes);
// How many bytes are still waiting for the client to make room.
size_t channel_unread(const Channel *channel);
void channel_stop_reading(Channel *channel);
void channel_start_reading(Channel *channel);
// Stops reading for good. From then on, the channel breaks if the client goes away.
void channel_end_input(Channel *channel);
// Gives up on the client, and on what it has not read.
void channel_break(Channel *channel);
// Closes as soon as all output is written, or the channel is broken.
void channel_close(Channel *channel);
