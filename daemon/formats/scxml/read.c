// From SCXML to a statechart. States, events and variables come first, as all else refers to them.
#include <string.h>

#include "formats/assignments.h"
#include "formats/scxml/content.h"
#include "formats/scxml/scxml.h"
#include "syntax/text.h"

typedef struct {
  Importer *importer;
  ContentReader content;
  Names ids;
  Indices nodes; // For each id.
  uint32_t next; // The node that the second walk meets next.
} Reader;

static bool is_state(const XmlElement *element) {
  return xml_is(element, "state") || xml_is(element, "parallel") || xml_is(element, "final") ||
         xml_is(element, "history");
}

// Takes the first word off a list that is separated by spaces.
static bool next_word(FoundName *list, FoundName *word) {
  Text text = text_trimmed(list->text);
  size_t end = 0;
  while (end < text.length && !strchr(" \t\r\n", text.bytes[end]))
    end++;
  *word = (FoundName){.text = text_slice(text, 0, end), .span = list->span};
  list->text = text_from(text, end);
  return end > 0;
}

static NodeKind kind_of(const XmlElement *state) {
  if (xml_is(state, "history"))
    return text_is(xml_attribute(state, "type").text, "deep") ? NODE_DEEP_HISTORY : NODE_HISTORY;
  if (xml_is(state, "parallel"))
    return NODE_PARALLEL;
  return xml_is(state, "final") ? NODE_FINAL : NODE_STATE;
}

static uint32_t declare_state(Reader *reader, const XmlElement *state, uint32_t parent) {
  Importer *importer = reader->importer;
  FoundName id = xml_attribute(state, "id");
  ChartNode node = {.kind = kind_of(state), .parent = parent, .name = id, .id = id.text};
  if (!id.text.length)
    node.name.text = state->name;
  uint32_t number = importer_add_node(importer, node);
  if (!id.text.length)
    return number;
  if (names_add(importer->arena, &reader->ids, id.text) == reader->nodes.count)
    ARRAY_PUSH(importer->arena, &reader->nodes, number);
  else
    importer_error(importer, id.span, "Another state has the id %s. Rename one.",
                   importer_quote(importer, id.text));
  return number;
}

static void declare_variables(Reader *reader, const XmlElement *model) {
  Importer *importer = reader->importer;
  for (const XmlElement *data = model->first; data; data = data->next) {
    ChartVariable variable = {xml_attribute(data, "id"), xml_attribute(data, "expr")};
    if (!xml_is(data, "data") || !variable.name.text.length)
      continue;
    if (data->content.bytes.count)
      variable.value.text =
          text_trimmed((Text){data->content.bytes.items, data->content.bytes.count});
    names_add(importer->arena, &reader->content.variables, variable.name.text);
    if (xml_attribute(data, "src").text.length)
      importer_note(importer, data->span, "%s comes from another file, so it is left out.",
                    importer_quote(importer, variable.name.text));
    else
      ARRAY_PUSH(importer->arena, &importer->chart.variables, variable);
  }
}

// NOLINTNEXTLINE(misc-no-recursion): elements nest, up to XML_MOST_DEPTH.
static void declare(Reader *reader, const XmlElement *state, uint32_t node) {
  for (const XmlElement *child = state->first; child; child = child->next) {
    FoundName events = xml_attribute(child, "event"), event;
    if (is_state(child))
      declare(reader, child, declare_state(reader, child, node));
    else if (xml_is(child, "datamodel"))
      declare_variables(reader, child);
    while (xml_is(child, "transition") && next_word(&events, &event))
      content_hear(&reader->content, event.text);
  }
}

static Indices find_targets(Reader *reader, FoundName list) {
  Indices targets = {0};
  for (FoundName id; next_word(&list, &id);) {
    uint32_t number = names_find(&reader->ids, id.text);
    if (number >= reader->nodes.count)
      importer_error(reader->importer, id.span, "No state has the id %s. Check its spelling.",
                     importer_quote(reader->importer, id.text));
    else
      ARRAY_PUSH(reader->importer->arena, &targets, reader->nodes.items[number]);
  }
  return targets;
}

static ChartArrow arrow_of(Reader *reader, const XmlElement *transition, uint32_t source) {
  ChartArrow arrow = {.span = transition->span,
                      .source = source,
                      .targets = find_targets(reader, xml_attribute(transition, "target")),
                      .trigger = TRIGGER_EVENTLESS,
                      .guard = xml_attribute(transition, "cond"),
                      .internal = text_is(xml_attribute(transition, "type").text, "internal")};
  content_read(&reader->content, transition, &arrow.actions);
  return arrow;
}

