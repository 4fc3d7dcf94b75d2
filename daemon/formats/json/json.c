#include "formats/json/json.h"

#include "syntax/parts.h"

// Written as a stream, one transition a line: a tree of millions of objects would cost far more.

static void add_name(Buffer *buffer, const Names *names, uint32_t number) {
  buffer_add_byte(buffer, '"');
  for (const char *byte = names_get(names, number); *byte; byte++) {
    if (*byte == '"' || *byte == '\\')
      buffer_format(buffer, "\\%c", *byte);
    else if ((unsigned char)*byte < ' ')
      buffer_format(buffer, "\\u%04x", (unsigned char)*byte);
    else
      buffer_add_byte(buffer, *byte);
  }
  buffer_add_byte(buffer, '"');
}

// With NULL for `numbers`, lists the first `count` names.
static void add_list(Buffer *buffer, const char *key, const Names *names, const uint32_t *numbers,
                     size_t count) {
  buffer_format(buffer, ",\n  \"%s\": [", key);
  for (uint32_t at = 0; at < count; at++) {
    if (at > 0)
      buffer_add_string(buffer, ", ");
    add_name(buffer, names, numbers ? numbers[at] : at);
  }
  buffer_add_byte(buffer, ']');
}

static void add_transition(Buffer *buffer, const NamedModel *named, uint32_t transition) {
  static const struct {
    const char *before;
    Part part;
  } FIELDS[] = {{"{\"source\": ", PART_SOURCE},
                {", \"input\": ", PART_INPUT},
                {", \"output\": ", PART_OUTPUT},
                {", \"target\": ", PART_TARGET}};
  for (size_t at = 0; at < LENGTH_OF(FIELDS); at++) {
    buffer_add_string(buffer, FIELDS[at].before);
    add_name(buffer, part_names(&named->names, FIELDS[at].part),
             part_of(&named->model.machine, transition, FIELDS[at].part));
  }
  buffer_add_byte(buffer, '}');
}

const char *json_write(Buffer *buffer, const NamedModel *named, Effort effort) {
  (void)effort;
  const Machine *machine = &named->model.machine;
  const Vocabulary *names = &named->names;
  uint32_t first_initial = machine->first[machine_start_pair(machine)];
  Indices initials = {0};
  for (uint32_t at = first_initial; at < machine->transition_count; at++)
    ARRAY_PUSH(buffer->arena, &initials, machine->transitions[at].target);
  Indices outputs = named_outputs(buffer->arena, named);

  buffer_add_string(buffer, "{\n  \"initial\": ");
  add_name(buffer, &names->states, machine->transitions[first_initial].target);
  if (initials.count > 1)
    add_list(buffer, "initials", &names->states, initials.items, initials.count);
  add_list(buffer, "states", &names->states, NULL, machine->state_count);
  add_list(buffer, "inputs", &names->inputs, NULL, machine->input_count);
  add_list(buffer, "outputs", &names->outputs, outputs.items, outputs.count);
  buffer_add_string(buffer, ",\n  \"transitions\": [");
  for (uint32_t transition = 0; transition < first_initial; transition++) {
    buffer_add_string(buffer, transition ? ",\n    " : "\n    ");
    add_transition(buffer, named, transition);
  }
  buffer_add_string(buffer, "\n  ]\n}\n");
  return NULL;
}
