#include "formats/meaning/labels.h"

#include <string.h>

#include "formats/label/script.h"
#include "formats/meaning/formula.h"
#include "syntax/print.h"
#include "syntax/text.h"

enum { STATE_TEST_MOST_BYTES = 512 };

static const char EQUALS[] = " = ";

// Where the ` = ` outside quotes begins. Declarations and assignments have just one.
static size_t find_equals(Text code) {
  bool quoted = false;
  size_t at = 0;
  for (; at < code.length && (quoted || !text_starts_with(text_from(code, at), EQUALS)); at++) {
    quoted ^= code.bytes[at] == '"';
    at += code.bytes[at] == '\\';
  }
  return at;
}

static Text value_in(Text code) {
  return text_from(code, find_equals(code) + strlen(EQUALS));
}

void labels_read_code(CompiledChart *compiled) {
  compiled->code = code_study(compiled->importer);
  for (size_t at = 0; at < compiled->code.variables.count; at++) {
    const CodeVariable *variable = &compiled->code.variables.items[at];
    Buffer spelled = {.arena = compiled->arena};
    print_word(&spelled, variable->name.text);
    names_add(compiled->arena, &compiled->variables, variable->name.text);
    names_add(compiled->arena, &compiled->spelled_variables, buffer_text(&spelled));
    ARRAY_PUSH(compiled->arena, &compiled->first_values, value_in(variable->declaration));
  }
}

void labels_list_variables(const CompiledChart *compiled, Listing *listing, const Text *values) {
  for (size_t at = 0; at < compiled->code.variables.count; at++) {
    const CodeVariable *variable = &compiled->code.variables.items[at];
    Buffer line = {.arena = compiled->arena};
    buffer_add(&line, text_slice(variable->declaration, strlen("var "),
                                 find_equals(variable->declaration) + strlen(EQUALS)));
    buffer_add(&line, values[at]);
    ARRAY_PUSH(compiled->arena, &listing->variables,
               (ListedVariable){variable->name.span, buffer_text(&line)});
  }
}

static void add_code(CompiledChart *compiled, ChartEffects *effects, const ChartAction *action) {
  CodeAssignments assignments = {0};
  FoundNames outputs = {0};
  code_action(&compiled->code, action, &assignments, &outputs);
  for (size_t at = 0; at < outputs.count; at++)
    ARRAY_PUSH(compiled->arena, effects, (ChartEffect){EFFECT_OUTPUT, NONE, outputs.items[at]});
  for (size_t at = 0; at < assignments.count; at++) {
    Text code = assignments.items[at];
    uint32_t variable =
        names_find(&compiled->spelled_variables, text_slice(code, 0, find_equals(code)));
    ARRAY_PUSH(compiled->arena, effects,
               (ChartEffect){EFFECT_ASSIGN, variable, {value_in(code), action->what.span, false}});
  }
}

ChartEffects labels_effects(CompiledChart *compiled, const ChartActions *actions) {
  ChartEffects effects = {ARENA_NEW(compiled->arena, ChartEffect, actions->count), 0,
                          actions->count};
  for (size_t at = 0; at < actions->count; at++) {
    const ChartAction *action = &actions->items[at];
    if (action->kind == ACTION_RAISE)
      ARRAY_PUSH(
          compiled->arena, &effects,
          (ChartEffect){EFFECT_RAISE, stimulus_raised(compiled, action->what.text), {.span = {0}}});
    else if (action->kind == ACTION_CODE && compiled->code.variables.count)
      add_code(compiled, &effects, action);
    else if (action->kind != ACTION_OPAQUE)
      ARRAY_PUSH(compiled->arena, &effects, (ChartEffect){EFFECT_OUTPUT, NONE, action->what});
  }
  return effects;
}