static void read_transition(Reader *reader, const XmlElement *transition, uint32_t source) {
  static const char DONE[] = "done.state.";
  Importer *importer = reader->importer;
  ChartArrow arrow = arrow_of(reader, transition, source == NONE ? ANY_NODE : source);
  FoundName events = xml_attribute(transition, "event");
  for (FoundName event; next_word(&events, &event);) {
    arrow.trigger = TRIGGER_EVENT;
    ARRAY_PUSH(importer->arena, &arrow.events, event);
  }
  Text only = arrow.events.count == 1 ? arrow.events.items[0].text : text_of("");
  if (source != NONE && text_starts_with(only, DONE) &&
      text_equal(text_from(only, strlen(DONE)), importer->chart.nodes.items[source].id)) {
    arrow.trigger = TRIGGER_DONE;
    arrow.events.count = 0;
  }
  importer_add_arrow(importer, arrow);
}

static const XmlElement *child_named(const XmlElement *element, const char *name) {
  const XmlElement *child = element ? element->first : NULL;
  while (child && !xml_is(child, name))
    child = child->next;
  return child;
}

// `first` is the first child state, which is the default, or NONE.
static ChartArrow initial_of(Reader *reader, const XmlElement *state, uint32_t node,
                             uint32_t first) {
  const XmlElement *transition = child_named(child_named(state, "initial"), "transition");
  FoundName named = xml_attribute(state, "initial");
  if (!named.text.length)
    named = xml_attribute(state, "initialstate"); // As drafts of the standard spell it.
  ChartArrow arrow = {.span = state->span, .source = node};
  if (transition)
    arrow = arrow_of(reader, transition, node);
  else
    arrow.targets = find_targets(reader, named);
  if (!arrow.targets.count && first != NONE)
    ARRAY_PUSH(reader->importer->arena, &arrow.targets, first);
  arrow.trigger = TRIGGER_INITIAL;
  return arrow;
}

// Any child that is not a state. `entry` has the actions of entering the state or the machine.
static void read_part(Reader *reader, const XmlElement *part, uint32_t node, ChartActions *entry) {
  Importer *importer = reader->importer;
  if (xml_is(part, "transition"))
    read_transition(reader, part, node);
  else if (xml_is(part, "onentry"))
    content_read(&reader->content, part, entry);
  else if (xml_is(part, "onexit") && node != NONE)
    content_read(&reader->content, part, &importer->chart.nodes.items[node].exit);
  else if (xml_is(part, "script") || xml_is(part, "invoke"))
    content_drop(&reader->content, part, entry);
  else if (text_is(part->name, "include"))
    importer_error(importer, part->span, "Other files are not read. Put its content here.");
  else if (!part->foreign && !xml_is(part, "initial") && !xml_is(part, "datamodel"))
    importer_warn(importer, part->span, "The element %s is left out.",
                  importer_quote(importer, part->name));
}

// NOLINTNEXTLINE(misc-no-recursion): elements nest, up to XML_MOST_DEPTH.
static void read_state(Reader *reader, const XmlElement *state, uint32_t node) {
  Importer *importer = reader->importer;
  uint32_t first = NONE;
  ChartActions entry = {0};
  if (xml_attribute(state, "src").text.length)
    importer_error(importer, state->span, "Other files are not read. Put its content here.");
  for (const XmlElement *child = state->first; child && !importer_stopped(importer);
       child = child->next) {
    if (first == NONE && is_state(child) && !xml_is(child, "history"))
      first = reader->next;
    if (is_state(child))
      read_state(reader, child, reader->next++);
    else
      read_part(reader, child, node, &entry);
  }
  if (node != NONE)
    importer->chart.nodes.items[node].entry = entry;
  if (first == NONE || xml_is(state, "parallel"))
    return;
  ChartArrow initial = initial_of(reader, state, node, first);
  for (size_t at = 0; node == NONE && at < entry.count; at++)
    ARRAY_PUSH(importer->arena, &initial.actions, entry.items[at]);
  importer_add_arrow(importer, initial);
}

void scxml_read(Importer *importer, Text text) {
  const XmlElement *root = xml_read(importer, text);
  if (!root)
    return;
  if (!xml_is(root, "scxml")) {
    importer_error(importer, root->span, "This XML is not SCXML, which starts with `<scxml>`.");
    return;
  }
  importer->chart.dialect =
      (Dialect){.first_wins = true, .event_prefixes = true, .missing_ignored = true};
  Reader reader = {.importer = importer, .content.importer = importer};
  declare(&reader, root, NONE);
  if (importer->chart.nodes.count)
    read_state(&reader, root, NONE);
  else
    importer_error(importer, root->span, "This machine has no states. Add a `<state>`.");
  assignments_drop_unmodelled(importer);
}

bool scxml_recognises(Text text) {
  return text_is(xml_root_name(text), "scxml");
}
