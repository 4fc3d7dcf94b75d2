#include "server/transport/channel.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

enum { VIGIL = 250 }; // Milliseconds between looks for a client that has gone.

typedef struct {
  uv_write_t request;
  Bytes bytes;
} Write;

static void on_alarm(uv_timer_t *alarm) {
  Channel *channel = alarm->data;
  channel->events->broken(channel->owner);
}

void channel_break(Channel *channel) {
  if (!channel->broken && !uv_is_closing((uv_handle_t *)&channel->alarm))
    uv_timer_start(&channel->alarm, on_alarm, 0, 0);
  channel->broken = true;
}

static void deliver(Channel *channel, ssize_t length) {
  if (length > 0) {
    channel->events->received(channel->owner, channel->chunk, (size_t)length);
    return;
  }
  channel_stop_reading(channel);
  channel->events->ended(channel->owner);
}

static void on_allocate(uv_handle_t *handle, size_t wanted, uv_buf_t *buffer) {
  (void)wanted;
  Channel *channel = handle->data;
  *buffer = uv_buf_init(channel->chunk, sizeof channel->chunk);
}

static void on_read(uv_stream_t *stream, ssize_t length, const uv_buf_t *buffer) {
  (void)buffer;
  if (length != 0) // To libuv, 0 only means "nothing yet".
    deliver(stream->data, length);
}

// Reads on the loop, since libuv's file requests would queue behind the engine's work.
static void on_idle(uv_idle_t *idle) {
  Channel *channel = idle->data;
  ssize_t length = read(channel->input.descriptor, channel->chunk, sizeof channel->chunk);
  if (length >= 0 || errno != EINTR)
    deliver(channel, length);
}

static bool open_endpoint(Channel *channel, Endpoint *endpoint, uv_file descriptor) {
  uv_loop_t *loop = channel->alarm.loop;
  uv_handle_type type = uv_guess_handle(descriptor);
  endpoint->descriptor = descriptor;
  if (type == UV_FILE)
    return true;
  if (type == UV_TTY ? uv_tty_init(loop, &endpoint->as.tty, descriptor, 0)
                     : uv_pipe_init(loop, &endpoint->as.pipe, 0))
    return false;
  endpoint->is_stream = true;
  endpoint->as.handle.data = channel;
  channel->open_handles++;
  return type == UV_TTY ||
         (type != UV_UNKNOWN_HANDLE && uv_pipe_open(&endpoint->as.pipe, descriptor) == 0);
}

void channel_start_reading(Channel *channel) {
  if (channel->broken)
    return;
  int error = channel->input.is_stream
                  ? uv_read_start(&channel->input.as.stream, on_allocate, on_read)
                  : uv_idle_start(&channel->file_reader, on_idle);
  if (error)
    channel_break(channel);
}

void channel_open(Channel *channel, uv_loop_t *loop, uv_file input, uv_file output,
                  const ChannelEvents *events, void *owner) {
  channel->events = events;
  channel->owner = owner;
  uv_idle_init(loop, &channel->file_reader);
  uv_timer_init(loop, &channel->alarm);
  channel->file_reader.data = channel->alarm.data = channel;
  channel->open_handles = 2;
  bool can_read = open_endpoint(channel, &channel->input, input);
  bool can_write = open_endpoint(channel, &channel->output, output);
  if (!can_read || !can_write)
    channel_break(channel);
  channel_start_reading(channel);
}

void channel_stop_reading(Channel *channel) {
  if (channel->input.is_stream)
    uv_read_stop(&channel->input.as.stream);
  uv_idle_stop(&channel->file_reader);
}

// The end of input does not say whether the client still awaits its answers, but poll does.
static void on_vigil(uv_timer_t *alarm) {
  Channel *channel = alarm->data;
  struct pollfd output = {.fd = channel->output.descriptor};
  if (poll(&output, 1, 0) > 0 && output.revents & (POLLHUP | POLLERR))
    channel_break(channel);
}

void channel_end_input(Channel *channel) {
  channel_stop_reading(channel);
  if (!channel->broken)
    uv_timer_start(&channel->alarm, on_vigil, VIGIL, VIGIL);
}

size_t channel_unread(const Channel *channel) {
  const Endpoint *output = &channel->output;
  return output->is_stream ? uv_stream_get_write_queue_size(&output->as.stream) : 0;
}

static void on_handle_closed(uv_handle_t *handle) {
  Channel *channel = handle->data;
  if (--channel->open_handles == 0)
    channel->events->closed(channel->owner);
}

static void close_endpoint(Endpoint *endpoint) {
  if (endpoint->is_stream)
    uv_close(&endpoint->as.handle, on_handle_closed);
  else
    close(endpoint->descriptor);
}

static void close_if_due(Channel *channel) {
  uv_handle_t *alarm = (uv_handle_t *)&channel->alarm;
  bool writing = channel->pending_writes > 0 && !channel->broken;
  if (!channel->closing || writing || uv_is_closing(alarm))
    return;
  close_endpoint(&channel->input);
  close_endpoint(&channel->output);
  uv_close((uv_handle_t *)&channel->file_reader, on_handle_closed);
  uv_close(alarm, on_handle_closed);
}

void channel_close(Channel *channel) {
  channel->closing = true;
  close_if_due(channel);
}

static void on_written(uv_write_t *request, int status) {
  Channel *channel = request->handle->data;
  Write *done = request->data;
  bytes_release(&done->bytes);
  free(done);
  channel->pending_writes--;
  if (status < 0)
    channel_break(channel);
  close_if_due(channel);
}

// Takes the bytes if it succeeds.
static bool write_to_stream(Channel *channel, Bytes *bytes) {
  Write *pending = memory_checked(malloc(sizeof *pending));
  *pending = (Write){.request.data = pending, .bytes = *bytes};
  uv_buf_t buffer = {.base = bytes->data, .len = bytes->length};
  if (uv_write(&pending->request, &channel->output.as.stream, &buffer, 1, on_written) != 0) {
    free(pending);
    return false;
  }
  *bytes = (Bytes){0};
  channel->pending_writes++;
  return true;
}

static bool write_to_file(uv_file descriptor, const Bytes *bytes) {
  for (size_t done = 0; done < bytes->length;) {
    ssize_t length = write(descriptor, bytes->data + done, bytes->length - done);
    if (length < 0 && errno != EINTR)
      return false;
    done += length < 0 ? 0 : (size_t)length;
  }
  return true;
}

void channel_write(Channel *channel, Bytes bytes) {
  if (!channel->broken && !channel->closing) {
    bool written = channel->output.is_stream ? write_to_stream(channel, &bytes)
                                             : write_to_file(channel->output.descriptor, &bytes);
    if (!written)
      channel_break(channel);
  }
  bytes_release(&bytes);
}
