#include "analysis/resolve.h"

#include "syntax/print.h"
#include "syntax/suggest.h"

enum { MOST_NAMES_SHOWN = 12 };

const char *resolve_unknown(Arena *arena, const char *noun, const Names *known, Text name) {
  Buffer message = {.arena = arena};
  const char *advice = suggest_sentence(arena, known, name);
  buffer_format(&message, "Unknown %s `%s`.%s", noun, shown_name(arena, name), advice);
  uint32_t count = names_count(known);
  if (!*advice && count > 0 && count <= MOST_NAMES_SHOWN) {
    buffer_add_string(&message, " The model has ");
    for (uint32_t at = 0; at < count; at++) {
      show_separator(&message, at, count, " and ");
      buffer_format(&message, "`%s`", shown_number(arena, known, at));
    }
    buffer_add_byte(&message, '.');
  }
  return buffer_text(&message).bytes;
}

const char *resolve_test(Arena *arena, const Source *source, const Text *inputs, size_t length,
                         Test *test) {
  if (length > ANSWER_MOST_STEPS)
    return arena_format(arena, "The test has %zu steps, and the limit is %d.", length,
                        ANSWER_MOST_STEPS);
  const Names *known = &source->named.names.inputs;
  uint32_t *numbers = ARENA_NEW(arena, uint32_t, length);
  for (size_t step = 0; step < length; step++) {
    numbers[step] = names_find(known, inputs[step]);
    if (numbers[step] == NONE)
      return resolve_unknown(arena, "input", known, inputs[step]);
  }
  *test = (Test){.inputs = numbers, .length = length};
  return NULL;
}
