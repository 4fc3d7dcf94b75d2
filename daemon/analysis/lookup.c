#include "analysis/lookup.h"

#include "syntax/print.h"
#include "syntax/suggest.h"
#include "syntax/text.h"

enum { MOST_NAMES_SHOWN = 12 };

const char *lookup_unknown_message(Arena *arena, const char *noun, const Names *known, Text name) {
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

const char *lookup_test(Arena *arena, const Source *source, const Text *inputs, size_t length,
                        Test *test) {
  if (length > ANSWER_MOST_STEPS)
    return arena_format(arena, "The test has %zu steps, and the limit is %d.", length,
                        ANSWER_MOST_STEPS);
  const Names *known = &source->named.names.inputs;
  uint32_t *numbers = ARENA_NEW(arena, uint32_t, length);
  for (size_t step = 0; step < length; step++) {
    numbers[step] = names_find(known, inputs[step]);
    if (numbers[step] == NONE)
      return lookup_unknown_message(arena, "input", known, inputs[step]);
  }
  *test = (Test){.inputs = numbers, .length = length};
  return NULL;
}

static Names option_names(Arena *arena, const Specification *spec) {
  Names names = {0};
  for (size_t at = 0; at < spec->options.count; at++)
    names_add(arena, &names, spec->word_names.texts.items[spec->options.items[at]]);
  return names;
}

const char *lookup_option(Arena *arena, const Source *source, Text name, Text value,
                          Setting *setting) {
  Names known = option_names(arena, &source->spec);
  uint32_t number = names_find(&known, name);
  if (number == NONE)
    return arena_format(arena, "%s%s", lookup_unknown_message(arena, "option", &known, name),
                        names_count(&known) ? "" : " The model has no options.");
  if (!source->valid)
    return "Options can be given only for a model without errors.";
  const OptionNames *option = &source->named.names.options.items[number];
  if (option->type == TYPE_TRUTH && (text_is(value, "true") || text_is(value, "false")))
    value = text_of(text_is(value, "true") ? "yes" : "no");
  uint32_t rank = names_find(&option->values, value);
  if (rank == NONE)
    return lookup_unknown_message(arena, arena_format(arena, "`%s` value", shown_name(arena, name)),
                                  &option->values, value);
  if ((setting->named >> number & 1U) && option_rank(option, setting->number) != rank)
    return arena_format(arena, "The option `%s` is given two values.", shown_name(arena, name));
  setting->number += (setting->named >> number & 1U) ? 0 : rank * option->stride;
  setting->named |= 1U << number;
  return NULL;
}

const char *lookup_setting(Arena *arena, const Source *source, const Vocabulary *names,
                           Setting theirs, Setting *setting) {
  *setting = (Setting){0};
  const char *problem = NULL;
  for (size_t at = 0; at < names->options.count && !problem; at++) {
    const OptionNames *option = &names->options.items[at];
    if (theirs.named >> at & 1U)
      problem =
          lookup_option(arena, source, option->name,
                        option->values.texts.items[option_rank(option, theirs.number)], setting);
  }
  return problem;
}
