#include "cli/invocation.h"

#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "cli/commands/commands.h"

bool is_standard_stream(const char *path) {
  return strcmp(path, "-") == 0;
}

const char *input_name(Arena *arena, const char *path) {
  return is_standard_stream(path) ? "<stdin>" : printable(arena, text_of(path));
}

const char *input_read(Arena *arena, const char *path, size_t limit, Text *bytes) {
  return is_standard_stream(path) ? file_read_descriptor(arena, STDIN_FILENO, limit, bytes)
                                  : file_read(arena, path, limit, bytes);
}

static ExitCode worse(ExitCode left, ExitCode right) {
  static const int rank[] = {[EXIT_NO_VERDICT] = 1, [EXIT_REFUTED] = 2, [EXIT_TROUBLE] = 3};
  return rank[left] >= rank[right] ? left : right;
}

ExitCode for_each_file(Invocation *invocation,
                       ExitCode (*work)(Invocation *invocation, Arena *arena, const char *path)) {
  ExitCode code = EXIT_OK;
  for (size_t at = 0; at < invocation->operands.count && stream_flush(&invocation->results); at++) {
    Arena arena = {0};
    code = worse(code, work(invocation, &arena, invocation->operands.items[at]));
    arena_release(&arena);
  }
  return code;
}

Effort invocation_effort(Invocation *invocation) {
  return (Effort){(uint32_t)invocation->flags[FLAG_BUDGET].number, &invocation->progress.watch};
}

QuestionPolicy invocation_policy(const Invocation *invocation) {
  return (QuestionPolicy){.strategy = (Strategy)invocation->flags[FLAG_STRATEGY].number,
                          .max_options = (uint32_t)invocation->flags[FLAG_MAX_OPTIONS].number,
                          .seed = invocation->flags[FLAG_SEED].number};
}

void complain(Invocation *invocation, const char *format, ...) {
  Buffer message = {.arena = invocation->arena};
  va_list values;
  va_start(values, format);
  buffer_format_list(&message, format, values);
  va_end(values);
  stream_flush(&invocation->results); // Keeps the order when both go to one place.
  stream_styled(&invocation->messages, STYLE_STRONG, "nfsm: ");
  stream_print(&invocation->messages, "%s\n", buffer_text(&message).bytes);
}

ExitCode refuse_usage(Invocation *invocation, const char *message) {
  const Command *command = invocation->command;
  complain(invocation, "%s", message);
  if (command)
    stream_print(&invocation->messages, "Usage: nfsm %s %s\nSee `nfsm %s --help`.\n", command->name,
                 command->synopsis, command->name);
  else
    stream_print(&invocation->messages, "See `nfsm --help`.\n");
  return EXIT_TROUBLE;
}
