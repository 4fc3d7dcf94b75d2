#include "syntax/print.h"

#include <string.h>

#include "syntax/characters.h"
#include "syntax/parts.h"
#include "syntax/text.h"

enum { DECLARATION_WIDTH = 80 };

static bool is_bare(Text name) {
  for (size_t at = 0; at < name.length;)
    if (!character_is_bare(utf8_next(name, &at)))
      return false;
  return name.length > 0;
}

// Controls, line separators and marks that reorder text could all disguise what is shown.
static bool is_unsafe_to_show(uint32_t character) {
  return character_is_control(character) || (character >= 0x2028 && character <= 0x202e) ||
         (character >= 0x2066 && character <= 0x2069);
}

void show_text(Buffer *buffer, Text text) {
  for (size_t at = 0; at < text.length;) {
    size_t start = at;
    uint32_t character = utf8_next(text, &at);
    if (character == UTF8_INVALID)
      buffer_format(buffer, "\\x%02X", (unsigned char)text.bytes[start]);
    else if (is_unsafe_to_show(character))
      buffer_format(buffer, "\\u%04X", character);
    else
      buffer_add(buffer, text_slice(text, start, at));
  }
}

static void add_spelled(Buffer *buffer, Text name, bool quoted, bool for_people) {
  const char *quote = quoted ? "\"" : "";
  const char *escaped_bytes = ESCAPED_BYTES;
  buffer_add_string(buffer, quote);
  for (size_t at = 0; at < name.length;) {
    size_t start = at;
    uint32_t character = utf8_next(name, &at);
    const char *escape = character ? strchr(escaped_bytes, name.bytes[start]) : NULL;
    if (escape)
      buffer_format(buffer, "\\%c", ESCAPE_LETTERS[escape - escaped_bytes]);
    else if (for_people)
      show_text(buffer, text_slice(name, start, at));
    else
      buffer_add(buffer, text_slice(name, start, at));
  }
  buffer_add_string(buffer, quote);
}

static void add_name(Buffer *buffer, Text name, bool for_people) {
  add_spelled(buffer, name, !is_bare(name), for_people);
}

// Whether it reads back, in a step, as the same name with values.
static bool is_instance(Text name) {
  if (text_is(name, NEVER_NAME))
    return true;
  const char *opening = name.length ? memchr(name.bytes, '(', name.length) : NULL;
  if (!opening || name.bytes[name.length - 1] != ')')
    return false;
  for (size_t start = 0, end = (size_t)(opening - name.bytes);; end = start) {
    while (start > 0 && end + 1 < name.length && name.bytes[end] != ',')
      end++;
    Text part = text_slice(name, start, end);
    if (!is_bare(part) || (start > 0 && (text_is(part, "true") || text_is(part, "false"))))
      return false;
    start = end + 1;
    if (start == name.length)
      return true;
  }
}

static void add_step_name(Buffer *buffer, Text name, bool has_rules, bool for_people) {
  add_spelled(buffer, name, !is_bare(name) && !(has_rules && is_instance(name)), for_people);
}

void show_step_name(Buffer *buffer, Text name, bool has_rules) {
  add_step_name(buffer, name, has_rules, true);
}

static const char *shown_step_name(Arena *arena, Text name, bool has_rules) {
  Buffer buffer = {.arena = arena};
  show_step_name(&buffer, name, has_rules);
  return buffer_text(&buffer).bytes;
}

const char *shown_input(Arena *arena, const Vocabulary *names, uint32_t input) {
  return shown_step_name(arena, names->inputs.texts.items[input], names->has_rules);
}

const char *shown_output(Arena *arena, const Vocabulary *names, uint32_t output) {
  return shown_step_name(arena, names->outputs.texts.items[output], names->has_rules);
}

void print_word(Buffer *buffer, Text name) {
  bool has_letter = false;
  bool has_sign = false;
  for (size_t at = 0; at < name.length; at++) {
    char byte = name.bytes[at];
    has_letter |= byte != '.' && (byte < '0' || byte > '9');
    has_sign |= byte == '+' || byte == '-' || (byte == '.' && at > 0 && name.bytes[at - 1] == '.');
  }
  add_spelled(buffer, name,
              !is_bare(name) || !has_letter || has_sign || is_expression_keyword(name), false);
}

