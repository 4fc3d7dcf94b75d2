#include "formats/writing/scxml.h"

#include "base/utf8.h"
#include "syntax/print.h"
#include "syntax/text.h"

static bool is_letter(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

// A dot is never plain: with it, the event `a` would also match `a.b`.
static bool is_plain(Text name, size_t at) {
  char byte = name.bytes[at];
  if (byte == '_')
    return at > 0 && !text_starts_with(text_from(name, at), "_x");
  return is_letter(byte) || (at > 0 && (byte == '-' || (byte >= '0' && byte <= '9')));
}

// These two would match the interpreter's own events, such as `error.communication`.
static bool is_reserved_event(Text name) {
  return text_is(name, "error") || text_is(name, "done");
}

// What cannot stand in an id or an event is written as its number: `_x0020_` for a space.
static void add_attribute(Buffer *buffer, const char *attribute, Text name, bool is_event) {
  buffer_format(buffer, " %s=\"", attribute);
  for (size_t end = 0; end < name.length;) {
    size_t start = end;
    uint32_t character = utf8_next(name, &end);
    if (is_plain(name, start) && !(start == 0 && is_event && is_reserved_event(name)))
      buffer_add_byte(buffer, name.bytes[start]);
    else
      buffer_format(buffer, "_x%04X_", character);
  }
  buffer_add_byte(buffer, '"');
}

static void add_transition(Buffer *buffer, const Vocabulary *names, uint32_t input,
                           Transition transition) {
  buffer_add_string(buffer, "    <transition");
  add_attribute(buffer, "event", names->inputs.texts.items[input], true);
  add_attribute(buffer, "target", names->states.texts.items[transition.target], false);
  if (transition.output == names->silent) {
    buffer_add_string(buffer, "/>\n");
    return;
  }
  // Without a target, the machine would take its own output for an input.
  buffer_add_string(buffer, ">\n      <send");
  add_attribute(buffer, "event", names->outputs.texts.items[transition.output], false);
  buffer_add_string(buffer, " target=\"#_parent\"/>\n    </transition>\n");
}

// NULL if the machine is deterministic.
static const char *find_choice(Arena *arena, const NamedModel *named) {
  static const char ADVICE[] = "SCXML holds only a deterministic machine. Export the oracle, with "
                               "--oracle, once the model is resolved.";
  const Machine *machine = &named->model.machine;
  if (machine_degree(machine, machine_start_pair(machine)) > 1)
    return arena_format(arena, "The initial state is uncertain, and %s", ADVICE);
  for (uint32_t pair = 0; pair < machine_start_pair(machine); pair++)
    if (machine_degree(machine, pair) > 1)
      return arena_format(arena, "`%s` has %u transitions for `%s`, and %s",
                          shown_number(arena, &named->names.states, pair / machine->input_count),
                          machine_degree(machine, pair),
                          shown_input(arena, &named->names, pair % machine->input_count), ADVICE);
  return NULL;
}

const char *scxml_write(Buffer *buffer, const NamedModel *named, Effort effort) {
  (void)effort;
  const char *problem = find_choice(buffer->arena, named);
  if (problem)
    return problem;
  const Machine *machine = &named->model.machine;
  const Text *states = named->names.states.texts.items;
  buffer_add_string(buffer, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                            "<scxml xmlns=\"http://www.w3.org/2005/07/scxml\" version=\"1.0\"");
  Transition start = machine->transitions[machine->first[machine_start_pair(machine)]];
  add_attribute(buffer, "initial", states[start.target], false);
  buffer_add_string(buffer, ">\n");
  for (uint32_t state = 0; state < machine->state_count; state++) {
    buffer_add_string(buffer, "  <state");
    add_attribute(buffer, "id", states[state], false);
    buffer_add_string(buffer, ">\n");
    for (uint32_t input = 0; input < machine->input_count; input++)
      add_transition(buffer, &named->names, input,
                     machine->transitions[machine->first[machine_pair(machine, state, input)]]);
    buffer_add_string(buffer, "  </state>\n");
  }
  buffer_add_string(buffer, "</scxml>\n");
  return NULL;
}
