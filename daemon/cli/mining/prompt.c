#include "cli/mining/prompt.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "syntax/print.h"
#include "syntax/tree.h"

static const struct {
  const char *key, *word;
  Reply reply;
} keywords[] = {
    {"?", "skip", REPLY_UNKNOWN}, {"n", "none", REPLY_NONE}, {"u", "undo", REPLY_UNDO},
    {"r", "retry", REPLY_RETRY},  {"q", "quit", REPLY_QUIT}, {"a", "add", REPLY_ADD},
};

// REPLY_OUTPUT if the line is no keyword.
static Reply keyword_of(const char *line) {
  for (size_t at = 0; at < LENGTH_OF(keywords); at++)
    if (strcasecmp(line, keywords[at].key) == 0 || strcasecmp(line, keywords[at].word) == 0)
      return keywords[at].reply;
  return REPLY_OUTPUT;
}

// Without the space around it. The end of input reads as "q".
static const char *read_line(Invocation *invocation, Arena *arena) {
  stream_styled(&invocation->messages, STYLE_STRONG, "> ");
  Buffer line = {.arena = arena};
  int byte = 0;
  while ((byte = getchar()) != EOF && byte != '\n')
    if (line.bytes.count <= NAME_MOST_BYTES && (line.bytes.count > 0 || !isspace(byte)))
      buffer_add_byte(&line, (char)byte);
  while (line.bytes.count > 0 && isspace((unsigned char)line.bytes.items[line.bytes.count - 1]))
    line.bytes.count--;
  Text text = buffer_text(&line);
  if (!isatty(STDIN_FILENO)) // Nothing has echoed it.
    stream_print(&invocation->messages, "%s\n", printable(arena, text));
  else if (byte == EOF)
    stream_print(&invocation->messages, "\n");
  return byte == EOF && text.length == 0 ? "q" : text.bytes;
}

// What to type for each choice: a number. An output whose name is a number has that one, and no
// other choice has a number that is an output, so that typing `1` never means the output 0.
static const char **keys_for(Arena *arena, const Choices *choices, const Names *outputs) {
  const char **keys = ARENA_NEW(arena, const char *, choices->count);
  unsigned next = 1;
  for (size_t at = 0; at < choices->count; at++) {
    const char *name = names_get(outputs, choices->items[at].output);
    keys[at] = name;
    if (!name[strspn(name, "0123456789")])
      continue;
    do
      keys[at] = arena_format(arena, "%u", next++);
    while (names_find(outputs, text_of(keys[at])) != NONE);
  }
  return keys;
}

Reply prompt_step(Invocation *invocation, Arena *arena, const Interview *interview,
                  const Vocabulary *names, uint32_t *output) {
  Stream *stream = &invocation->messages;
  Choices choices = interview_choices(arena, interview);
  const char **keys = keys_for(arena, &choices, &names->outputs);
  stream_print(stream, "%s\n", interview_prompt(arena, interview, names));
  for (size_t at = 0; at < choices.count; at++) {
    stream_styled(stream, STYLE_STRONG, "  %s) ", keys[at]);
    stream_print(stream, "%s\n", interview_choice_title(arena, choices.items[at], names));
  }
  stream_styled(stream, STYLE_FAINT, "  ?) I don't know   n) None of these   u) Undo   q) Quit\n");
  for (;;) {
    const char *line = read_line(invocation, arena);
    Reply reply = keyword_of(line);
    bool is_offered = reply != REPLY_OUTPUT && reply != REPLY_RETRY && reply != REPLY_ADD;
    // A bare letter is always its keyword, but an output called `none` or `undo` is an output.
    bool is_letter = is_offered && strlen(line) == 1;
    for (size_t at = 0; !is_letter && at < choices.count; at++) {
      *output = choices.items[at].output;
      if (strcmp(line, keys[at]) == 0 || strcmp(line, names_get(&names->outputs, *output)) == 0)
        return REPLY_OUTPUT;
    }
    if (is_offered)
      return reply;
    stream_print(stream, "Type the number or the name of an output above, or ?, n, u or q.\n");
  }
}

// Reads it as the language would, so that a slip such as `ok / 2` does not become a name.
static bool read_name(Arena *arena, const char *line, Text *name) {
  Diagnostics errors = {0};
  Tree tree = tree_parse(arena, text_of(arena_format(arena, "test %s", line)), &errors);
  if (errors.count || tree.tokens.count != 2 || tree.lines.items[0].kind != LINE_TEST)
    return false;
  *name = tree_name(arena, &tree, 1);
  return true;
}

Reply prompt_correction(Invocation *invocation, Arena *arena, const Interview *interview,
                        const Vocabulary *names, Text *name) {
  Stream *stream = &invocation->messages;
  stream_print(stream, "%s Type a new name", interview_correction_prompt(arena, interview, names));
  Indices others = interview_other_outputs(arena, interview, names);
  for (size_t at = 0; at < others.count; at++)
    stream_print(stream, "%s%s%s",
                 at ? ", " : ", or one of: ", shown_output(arena, names, others.items[at]),
                 others.items[at] == names->silent ? " (no output)" : "");
  stream_styled(stream, STYLE_FAINT, "\n  ?) I can't say   u) Undo   q) Quit\n");
  for (;;) {
    const char *line = read_line(invocation, arena);
    Reply reply = keyword_of(line);
    bool is_output = strlen(line) > 1 && names_find(&names->outputs, text_of(line)) != NONE;
    if (!is_output && (reply == REPLY_UNKNOWN || reply == REPLY_UNDO || reply == REPLY_QUIT))
      return reply;
    *name = text_of(line);
    if (is_output || read_name(arena, line, name))
      return REPLY_OUTPUT;
    stream_print(stream, "Type one name, in double quotes if it has spaces or signs.\n");
  }
}

Reply prompt_way_out(Invocation *invocation, Arena *arena, const char *addition) {
  for (;;) {
    if (addition) {
      stream_styled(&invocation->messages, STYLE_STRONG, "  a) ");
      stream_print(&invocation->messages, "%s\n", addition);
    }
    stream_styled(&invocation->messages, STYLE_FAINT,
                  "  r) Retry, after editing the file   u) Undo   q) Quit\n");
    Reply reply = keyword_of(read_line(invocation, arena));
    if (reply == REPLY_RETRY || reply == REPLY_UNDO || reply == REPLY_QUIT ||
        (reply == REPLY_ADD && addition))
      return reply;
  }
}
