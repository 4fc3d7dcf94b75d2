#include "server/menu.h"

#include <string.h>

#include "analysis/fixes/amend.h"
#include "protocol/json.h"
#include "syntax/print.h"

enum { MOST_RETRACTIONS_OFFERED = 6 };

static void add(Arena *arena, Menu *menu, MenuItem item) {
  ARRAY_PUSH(arena, &menu->buttons, item);
}

Menu menu_of_step(Arena *arena, const Interview *interview, const Vocabulary *names,
                  bool multiline) {
  Menu menu = {.type = MESSAGE_INFORMATION};
  menu.message = (multiline ? interview_table : interview_prompt)(arena, interview, names);
  Choices choices = interview_choices(arena, interview);
  for (size_t index = 0; index < choices.count; index++)
    add(arena, &menu,
        (MenuItem){interview_choice_title(arena, choices.items[index], names), PICK_OUTPUT,
                   .output = choices.items[index].output});
  add(arena, &menu, (MenuItem){"I don't know", .pick = PICK_UNKNOWN});
  add(arena, &menu, (MenuItem){"None of these", .pick = PICK_NONE});
  Answer so_far;
  if (interview_answer(arena, interview, &so_far))
    add(arena, &menu, (MenuItem){"Back", .pick = PICK_BACK});
  return menu;
}

// A name with a space is shown in quotes, so no output looks like one of the last two buttons.
Menu menu_of_corrections(Arena *arena, const Interview *interview, const Vocabulary *names) {
  Menu menu = {.type = MESSAGE_INFORMATION};
  menu.message = arena_format(arena, "%s For a new name, write an `expect` line.",
                              interview_correction_prompt(arena, interview, names));
  Indices others = interview_other_outputs(arena, interview, names);
  for (size_t index = 0; index < others.count; index++) {
    uint32_t output = others.items[index];
    const char *title =
        output == names->silent ? SILENT_NAME " (no output)" : shown_output(arena, names, output);
    add(arena, &menu, (MenuItem){title, PICK_CORRECTION, .output = output});
  }
  add(arena, &menu, (MenuItem){"I can't say", .pick = PICK_REJECT});
  add(arena, &menu, (MenuItem){"Go back", .pick = PICK_CHOICES});
  return menu;
}

static void add_action(Arena *arena, Menu *menu, Action action) {
  add(arena, menu, (MenuItem){action.title, PICK_EDIT, .edits = action.edits});
}

Menu menu_of_conflict(Arena *arena, const Source *source, const Remedy *remedy, uint32_t latest) {
  Menu menu = {.type = MESSAGE_WARNING};
  menu.message =
      arena_format(arena, "No candidate agrees with all the answers. %s", remedy->message);
  if (remedy->addition.title)
    add_action(arena, &menu, remedy->addition);
  if (latest < source->tree.text.length) {
    Amendment amendment = {.arena = arena, .source = source};
    amend_replace(&amendment, (Span){latest, (uint32_t)source->tree.text.length}, text_of(""));
    add_action(arena, &menu, (Action){"Take the answer back", amend_finish(&amendment)});
  }
  const Indices *blamed = &remedy->blame.answers;
  for (size_t index = 0; index < blamed->count && index < MOST_RETRACTIONS_OFFERED; index++) {
    uint32_t answer = blamed->items[index];
    if (source_answer_line(source, answer)->span.start < latest)
      add_action(arena, &menu, remedy_retraction(arena, source, answer));
  }
  return menu;
}

cJSON *menu_params(const Menu *menu) {
  cJSON *actions = cJSON_CreateArray();
  for (size_t index = 0; index < menu->buttons.count; index++)
    cJSON_AddItemToArray(
        actions, json_object_of("title", client_plain_text(menu->buttons.items[index].title)));
  cJSON *params = client_message(menu->type, menu->message);
  json_set(params, "actions", actions);
  return params;
}

const MenuItem *menu_find(const Menu *menu, const cJSON *result) {
  const char *title = json_get_string(result, "title");
  for (size_t index = 0; title && index < menu->buttons.count; index++) {
    cJSON *offered = client_plain_text(menu->buttons.items[index].title);
    bool chosen = strcmp(offered->valuestring, title) == 0;
    cJSON_Delete(offered);
    if (chosen)
      return &menu->buttons.items[index];
  }
  return NULL;
}
