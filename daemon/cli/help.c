#include "cli/help.h"

#include <string.h>

enum { COMMAND_WIDTH = 11, FLAG_WIDTH = 20, LINE_WIDTH = 80 };

void help_overview(Stream *stream) {
  stream_print(stream, "nfsm turns a state machine that is not yet certain into a test oracle,\n"
                       "by asking an expert as few questions as it can.\n\n");
  stream_styled(stream, STYLE_STRONG, "Usage:");
  stream_print(stream, " nfsm COMMAND [ARGUMENTS]\n"
                       "       nfsm COMMAND --help\n"
                       "       nfsm --version\n\n");
  stream_styled(stream, STYLE_STRONG, "Commands:\n");
  for (size_t at = 0; command_at(at); at++)
    stream_print(stream, "  %-*s %s\n", COMMAND_WIDTH, command_at(at)->name,
                 command_at(at)->summary);
  stream_styled(stream, STYLE_STRONG, "\nExit codes:\n");
  stream_print(stream,
               "  0  Success\n"
               "  1  The model is invalid or in conflict, or fails the check asked for\n"
               "  2  Wrong usage, a file that cannot be read or written, or a limit passed\n"
               "  3  No verdict yet: the budget ran out, or questions are left\n");
}

// Under the flag's help, with lines broken at spaces.
static void print_indented(Stream *stream, const char *text) {
  enum { INDENT = 2 + FLAG_WIDTH + 1, ROOM = LINE_WIDTH - INDENT };
  while (strlen(text) > ROOM) {
    int length = ROOM;
    while (length > 0 && text[length] != ' ')
      length--;
    if (length == 0)
      break;
    stream_print(stream, "%*s%.*s\n", INDENT, "", length, text);
    text += length + 1;
  }
  stream_print(stream, "%*s%s\n", INDENT, "", text);
}

static void help_flag(Arena *arena, Stream *stream, const Flag *flag) {
  Buffer spelling = {.arena = arena};
  if (flag->short_name)
    buffer_format(&spelling, "%s, ", flag->short_name);
  buffer_format(&spelling, "%s %s", flag->name, flag->placeholder ? flag->placeholder : "");
  stream_print(stream, "  %-*s %s\n", FLAG_WIDTH, buffer_text(&spelling).bytes, flag->help);
  const char *values = flag_describe_values(arena, flag);
  if (values)
    print_indented(stream, arena_format(arena, "(%s)", values));
}

void help_command(Arena *arena, Stream *stream, const Command *command) {
  stream_styled(stream, STYLE_STRONG, "Usage:");
  stream_print(stream, " nfsm %s %s\n\n%s.\n\n%s\n", command->name, command->synopsis,
               command->summary, command->details);
  stream_styled(stream, STYLE_STRONG, "Flags:\n");
  for (FlagId id = 0; id < FLAG_COUNT; id++)
    if (command_takes(command, id))
      help_flag(arena, stream, flag_get(id));
  stream_styled(stream, STYLE_STRONG, "\nExample:\n");
  stream_print(stream, "  nfsm %s %s\n", command->name, command->example);
}