// The place that the `In('id')` at `*at` names, which it then moves past. Else NONE.
static uint32_t read_state_test(const CompiledChart *compiled, Text test, size_t *at) {
  Text rest = text_from(test, *at);
  if (!text_starts_with(rest, "In("))
    return NONE;
  size_t length = rest.length < STATE_TEST_MOST_BYTES ? rest.length : STATE_TEST_MOST_BYTES;
  const char *closing = memchr(rest.bytes, ')', length);
  if (!closing)
    return NONE;
  size_t end = (size_t)(closing - rest.bytes);
  Text id = text_trimmed(text_slice(rest, strlen("In("), end));
  if (id.length >= 2 && (id.bytes[0] == '\'' || id.bytes[0] == '"'))
    id = text_slice(id, 1, id.length - 1);
  uint32_t number = names_find(&compiled->ids, id);
  if (number == NONE)
    return NONE;
  *at += end + 1;
  return compiled->place_of_id.items[number];
}

// `yes` or `no`, or something else if the test is about more than states.
static Text test_value(const CompiledChart *compiled, Arena *arena, Text test,
                       const Indices *leaves) {
  Buffer formula = {.arena = arena};
  for (size_t at = 0; at < test.length;) {
    uint32_t place = read_state_test(compiled, test, &at);
    if (place == NONE)
      buffer_add_byte(&formula, test.bytes[at++]);
    else
      buffer_add_string(&formula, place_is_active(compiled, leaves, place) ? " yes " : " no ");
  }
  return formula_value(arena, buffer_text(&formula), NULL);
}

bool labels_test_holds(const CompiledChart *compiled, Arena *arena, Text test,
                       const Indices *leaves) {
  return text_is(test_value(compiled, arena, test, leaves), "yes");
}

static bool names_state(const CompiledChart *compiled, Text test) {
  for (size_t at = 0; at < test.length; at++)
    if (read_state_test(compiled, test, &at) != NONE)
      return true;
  return false;
}

// In a drawing, `[true]` and `[yes]` are the answers to a question.
static bool is_state_test(CompiledChart *compiled, Text part) {
  if (!names_state(compiled, part) &&
      (!compiled->dialect.first_wins || text_is_word(part, "yes") || text_is_word(part, "no")))
    return false;
  Text value = test_value(compiled, compiled->arena, part, &(Indices){0});
  return text_is(value, "yes") || text_is(value, "no");
}

// Moves the parts that need no variable to the link's `state_test`, and returns the others.
static Text take_state_tests(CompiledChart *compiled, Link *link, Text guard) {
  if (!compiled->dialect.first_wins && !names_state(compiled, guard))
    return guard;
  ScriptParts parts = script_conjuncts(compiled->arena, guard);
  Buffer tests = {.arena = compiled->arena};
  Buffer others = {.arena = compiled->arena};
  bool found = false;
  for (size_t at = 0; at < parts.count; at++) {
    Text part = parts.items[at];
    bool is_test = is_state_test(compiled, part);
    found |= is_test;
    if (!is_test) {
      buffer_add_string(&others, others.bytes.count ? " && " : "");
      buffer_add(&others, part);
    } else if (names_state(compiled, part) ||
               !labels_test_holds(compiled, compiled->arena, part, &(Indices){0})) {
      buffer_add_string(&tests, tests.bytes.count ? " and (" : "(");
      buffer_add(&tests, part);
      buffer_add_byte(&tests, ')');
    }
  }
  link->state_test = buffer_text(&tests);
  return found ? buffer_text(&others) : guard;
}

void labels_read_guard(CompiledChart *compiled, Link *link) {
  if (link->drawn->guard.text.length == 0)
    return;
  CodeGuard guard =
      code_guard(&compiled->code, take_state_tests(compiled, link, link->drawn->guard.text));
  link->condition = guard.expression;
  link->prose = guard.prose;
  link->is_else = guard.is_else;
}

Text labels_direction(CompiledChart *compiled, const Link *link) {
  Buffer name = {.arena = compiled->arena};
  buffer_add_string(&name, "to ");
  if (link->drawn->any_target)
    buffer_add_byte(&name, '?');
  else
    buffer_add(&name, place_plain_name(place_at(
                          compiled, link->targets.count ? link->targets.items[0] : link->source)));
  return buffer_text(&name);
}

Text labels_input(Arena *arena, Text event, Text prose) {
  if (prose.length == 0)
    return event;
  Buffer name = {.arena = arena};
  buffer_add(&name, event);
  buffer_add_string(&name, event.length ? " [" : "[");
  buffer_add(&name, prose);
  buffer_add_byte(&name, ']');
  return buffer_text(&name);
}