void print_setting(Buffer *buffer, const Vocabulary *names, Setting setting) {
  const char *separator = "";
  for (size_t at = 0; at < names->options.count; at++) {
    if (!(setting.named >> at & 1U))
      continue;
    const OptionNames *option = &names->options.items[at];
    Text value = option->values.texts.items[option_rank(option, setting.number)];
    buffer_add_string(buffer, separator);
    buffer_add_string(buffer, option->type == TYPE_TRUTH && text_is(value, "no") ? "not " : "");
    print_word(buffer, option->name);
    buffer_add_string(buffer, option->type == TYPE_TRUTH ? "" : " == ");
    if (option->type == TYPE_SYMBOL)
      print_word(buffer, value);
    else if (option->type == TYPE_NUMBER)
      buffer_add(buffer, value);
    separator = " and ";
  }
}

void show_guard(Buffer *buffer, const Vocabulary *names, Setting setting, const char *before,
                const char *after) {
  if (!setting.named)
    return;
  Buffer guard = {.arena = buffer->arena};
  print_setting(&guard, names, setting);
  buffer_add_string(buffer, before);
  show_text(buffer, buffer_text(&guard));
  buffer_add_string(buffer, after);
}

void print_name(Buffer *buffer, Text name) {
  add_name(buffer, name, false);
}

void show_name(Buffer *buffer, Text name) {
  add_name(buffer, name, true);
}

const char *shown_name(Arena *arena, Text name) {
  Buffer buffer = {.arena = arena};
  show_name(&buffer, name);
  return buffer_text(&buffer).bytes;
}

const char *shown_number(Arena *arena, const Names *names, uint32_t number) {
  return shown_name(arena, names->texts.items[number]);
}

void show_separator(Buffer *buffer, size_t index, size_t count, const char *last) {
  if (index > 0)
    buffer_add_string(buffer, index + 1 == count ? last : ", ");
}

static void add_steps(Buffer *buffer, const Vocabulary *names, Test test, const uint32_t *outputs,
                      bool for_people) {
  for (size_t step = 0; step < test.length; step++) {
    if (step > 0)
      buffer_add_byte(buffer, ' ');
    add_step_name(buffer, names->inputs.texts.items[test.inputs[step]], names->has_rules,
                  for_people);
    if (!outputs)
      continue;
    buffer_add_byte(buffer, '/');
    if (outputs[step] == ANY_OUTPUT)
      buffer_add_byte(buffer, '?');
    else
      add_step_name(buffer, names->outputs.texts.items[outputs[step]], names->has_rules,
                    for_people);
  }
}

void show_steps(Buffer *buffer, const Vocabulary *names, Test test, const uint32_t *outputs) {
  add_steps(buffer, names, test, outputs, true);
}

const char *answer_kind_name(AnswerKind kind) {
  static const char *const NAMES[] = {"expect", "reject", "assume"};
  return NAMES[kind];
}

// What follows a step that cannot happen says nothing more, unless it claims an output.
static size_t telling_length(const Vocabulary *names, const Answer *answer) {
  size_t length = answer->test.length;
  for (size_t step = length; names->has_never && step--;) {
    if (answer->outputs[step] != ANY_OUTPUT &&
        text_is(names->outputs.texts.items[answer->outputs[step]], NEVER_NAME))
      length = step + 1;
    else if (answer->outputs[step] != ANY_OUTPUT)
      break;
  }
  return length;
}

void print_answer(Buffer *buffer, const Vocabulary *names, const Answer *answer) {
  buffer_format(buffer, "%s ", answer_kind_name(answer->kind));
  if (answer->test.setting.named) {
    buffer_add_byte(buffer, '[');
    print_setting(buffer, names, answer->test.setting);
    buffer_add_string(buffer, "] ");
  }
  add_steps(buffer, names, test_prefix(answer->test, telling_length(names, answer)),
            answer->outputs, false);
}

static const char *const BEFORE_PART[PART_COUNT] = {"", " -> ", " : ", " / "};

static void add_transition(Buffer *buffer, const NamedModel *named, uint32_t transition,
                           bool for_people) {
  const Machine *machine = &named->model.machine;
  bool initial = machine->transitions[transition].pair == machine_start_pair(machine);
  for (Part part = 0; part < PART_COUNT; part++) {
    if (initial && part != PART_TARGET)
      continue;
    buffer_add_string(buffer, initial ? "initial " : BEFORE_PART[part]);
    add_name(buffer,
             part_names(&named->names, part)->texts.items[part_of(machine, transition, part)],
             for_people);
  }
}

