// Showing a screen of the interview to the person at the terminal. Screens go to standard error,
// and replies are lines of standard input.
#pragma once

#include "analysis/asking/interview.h"
#include "cli/model_file.h"

// Without a reply or a name, it is to look at the file again.
typedef struct {
  const ScreenReply *reply;
  Text name; // An output that was typed at a correction.
  bool quits;
} TypedReply;

// Lists the replies, and reads until one is taken. The end of input quits. The arena owns the name.
TypedReply terminal_read_reply(Invocation *invocation, Arena *arena, const Screen *screen,
                               const ModelFile *file);
