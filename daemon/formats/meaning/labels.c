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

void labels_read_code(Wiring *wiring) {
  wiring->code = code_study(wiring->importer);
  for (size_t at = 0; at < wiring->code.variables.count; at++) {
    const CodeVariable *variable = &wiring->code.variables.items[at];
    Buffer spelled = {.arena = wiring->arena};
    print_word(&spelled, variable->name.text);
    names_add(wiring->arena, &wiring->variables, variable->name.text);
    names_add(wiring->arena, &wiring->spelled_variables, buffer_text(&spelled));
    ARRAY_PUSH(wiring->arena, &wiring->first_values, value_in(variable->declaration));
  }
}

void labels_list_variables(const Wiring *wiring, Listing *listing, const Text *values) {
  for (size_t at = 0; at < wiring->code.variables.count; at++) {
    const CodeVariable *variable = &wiring->code.variables.items[at];
    Buffer line = {.arena = wiring->arena};
    buffer_add(&line, text_slice(variable->declaration, strlen("var "),
                                 find_equals(variable->declaration) + strlen(EQUALS)));
    buffer_add(&line, values[at]);
    ARRAY_PUSH(wiring->arena, &listing->variables,
               (ListedVariable){variable->name.span, buffer_text(&line)});
  }
}

static void add_code(Wiring *wiring, ChartEffects *effects, const Deed *deed) {
  CodeAssignments assignments = {0};
  FoundNames outputs = {0};
  code_deed(&wiring->code, deed, &assignments, &outputs);
  for (size_t at = 0; at < outputs.count; at++)
    ARRAY_PUSH(wiring->arena, effects, (ChartEffect){EFFECT_OUTPUT, NONE, outputs.items[at]});
  for (size_t at = 0; at < assignments.count; at++) {
    Text code = assignments.items[at];
    uint32_t variable =
        names_find(&wiring->spelled_variables, text_slice(code, 0, find_equals(code)));
    ARRAY_PUSH(wiring->arena, effects,
               (ChartEffect){EFFECT_ASSIGN, variable, {value_in(code), deed->what.span, false}});
  }
}

ChartEffects labels_effects(Wiring *wiring, const Deeds *deeds) {
  ChartEffects effects = {ARENA_NEW(wiring->arena, ChartEffect, deeds->count), 0, deeds->count};
  for (size_t at = 0; at < deeds->count; at++) {
    const Deed *deed = &deeds->items[at];
    if (deed->kind == DEED_RAISE)
      ARRAY_PUSH(wiring->arena, &effects,
                 (ChartEffect){EFFECT_RAISE, wire_raised(wiring, deed->what.text), {.span = {0}}});
    else if (deed->kind == DEED_CODE && wiring->code.variables.count)
      add_code(wiring, &effects, deed);
    else if (deed->kind != DEED_OPAQUE)
      ARRAY_PUSH(wiring->arena, &effects, (ChartEffect){EFFECT_OUTPUT, NONE, deed->what});
  }
  return effects;
}

// The place that the `In('id')` at `*at` names, which it then moves past. Else NONE.
static uint32_t read_state_test(const Wiring *wiring, Text test, size_t *at) {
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
  uint32_t number = names_find(&wiring->ids, id);
  if (number == NONE)
    return NONE;
  *at += end + 1;
  return wiring->place_of_id.items[number];
}

// `yes` or `no`, or something else if the test is about more than states.
static Text test_value(const Wiring *wiring, Arena *arena, Text test, const Indices *leaves) {
  Buffer formula = {.arena = arena};
  for (size_t at = 0; at < test.length;) {
    uint32_t place = read_state_test(wiring, test, &at);
    if (place == NONE)
      buffer_add_byte(&formula, test.bytes[at++]);
    else
      buffer_add_string(&formula, place_is_active(wiring, leaves, place) ? " yes " : " no ");
  }
  return formula_value(arena, buffer_text(&formula), NULL);
}

bool labels_test_holds(const Wiring *wiring, Arena *arena, Text test, const Indices *leaves) {
  return text_is(test_value(wiring, arena, test, leaves), "yes");
}

static bool names_state(const Wiring *wiring, Text test) {
  for (size_t at = 0; at < test.length; at++)
    if (read_state_test(wiring, test, &at) != NONE)
      return true;
  return false;
}

// In a drawing, `[true]` and `[yes]` are the answers to a question.
static bool is_state_test(Wiring *wiring, Text part) {
  if (!names_state(wiring, part) &&
      (!wiring->dialect.first_wins || text_is_word(part, "yes") || text_is_word(part, "no")))
    return false;
  Text value = test_value(wiring, wiring->arena, part, &(Indices){0});
  return text_is(value, "yes") || text_is(value, "no");
}

// Moves the parts that need no variable to the link's `state_test`, and returns the others.
static Text take_state_tests(Wiring *wiring, Link *link, Text guard) {
  if (!wiring->dialect.first_wins && !names_state(wiring, guard))
    return guard;
  ScriptParts parts = script_conjuncts(wiring->arena, guard);
  Buffer tests = {.arena = wiring->arena};
  Buffer others = {.arena = wiring->arena};
  bool found = false;
  for (size_t at = 0; at < parts.count; at++) {
    Text part = parts.items[at];
    bool is_test = is_state_test(wiring, part);
    found |= is_test;
    if (!is_test) {
      buffer_add_string(&others, others.bytes.count ? " && " : "");
      buffer_add(&others, part);
    } else if (names_state(wiring, part) ||
               !labels_test_holds(wiring, wiring->arena, part, &(Indices){0})) {
      buffer_add_string(&tests, tests.bytes.count ? " and (" : "(");
      buffer_add(&tests, part);
      buffer_add_byte(&tests, ')');
    }
  }
  link->state_test = buffer_text(&tests);
  return found ? buffer_text(&others) : guard;
}

void labels_read_guard(Wiring *wiring, Link *link) {
  if (link->drawn->guard.text.length == 0)
    return;
  CodeGuard guard =
      code_guard(&wiring->code, take_state_tests(wiring, link, link->drawn->guard.text));
  link->condition = guard.expression;
  link->prose = guard.prose;
  link->is_else = guard.is_else;
}

Text labels_direction(Wiring *wiring, const Link *link) {
  Buffer name = {.arena = wiring->arena};
  buffer_add_string(&name, "to ");
  if (link->drawn->any_target)
    buffer_add_byte(&name, '?');
  else
    buffer_add(&name, place_plain_name(place_at(wiring, link->targets.count ? link->targets.items[0]
                                                                            : link->source)));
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
