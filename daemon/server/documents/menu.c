#include "server/documents/menu.h"

#include <string.h>

#include "protocol/json.h"

bool menu_is_needed(const Screen *screen) {
  bool ends = screen->kind == SCREEN_DONE || screen->kind == SCREEN_OBSTACLE;
  return !ends || screen_reply(screen, REPLY_UNSKIP);
}

static const char *message_of(Arena *arena, const Screen *screen, const Vocabulary *names,
                              bool multiline) {
  const char *gap = multiline ? "\n" : " ";
  Buffer text = {.arena = arena};
  if (screen->note)
    buffer_format(&text, "%s%s", screen->note, gap);
  if (screen->rows.count && screen->progress.text)
    buffer_format(&text, "%s (%s).%s", screen->heading, screen->progress.text, gap);
  else if (screen->rows.count)
    buffer_format(&text, "%s.%s", screen->heading, gap);
  buffer_add_string(&text, screen_text(arena, screen, names, NULL, multiline));
  if (screen->kind == SCREEN_CORRECTION)
    buffer_add_string(&text, " For a new name, write an `expect` line.");
  return buffer_text(&text).bytes;
}

cJSON *menu_params(Arena *arena, const Screen *screen, const Vocabulary *names, bool multiline) {
  bool warns = screen->kind == SCREEN_CONFLICT || screen->kind == SCREEN_OBSTACLE;
  cJSON *params = message_params(warns ? MESSAGE_WARNING : MESSAGE_INFORMATION,
                                 message_of(arena, screen, names, multiline));
  if (!menu_is_needed(screen))
    return params;
  cJSON *actions = cJSON_CreateArray();
  for (size_t at = 0; at < screen->replies.count; at++)
    cJSON_AddItemToArray(
        actions, json_object_of("title", message_plain_text(screen->replies.items[at].title)));
  json_set(params, "actions", actions);
  return params;
}

const ScreenReply *menu_find(const Screen *screen, const cJSON *result) {
  const char *title = json_get_string(result, "title");
  for (size_t at = 0; title && at < screen->replies.count; at++) {
    cJSON *offered = message_plain_text(screen->replies.items[at].title);
    bool chosen = strcmp(offered->valuestring, title) == 0;
    cJSON_Delete(offered);
    if (chosen)
      return &screen->replies.items[at];
  }
  return NULL;
}