void show_transition(Buffer *buffer, const NamedModel *named, uint32_t transition) {
  add_transition(buffer, named, transition, true);
}

void print_transition(Buffer *buffer, const NamedModel *named, uint32_t transition) {
  add_transition(buffer, named, transition, false);
}

// Repeats the keyword on a new line when one grows long.
static void print_declaration(Buffer *buffer, const char *keyword, const Names *names,
                              uint32_t count) {
  for (uint32_t index = 0; index < count;) {
    size_t line_start = buffer->bytes.count;
    buffer_add_string(buffer, keyword);
    while (index < count && buffer->bytes.count - line_start < DECLARATION_WIDTH) {
      buffer_add_byte(buffer, ' ');
      print_name(buffer, names->texts.items[index++]);
    }
    buffer_add_byte(buffer, '\n');
  }
}

// An `outputs` line would make such an answer an error.
static bool answers_name_foreign_output(const NamedModel *named) {
  for (size_t at = 0; at < named->model.answers.count; at++) {
    const Answer *answer = &named->model.answers.items[at];
    for (size_t step = 0; step < answer->test.length; step++) {
      uint32_t output = answer->outputs[step];
      if (output != ANY_OUTPUT && vocabulary_is_foreign(&named->names, output))
        return true;
    }
  }
  return false;
}

void print_pair(Buffer *buffer, const NamedModel *named, uint32_t pair) {
  const Machine *machine = &named->model.machine;
  bool initial = pair == machine_start_pair(machine);
  Arena scratch = {0};
  Indices transitions = {0};
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++)
    ARRAY_PUSH(&scratch, &transitions, at);
  Bundles bundles = bundles_of(&scratch, machine, &transitions);
  for (size_t at = 0; at < bundles.count; at++) {
    for (Part part = 0; part < PART_COUNT; part++) {
      if (initial && part != PART_TARGET)
        continue;
      buffer_add_string(buffer, initial ? "initial " : BEFORE_PART[part]);
      bundle_print_part(buffer, &named->names, &bundles.items[at], part);
    }
    buffer_add_byte(buffer, '\n');
  }
  arena_release(&scratch);
}

void print_declarations(Buffer *buffer, const NamedModel *named) {
  const Model *model = &named->model;
  const Vocabulary *names = &named->names;
  print_declaration(buffer, "states", &names->states, model->machine.state_count);
  print_declaration(buffer, "inputs", &names->inputs, model->machine.input_count);
  if (!answers_name_foreign_output(named))
    print_declaration(buffer, "outputs", &names->outputs, names->own_output_count);
}

void print_test(Buffer *buffer, const Vocabulary *names, const char *keyword, Test test) {
  buffer_format(buffer, "%s ", keyword);
  add_steps(buffer, names, test, NULL, false);
}

static void print_tests(Buffer *buffer, const Vocabulary *names, const char *keyword,
                        const Tests *tests) {
  for (size_t at = 0; at < tests->count; at++) {
    print_test(buffer, names, keyword, tests->items[at]);
    buffer_add_byte(buffer, '\n');
  }
}

void print_answers_and_tests(Buffer *buffer, const NamedModel *named) {
  const Model *model = &named->model;
  const Vocabulary *names = &named->names;
  if (model->answers.count || model->tests.count || model->skips.count)
    buffer_add_byte(buffer, '\n');
  for (size_t at = 0; at < model->answers.count; at++) {
    print_answer(buffer, names, &model->answers.items[at]);
    buffer_add_byte(buffer, '\n');
  }
  print_tests(buffer, names, "test", &model->tests);
  print_tests(buffer, names, "skip", &model->skips);
}

void print_model(Buffer *buffer, const NamedModel *named) {
  const Model *model = &named->model;
  print_declarations(buffer, named);
  print_pair(buffer, named, machine_start_pair(&model->machine));
  for (uint32_t pair = 0; pair < machine_start_pair(&model->machine); pair++) {
    if (pair % model->machine.input_count == 0)
      buffer_add_byte(buffer, '\n');
    print_pair(buffer, named, pair);
  }
  print_answers_and_tests(buffer, named);
}
