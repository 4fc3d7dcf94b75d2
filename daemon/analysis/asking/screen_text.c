// A screen as plain text.
#include "analysis/asking/interview.h"
#include "base/columns.h"
#include "syntax/print.h"

// One very long name should not push the other outputs aside.
enum { WIDEST_ALIGNED = 40 };

const ScreenReply *screen_reply(const Screen *screen, ReplyKind kind) {
  for (size_t at = 0; at < screen->replies.count; at++)
    if (screen->replies.items[at].kind == kind)
      return &screen->replies.items[at];
  return NULL;
}

static const char *folded_input(Arena *arena, const ScreenRow *row) {
  return row->repeat > 1 ? arena_format(arena, "%s × %zu", row->input, row->repeat) : row->input;
}

// If the scenario goes on, a `+` marks what the expert has yet to read.
static void add_table(Buffer *text, const Screen *screen) {
  size_t width = 0;
  for (size_t at = 0; at < screen->rows.count; at++) {
    size_t columns = text_columns(text_of(folded_input(text->arena, &screen->rows.items[at])));
    if (columns > width && columns <= WIDEST_ALIGNED)
      width = columns;
  }
  for (size_t at = 0; at < screen->rows.count; at++) {
    const ScreenRow *row = &screen->rows.items[at];
    const char *input = folded_input(text->arena, row);
    size_t columns = text_columns(text_of(input));
    buffer_format(text, "%s %s%*s / %s\n", row->is_new && !screen->rows.items[0].is_new ? "+" : " ",
                  input, columns < width ? (int)(width - columns) : 0, "",
                  row->output ? row->output : "?");
  }
}

static void add_sentence(Buffer *text, const Screen *screen) {
  buffer_add_string(text, screen->rows.count > 1 ? "After" : "At the start");
  for (size_t at = 0; at + 1 < screen->rows.count; at++) {
    const ScreenRow *row = &screen->rows.items[at];
    buffer_format(text, " %s/%s", row->input, row->output);
    if (row->repeat > 1)
      buffer_format(text, " × %zu", row->repeat);
  }
  buffer_add_string(text, ": ");
}

static void add_stake(Buffer *text, const ScreenStake *stake, const char *file_name) {
  if (file_name)
    buffer_format(text, "%s:%u", file_name, stake->line->number);
  else
    buffer_format(text, "Line %u", stake->line->number);
  if (stake->wording)
    buffer_format(text, ": %s", stake->wording);
}

const char *screen_text(Arena *arena, const Screen *screen, const Vocabulary *names,
                        const char *file_name, bool as_table) {
  if (screen->rows.count == 0)
    return screen->message;
  Buffer text = {.arena = arena};
  if (screen->stake.line) {
    add_stake(&text, &screen->stake, file_name);
    buffer_add_string(&text, as_table ? "\n" : " | ");
  }
  show_guard(&text, names, screen->test.setting, "Given [", as_table ? "]:\n" : "]. ");
  (as_table ? add_table : add_sentence)(&text, screen);
  buffer_add_string(&text, screen->message);
  if (screen->stake.state)
    buffer_format(&text, " (in state %s)", screen->stake.state);
  return buffer_text(&text).bytes;
}
