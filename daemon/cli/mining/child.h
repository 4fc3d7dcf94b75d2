// A shell command that runs beside nfsm and answers each line with a line. Whatever it starts in
// its process group ends with it, even if nfsm itself is killed.
#pragma once

#include <sys/types.h>

#include "base/buffer.h"

// `Child child = {0}` is not running.
typedef struct {
  pid_t guard; // Leads the process group, and ends it when the lifeline closes.
  pid_t shell;
  int lifeline, input, output;
  bool has_answered, has_ended;
  int status; // From waitpid, once it has ended.
} Child;

typedef struct {
  unsigned seconds;
  const char *flag; // The one that sets them, for the message.
} ChildTimeout;

// Each of these returns NULL, or what went wrong, in the arena, to follow the words "the program".
// Call child_stop whatever they return.
const char *child_start(Arena *arena, Child *child, const char *command);
// `request` is a whole line. `*reply` gets what has come once that holds a line end, so it may be
// more than one line.
const char *child_exchange(Arena *arena, Child *child, Text request, ChildTimeout timeout,
                           Text *reply);

// Closes its input and, if `lets_finish`, lets it finish. Then ends whatever is left of it.
void child_stop(Child *child, bool lets_finish);
