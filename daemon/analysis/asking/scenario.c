#include "analysis/asking/scenario.h"

#include <string.h>

static void add_name(Buffer *list, Text name) {
  buffer_add(list, name);
  buffer_add_byte(list, '\0');
}

// Empty at the end.
static Text take_name(Text *list) {
  const char *end = list->length ? memchr(list->bytes, '\0', list->length) : NULL;
  if (!end)
    return *list = text_of("");
  Text name = {list->bytes, (size_t)(end - list->bytes)};
  *list = text_slice(*list, name.length + 1, list->length);
  return name;
}

Text name_list_with(Arena *arena, Text list, Text name) {
  Buffer longer = {.arena = arena};
  if (list.length)
    buffer_add(&longer, list);
  add_name(&longer, name);
  return buffer_text(&longer);
}

bool name_list_has(Text list, Text name) {
  while (list.length)
    if (text_equal(take_name(&list), name))
      return true;
  return false;
}

void scenario_leave(InterviewState *state) {
  state->scenario = state->said = state->suspect = (Text){0};
}

void scenario_follow(Arena *arena, const Vocabulary *names, Scenario scenario,
                     InterviewState *state) {
  Buffer list = {.arena = arena};
  for (size_t step = 0; step < scenario.test.length; step++) {
    add_name(&list, names->inputs.texts.items[scenario.test.inputs[step]]);
    for (size_t at = 0; scenario.outputs && at < scenario.outputs[step].count; at++) {
      uint32_t output = scenario.outputs[step].items[at];
      // A line feed is no name, so it stands for a step that is not judged.
      add_name(&list, output == ANY_OUTPUT ? text_of("\n") : names->outputs.texts.items[output]);
    }
    buffer_add_byte(&list, '\0');
  }
  scenario_leave(state);
  state->scenario = buffer_text(&list);
  state->setting = scenario.test.setting;
}

// False if one is unknown.
static bool take_outputs(Arena *arena, const Names *known, Text *list, Text *said,
                         Indices *outputs) {
  for (Text name = take_name(list); name.length; name = take_name(list)) {
    uint32_t output = names_find(known, name);
    if (output == NONE &&
        (outputs->count || name.bytes[0] != '\n' || !list->length || list->bytes[0]))
      return false;
    ARRAY_PUSH(arena, outputs, output);
  }
  if (outputs->count < 2 || said->length == 0)
    return true;
  outputs->count = 1;
  outputs->items[0] = names_find(known, take_name(said));
  return outputs->items[0] != NONE;
}

Scenario scenario_followed(Arena *arena, const Source *source, const InterviewState *state) {
  const Vocabulary *names = &source->named.names;
  if (state->setting.number >= source->named.model.machine.setting_count ||
      (uint64_t)state->setting.named >> names->options.count)
    return (Scenario){0};
  Indices inputs = {0};
  ARRAY(Indices) steps = {0};
  Text said = state->said;
  for (Text list = state->scenario; list.length;) {
    uint32_t input = names_find(&names->inputs, take_name(&list));
    Indices outputs = {0};
    if (input == NONE || inputs.count == ANSWER_MOST_STEPS ||
        !take_outputs(arena, &names->outputs, &list, &said, &outputs) ||
        (steps.count && !outputs.count != !steps.items[0].count))
      return (Scenario){0};
    ARRAY_PUSH(arena, &inputs, input);
    ARRAY_PUSH(arena, &steps, outputs);
  }
  return (Scenario){{inputs.items, inputs.count, state->setting},
                    steps.count && steps.items[0].count ? steps.items : NULL};
}
