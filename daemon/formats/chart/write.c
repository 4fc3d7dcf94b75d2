#include "formats/chart/write.h"

#include <string.h>

#include "formats/chart/chart.h"
#include "formats/chart/label.h"
#include "formats/chart/scan.h"
#include "formats/control_pictures.h"
#include "syntax/characters.h"
#include "syntax/parts.h"
#include "syntax/text.h"

// The keywords of both languages, and ids that Mermaid or JavaScript has a use for.
static const char RESERVED[] =
    "accdescr acctitle as caption center class classdef click constructor default end endlegend "
    "footer frame header hide href left legend mainframe minwidth newpage note page remove restore "
    "right root root_end root_start rotate scale set show skin skinparam sprite state statediagram "
    "style title top hasownproperty isprototypeof propertyisenumerable tolocalestring tostring "
    "valueof";

// Mermaid takes a whole line for a statement of direction if it has this word and a space before
// `LR` or the like, even on the next line.
#define DIRECTION "direction"

static void escape_in_mermaid(Buffer *buffer, uint32_t character) {
  buffer_format(buffer, "#%u;", character);
}

// PlantUML 1.2020 fails on the numbers of `\` and `$`. As no variable is defined, `$` is just text.
static void escape_in_plantuml(Buffer *buffer, uint32_t character) {
  if (character == '\\')
    buffer_add_string(buffer, "\\\\");
  else if (character == '$')
    buffer_add_byte(buffer, '$');
  else
    buffer_format(buffer, "<U+%04X>", character);
}

// A bare semicolon would end Mermaid's statement.
const ChartStyle MERMAID_STYLE = {.header = "stateDiagram-v2\n",
                                  .footer = "",
                                  .indent = "  ",
                                  .declaration = "",
                                  .separator = "#59; ",
                                  .escape = escape_in_mermaid};

const ChartStyle PLANTUML_STYLE = {.header = "@startuml\nhide empty description\n",
                                   .footer = "@enduml\n",
                                   .indent = "",
                                   .declaration = "state ",
                                   .separator = "; ",
                                   .escape = escape_in_plantuml};

static bool joins_words(Text name, size_t at) {
  return at > 0 && at + 1 < name.length && is_letter_or_digit(name.bytes[at - 1]) &&
         is_letter_or_digit(name.bytes[at + 1]);
}

// Markdown makes a list of `1. x` and `1) x`, and a link of `www.x`.
static bool starts_markdown(Text name, size_t at) {
  size_t start = at;
  while (start > 0 && name.bytes[start - 1] >= '0' && name.bytes[start - 1] <= '9')
    start--;
  return (start == 0 && !joins_words(name, at)) || scan_ends(text_slice(name, 0, at), "www");
}

// Punctuation is markup at the start of a line, or when doubled.
static bool is_plain_ascii(Text name, size_t at, bool is_list) {
  char byte = name.bytes[at];
  if (is_letter_or_digit(byte))
    return !scan_starts(text_from(name, at), DIRECTION " ") &&
           !(name.length - at == strlen(DIRECTION) && scan_ends(name, DIRECTION));
  if (at == 0 || (name.bytes[at - 1] == byte && byte != ')'))
    return false;
  switch (byte) {
  case ' ':
    return at + 1 < name.length;
  case '_':
    return joins_words(name, at);
  case ',':
    return !is_list;
  case '.':
  case ')':
    return !starts_markdown(name, at);
  default:
    return strchr("(+-=?!", byte) != NULL;
  }
}

// PlantUML takes guillemets and curly quotes for quotes. It hides text in the private use area.
static bool is_plain_beyond_ascii(uint32_t character) {
  return !character_is_control(character) && !character_is_space(character) &&
         !character_is_curly_quote(character) && character != U'«' && character != U'»' &&
         (character < 0xe000 || character > 0xf8ff);
}

void chart_add_name(Buffer *buffer, Text name, const ChartStyle *style) {
  bool is_list = label_has_list(name);
  for (size_t end = 0; end < name.length;) {
    size_t start = end;
    uint32_t character = utf8_next(name, &end);
    if (character < 0x80 ? is_plain_ascii(name, start, is_list) : is_plain_beyond_ascii(character))
      buffer_add(buffer, text_slice(name, start, end));
    else
      style->escape(buffer, character_picture(character));
  }
}

static bool is_id(Text name) {
  for (size_t at = 0; at < name.length; at++)
    if (!is_letter_or_digit(name.bytes[at]) && !(name.bytes[at] == '_' && joins_words(name, at)))
      return false;
  return !scan_is(name, RESERVED) && !scan_has(name, DIRECTION);
}

// No name that is its own id ends in `_`, so those made up here are free.
const char *chart_declare(Buffer *buffer, const Names *states, uint32_t state, bool opens,
                          const ChartStyle *style) {
  Text name = states->texts.items[state];
  const char *id = name.bytes;
  if (is_id(name)) {
    buffer_add_string(buffer, opens ? "state " : style->declaration);
  } else {
    id = arena_format(buffer->arena, "s%u_", state);
    buffer_add_string(buffer, "state \"");
    chart_add_name(buffer, name, style);
    buffer_add_string(buffer, "\" as ");
  }
  buffer_format(buffer, "%s%s\n", id, opens ? " {" : "");
  return id;
}

void chart_write(Buffer *buffer, const NamedModel *named, const ChartStyle *style) {
  const Machine *machine = &named->model.machine;
  const Vocabulary *names = &named->names;
  uint32_t first_initial = machine->first[machine_start_pair(machine)];
  const char **ids = ARENA_NEW(buffer->arena, const char *, machine->state_count);
  buffer_add_string(buffer, style->header);
  for (uint32_t state = 0; state < machine->state_count; state++) {
    buffer_add_string(buffer, style->indent);
    ids[state] = chart_declare(buffer, &names->states, state, false, style);
  }
  for (uint32_t at = first_initial; at < machine->transition_count; at++)
    buffer_format(buffer, "%s" CHART_TERMINAL " --> %s\n", style->indent,
                  ids[machine->transitions[at].target]);
  for (uint32_t at = 0; at < first_initial; at++) {
    Transition transition = machine->transitions[at];
    buffer_format(buffer, "%s%s --> %s : ", style->indent, ids[part_of(machine, at, PART_SOURCE)],
                  ids[transition.target]);
    chart_add_name(buffer, names->inputs.texts.items[part_of(machine, at, PART_INPUT)], style);
    buffer_add_string(buffer, " / ");
    if (transition.output == names->silent)
      buffer_add_string(buffer, SILENT_NAME);
    else
      chart_add_name(buffer, names->outputs.texts.items[transition.output], style);
    buffer_add_byte(buffer, '\n');
  }
  buffer_add_string(buffer, style->footer);
}
