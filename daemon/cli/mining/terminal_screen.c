#include "cli/mining/terminal_screen.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "syntax/print.h"
#include "syntax/tree.h"

// What to type for the replies of which a screen has only one.
static const struct {
  const char *key, *word;
} KEYS[REPLY_FINISH + 1] = {
    [REPLY_SKIP] = {"?", "skip"},      [REPLY_NONE] = {"n", "none"},
    [REPLY_REJECT] = {"?", "skip"},    [REPLY_BACK] = {"u", "undo"},
    [REPLY_UNDO] = {"u", "undo"},      [REPLY_REPAIR] = {"a", "add"},
    [REPLY_UNSKIP] = {"s", "skipped"}, [REPLY_CONFIRM] = {"c", "confirm"},
    [REPLY_FINISH] = {"f", "finish"},
};

static bool is_keyword(const char *line, const char *key, const char *word) {
  return strcasecmp(line, key) == 0 || strcasecmp(line, word) == 0;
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

// Reads it as the language would, so that a slip such as `ok / 2` does not become a name.
static bool read_name(Arena *arena, const char *line, Text *name) {
  Diagnostics errors = {0};
  Tree tree = tree_parse(arena, text_of(arena_format(arena, "test %s", line)), &errors);
  if (errors.count || tree.tokens.count != 2 || tree.lines.items[0].kind != LINE_TEST)
    return false;
  *name = tree_name(arena, &tree, 1);
  return true;
}

// An output whose name is a number has that one, and no other reply has a number that is an
// output, so that typing `1` never means the output 0.
static const char **keys_for(Arena *arena, const Screen *screen, const Names *outputs) {
  const char **keys = ARENA_NEW(arena, const char *, screen->replies.count);
  unsigned next = 1;
  for (size_t at = 0; at < screen->replies.count; at++) {
    const ScreenReply *reply = &screen->replies.items[at];
    const char *name = reply->name.length ? printable(arena, reply->name) : "";
    bool is_number = *name && !name[strspn(name, "0123456789")];
    if (KEYS[reply->kind].key) {
      keys[at] = KEYS[reply->kind].key;
    } else if (reply->kind == REPLY_READING) {
      keys[at] = arena_format(arena, "=%s", name);
    } else if (reply->kind == REPLY_DISPUTE) {
      keys[at] = arena_format(arena, "!%u", reply->next.now.disputed);
    } else if (is_number || screen->kind == SCREEN_CORRECTION) {
      keys[at] = name;
    } else {
      do
        keys[at] = arena_format(arena, "%u", next++);
      while (screen->kind == SCREEN_PROMPT && names_find(outputs, text_of(keys[at])) != NONE);
    }
  }
  return keys;
}

static bool can_retry(const Screen *screen) {
  return screen->kind == SCREEN_CONFLICT || screen->kind == SCREEN_OBSTACLE;
}

static void list_corrections(Stream *stream, const Screen *screen) {
  stream_print(stream, "Type a new name");
  for (size_t at = 0; screen->replies.items[at].kind == REPLY_OUTPUT; at++)
    stream_print(stream, "%s%s", at ? ", " : ", or one of: ", screen->replies.items[at].title);
  stream_print(stream, "\n");
}

// The replies that every screen of a kind has share the last line.
static void list_replies(Stream *stream, Arena *arena, const Screen *screen, const char **keys) {
  Buffer usual = {.arena = arena};
  if (screen->kind == SCREEN_CORRECTION)
    list_corrections(stream, screen);
  for (size_t at = 0; at < screen->replies.count; at++) {
    const ScreenReply *reply = &screen->replies.items[at];
    if (reply->kind >= REPLY_SKIP && reply->kind <= REPLY_UNDO) {
      buffer_format(&usual, "%s) %s   ", keys[at], reply->title);
    } else if (screen->kind != SCREEN_CORRECTION || reply->kind == REPLY_DISPUTE) {
      stream_styled(stream, STYLE_STRONG, "  %s) ", keys[at]);
      stream_print(stream, "%s\n", reply->title);
    }
  }
  stream_styled(stream, STYLE_FAINT, "  %s%sq) Quit\n",
                can_retry(screen) ? "r) Retry, after editing the file   " : "",
                buffer_text(&usual).bytes);
}

static const ScreenReply *find_reply(const Screen *screen, const char **keys, const char *line,
                                     bool among_keywords) {
  for (size_t at = 0; at < screen->replies.count; at++) {
    const ScreenReply *reply = &screen->replies.items[at];
    const char *word = KEYS[reply->kind].word;
    if (among_keywords
            ? word && is_keyword(line, keys[at], word)
            : !word && (strcmp(line, keys[at]) == 0 ||
                        (reply->kind == REPLY_OUTPUT && text_equal(reply->name, text_of(line)))))
      return reply;
  }
  return NULL;
}

// A bare letter is always its keyword, but an output called `none` or `undo` is an output.
static bool understand(Arena *arena, const Screen *screen, const char **keys, const Names *outputs,
                       const char *line, TypedReply *typed) {
  const ScreenReply *keyed = find_reply(screen, keys, line, true);
  bool quits = is_keyword(line, "q", "quit");
  bool is_letter = strlen(line) == 1 && (keyed || quits || is_keyword(line, "u", "u"));
  bool corrects = screen->kind == SCREEN_CORRECTION;
  if (!is_letter && corrects && names_find(outputs, text_of(line)) != NONE) {
    typed->name = text_of(line);
    return true;
  }
  typed->reply = is_letter ? NULL : find_reply(screen, keys, line, false);
  if (typed->reply)
    return true;
  *typed = (TypedReply){.reply = keyed, .quits = quits};
  return keyed || quits || (can_retry(screen) && is_keyword(line, "r", "retry")) ||
         (corrects && read_name(arena, line, &typed->name));
}

TypedReply terminal_read_reply(Invocation *invocation, Arena *arena, const Screen *screen,
                               const ModelFile *file) {
  Stream *stream = &invocation->messages;
  const Names *outputs = &file->source->named.names.outputs;
  const char **keys = keys_for(arena, screen, outputs);
  list_replies(stream, arena, screen, keys);
  for (;;) {
    const char *line = read_line(invocation, arena);
    TypedReply typed = {0};
    if (understand(arena, screen, keys, outputs, line, &typed))
      return typed;
    if (is_keyword(line, "u", "undo"))
      stream_print(stream,
                   "Nothing to undo. To take back an older answer, delete its line from %s.\n",
                   file->name);
    else if (screen->kind == SCREEN_CORRECTION)
      stream_print(stream, "Type one name, in double quotes if it has spaces or signs.\n");
    else if (screen->kind == SCREEN_PROMPT)
      stream_print(stream,
                   "Type the number or the name of an output above, or another of the keys.\n");
    else
      stream_print(stream, "Type one of the keys above.\n");
  }
}
