#include "cli/mining/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

enum {
  READ_SIZE = 65536,
  REPLY_MOST_MEBIBYTES = 16,
  GLANCE_MS = 10, // How often to look whether it has ended: its own children may hold the pipe.
  FINISH_MS = 2000,
  GRACE_MS = 1000
};

// No signal handler could do this after SIGKILL or a crash.
static const char *const GUARD =
    "exec >/dev/null 2>&1; trap '' HUP TERM; read line; kill -s TERM 0; sleep 1; kill -s KILL 0";

static int64_t now_ms(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

// Each of these two returns 0 or an errno.
static int open_pipe(int *reading, int *writing) {
  int ends[2];
  if (pipe(ends) != 0)
    return errno;
  fcntl(ends[0], F_SETFD, FD_CLOEXEC);
  fcntl(ends[1], F_SETFD, FD_CLOEXEC);
  *reading = ends[0];
  *writing = ends[1];
  return 0;
}

static int spawn_shell(const char *command, pid_t group, int input, int output, pid_t *process) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  sigset_t ignored_here;
  sigemptyset(&ignored_here);
  sigaddset(&ignored_here, SIGPIPE);
  sigaddset(&ignored_here, SIGXFSZ);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &ignored_here);
  posix_spawnattr_setpgroup(&attributes, group);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
  char *const words[] = {"sh", "-c", (char *)command, NULL};
  int error = posix_spawn(process, "/bin/sh", &actions, &attributes, words, environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error)
    *process = 0;
  return error;
}

static void close_end(int *descriptor) {
  if (*descriptor >= 0)
    close(*descriptor);
  *descriptor = -1;
}

const char *child_start(Arena *arena, Child *child, const char *command) {
  *child = (Child){.lifeline = -1, .input = -1, .output = -1};
  int far_lifeline = -1, far_input = -1, far_output = -1;
  int error = open_pipe(&far_lifeline, &child->lifeline);
  error = error ? error : spawn_shell(GUARD, 0, far_lifeline, STDOUT_FILENO, &child->guard);
  error = error ? error : open_pipe(&far_input, &child->input);
  error = error ? error : open_pipe(&child->output, &far_output);
  error = error ? error : spawn_shell(command, child->guard, far_input, far_output, &child->shell);
  close_end(&far_lifeline);
  close_end(&far_input);
  close_end(&far_output);
  if (!child->guard)
    close_end(&child->lifeline);
  if (error)
    return arena_format(arena, "could not be started: %s", strerror(error));
  fcntl(child->input, F_SETFL, O_NONBLOCK);
  fcntl(child->output, F_SETFL, O_NONBLOCK);
  return NULL;
}

static bool ends_within(Child *child, int64_t milliseconds) {
  int64_t deadline = now_ms() + milliseconds;
  while (child->shell && !child->has_ended) {
    child->has_ended = waitpid(child->shell, &child->status, WNOHANG) != 0;
    if (child->has_ended || now_ms() >= deadline)
      break;
    poll(NULL, 0, GLANCE_MS);
  }
  return child->has_ended;
}

static const char *explain_end(Arena *arena, Child *child) {
  if (!ends_within(child, GRACE_MS))
    return "closed its standard output";
  if (WIFSIGNALED(child->status))
    return arena_format(arena, "was killed by signal %d (%s)", WTERMSIG(child->status),
                        strsignal(WTERMSIG(child->status)));
  return arena_format(arena, "exited with code %d", WEXITSTATUS(child->status));
}

// Returns what is left to send. If nobody reads any more, reading will tell why.
static Text send_some(const Child *child, Text request) {
  ssize_t count = request.length ? write(child->input, request.bytes, request.length) : 0;
  if (count >= 0)
    return text_slice(request, (size_t)count, request.length);
  return errno == EAGAIN || errno == EINTR ? request : text_of("");
}

// As `read` does.
static ssize_t receive_some(const Child *child, Buffer *received) {
  ARRAY_RESERVE(received->arena, &received->bytes, READ_SIZE);
  ssize_t count = read(child->output, received->bytes.items + received->bytes.count, READ_SIZE);
  received->bytes.count += count > 0 ? (size_t)count : 0;
  return count;
}

const char *child_exchange(Arena *arena, Child *child, Text request, ChildTimeout timeout,
                           Text *reply) {
  Buffer received = {.arena = arena};
  if (child->has_answered && receive_some(child, &received) > 0)
    return "wrote more than one line for the test before";
  int64_t deadline = now_ms() + (int64_t)timeout.seconds * 1000;
  for (bool has_line = false;;) {
    struct pollfd ends[] = {{child->output, POLLIN, 0}, {child->input, POLLOUT, 0}};
    poll(ends, request.length ? 2 : 1, GLANCE_MS);
    request = send_some(child, request);
    bool had_ended = ends_within(child, 0); // Before reading, so that no last words are missed.
    size_t before = received.bytes.count;
    ssize_t count = receive_some(child, &received);
    if (count == 0 || (count < 0 && had_ended))
      return explain_end(arena, child);
    if (received.bytes.count > (size_t)REPLY_MOST_MEBIBYTES << 20)
      return arena_format(arena, "flooded its output: a response may have %d MiB",
                          REPLY_MOST_MEBIBYTES);
    has_line =
        has_line || memchr(received.bytes.items + before, '\n', received.bytes.count - before);
    if (has_line && request.length == 0)
      break;
    // After reading, so that a reply counts even if nfsm was suspended past the deadline.
    if (now_ms() >= deadline)
      return arena_format(arena, "%s within %u s. Does it flush each line, or need a longer %s?",
                          received.bytes.count && !has_line ? "did not end its line"
                                                            : "did not answer",
                          timeout.seconds, timeout.flag);
  }
  child->has_answered = true;
  *reply = buffer_text(&received);
  return NULL;
}

void child_stop(Child *child, bool lets_finish) {
  if (!child->guard)
    return;
  close_end(&child->input);
  if (lets_finish)
    ends_within(child, FINISH_MS);
  close_end(&child->output);
  // The group's number cannot be reused until the guard has been waited for.
  kill(-child->guard, SIGTERM);
  ends_within(child, GRACE_MS);
  kill(-child->guard, SIGKILL);
  if (child->shell && !child->has_ended) {
    kill(child->shell, SIGKILL); // It may have left the group.
    waitpid(child->shell, NULL, 0);
  }
  waitpid(child->guard, NULL, 0);
  close_end(&child->lifeline);
  *child = (Child){0};
}
