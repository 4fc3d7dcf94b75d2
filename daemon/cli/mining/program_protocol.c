#include "cli/mining/program_protocol.h"

#include <string.h>

#include "base/utf8.h"
#include "cli/display.h"
#include "shapes/shapes.h"
#include "syntax/text.h"

enum { QUOTE_MOST_BYTES = 200 };

static const char *quote(Arena *arena, Text text) {
  bool is_long = text.length > QUOTE_MOST_BYTES;
  return arena_format(arena, "`%s%s`",
                      printable(arena, is_long ? text_slice(text, 0, QUOTE_MOST_BYTES) : text),
                      is_long ? "..." : "");
}

static bool is_name(Text text) {
  return text.length > 0 && text.length <= NAME_MOST_BYTES && text_is_clean(text);
}

// NONE unless the value is a name.
static uint32_t read_output(Arena *owner, Vocabulary *names, const cJSON *value) {
  if (!cJSON_IsString(value))
    return NONE;
  Bytes bytes = json_bytes(value);
  Text name = {bytes.data, bytes.length};
  uint32_t output = is_name(name) ? names_add(owner, &names->outputs, name) : NONE;
  bytes_release(&bytes);
  return output;
}

// Returns NULL, or what is wrong with the reply.
static const char *read_reply(Arena *arena, Arena *owner, Vocabulary *names, const cJSON *inputs,
                              const cJSON *reply, uint32_t *outputs) {
  if (!cJSON_IsObject(reply))
    return "wrote a line that is not a JSON object";
  if (json_get(reply, "error"))
    return "reported an error";
  const cJSON *echo = json_get(reply, "inputs");
  if (echo && !cJSON_Compare(echo, inputs, true))
    return "answered another test";
  const cJSON *given = json_get(reply, "outputs");
  if (!cJSON_IsArray(given))
    return "gave no array \"outputs\"";
  size_t count = (size_t)cJSON_GetArraySize(given);
  size_t length = (size_t)cJSON_GetArraySize(inputs);
  const char *last = cJSON_GetStringValue(cJSON_GetArrayItem(given, (int)count - 1));
  bool is_cut = names->has_never && last && strcmp(last, NEVER_NAME) == 0;
  if (count > length || (count < length && !is_cut))
    return arena_format(arena, "gave %zu output%s for %zu input%s", count, plural(count), length,
                        plural(length));
  for (const cJSON *value = given->child; value; value = value->next) {
    *outputs = read_output(owner, names, value);
    if (*outputs++ == NONE)
      return "gave an output that is not a name in quotes (\"-\" is for none)";
  }
  // The reply may end at a step that cannot happen, since no later one can.
  for (; count < length; count++, outputs++)
    *outputs = outputs[-1];
  return NULL;
}

Text program_protocol_request(Arena *arena, const Vocabulary *names, Test test,
                              bool tells_setting) {
  cJSON *request = json_object_of("inputs", shape_names(&names->inputs, test.inputs, test.length));
  if (tells_setting)
    shape_add_given(request, names, test.setting);
  Buffer line = {.arena = arena};
  buffer_add_json(&line, request);
  buffer_add_byte(&line, '\n');
  return buffer_text(&line);
}

const char *program_protocol_read(Arena *arena, Arena *owner, Vocabulary *names, Test test,
                                  Text received, uint32_t *outputs) {
  size_t end =
      (size_t)((const char *)memchr(received.bytes, '\n', received.length) - received.bytes);
  Text line = text_slice(received, utf8_mark_length(received), end);
  cJSON *inputs = shape_names(&names->inputs, test.inputs, test.length);
  cJSON *reply = json_parse(line.bytes, line.length);
  const char *problem = read_reply(arena, owner, names, inputs, reply, outputs);
  cJSON_Delete(reply);
  cJSON_Delete(inputs);
  if (problem)
    return arena_format(arena, "%s: %s", problem, quote(arena, line));
  return end + 1 < received.length ? "wrote more than one line for one test" : NULL;
}
