#include "formats/dot/dot.h"

#include "base/utf8.h"
#include "formats/control_pictures.h"
#include "syntax/characters.h"
#include "syntax/parts.h"
#include "syntax/text.h"

// Graphviz cannot read a run of 16 KiB in a string, but joins lines that end in a backslash.
enum { LONGEST_RUN = 4000 };

bool dot_starts_like_marker(Text id) {
  return text_starts_with(id, DOT_START);
}

// Graphviz renames a node that starts with `%`.
static bool starts_specially(Text text) {
  return text.bytes[0] == '%' || dot_starts_like_marker(text);
}

static bool needs_reference(Text text, uint32_t character, size_t start, size_t end) {
  if (character == ' ')
    return start == 0 || end == text.length;
  return character == '"' || character == '&' || character == '/' ||
         character_is_space(character) || (start == 0 && starts_specially(text));
}

void dot_escape(Buffer *buffer, Text text) {
  size_t run_start = buffer->bytes.count;
  for (size_t end = 0; end < text.length;) {
    if (buffer->bytes.count - run_start > LONGEST_RUN) {
      buffer_add_string(buffer, "\\\n");
      run_start = buffer->bytes.count;
    }
    size_t start = end;
    uint32_t character = utf8_next(text, &end);
    if (character == '\\') // Graphviz resolves references first, so one would still escape.
      buffer_add_string(buffer, "\\\\");
    else if (character_picture(character) != character ||
             needs_reference(text, character, start, end))
      buffer_format(buffer, "&#%u;", character_picture(character));
    else
      buffer_add(buffer, text_slice(text, start, end));
  }
}

static void add_part(Buffer *buffer, const char *before, const NamedModel *named,
                     uint32_t transition, Part part) {
  uint32_t number = part_of(&named->model.machine, transition, part);
  buffer_add_string(buffer, before);
  dot_escape(buffer, part_names(&named->names, part)->texts.items[number]);
}

const char *dot_write(Buffer *buffer, const NamedModel *named, Effort effort) {
  (void)effort;
  const Machine *machine = &named->model.machine;
  uint32_t first_initial = machine->first[machine_start_pair(machine)];
  buffer_add_string(buffer, "digraph model {\n  " DOT_START "0 [label=\"\", shape=none];\n");
  for (uint32_t state = 0; state < machine->state_count; state++) {
    buffer_add_string(buffer, "  \"");
    dot_escape(buffer, named->names.states.texts.items[state]);
    buffer_add_string(buffer, "\";\n");
  }
  for (uint32_t at = first_initial; at < machine->transition_count; at++) {
    add_part(buffer, "  " DOT_START "0 -> \"", named, at, PART_TARGET);
    buffer_add_string(buffer, "\";\n");
  }
  for (uint32_t at = 0; at < first_initial; at++) {
    add_part(buffer, "  \"", named, at, PART_SOURCE);
    add_part(buffer, "\" -> \"", named, at, PART_TARGET);
    add_part(buffer, "\" [label=\"", named, at, PART_INPUT);
    add_part(buffer, " / ", named, at, PART_OUTPUT);
    buffer_add_string(buffer, "\"];\n");
  }
  buffer_add_string(buffer, "}\n");
  return NULL;
}
