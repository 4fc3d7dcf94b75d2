#include "formats/scxml/content.h"

#include <string.h>

#include "syntax/characters.h"
#include "syntax/text.h"
#include "syntax/tree.h"

void content_hear(ContentReader *reader, Text descriptor) {
  if (descriptor.length > 2 && text_is(text_from(descriptor, descriptor.length - 2), ".*"))
    descriptor.length--;
  if (descriptor.length > 1 && descriptor.bytes[descriptor.length - 1] == '.')
    descriptor.length--;
  names_add(reader->importer->arena, &reader->heard, descriptor);
}

static bool is_heard(const ContentReader *reader, Text event) {
  for (size_t end = 1; end <= event.length && end <= NAME_MOST_BYTES; end++)
    if ((end == event.length || event.bytes[end] == '.') &&
        names_find(&reader->heard, text_slice(event, 0, end)) != NONE)
      return true;
  return names_find(&reader->heard, text_of("*")) != NONE;
}

static bool has(const XmlElement *element, const char *attribute) {
  return xml_attribute(element, attribute).text.length > 0;
}

// An attribute, or its twin such as `eventexpr` if that is just a string. Else it is empty.
static FoundName constant(const XmlElement *element, const char *plain, const char *computed) {
  if (has(element, plain))
    return xml_attribute(element, plain);
  FoundName found = xml_attribute(element, computed);
  Text text = found.text;
  bool is_string =
      text.length > 1 && strchr("'\"", text.bytes[0]) &&
      memchr(text.bytes + 1, text.bytes[0], text.length - 1) == text.bytes + text.length - 1;
  found.text = is_string ? text_slice(text, 1, text.length - 1) : text_of("");
  return found;
}

static bool is_delayed(const XmlElement *send) {
  Text delay = constant(send, "delay", "delayexpr").text;
  for (size_t at = 0; at < delay.length; at++)
    if (!strchr("0.ms", delay.bytes[at]))
      return true;
  return !delay.length && has(send, "delayexpr");
}

static bool is_internal(const XmlElement *send) {
  Text target = constant(send, "target", "targetexpr").text;
  return text_is(target, "#_internal") || text_is(target, "_internal");
}

static bool goes_to_itself(const XmlElement *send) {
  Text type = xml_attribute(send, "type").text;
  bool is_scxml = !type.length || text_is(type, "scxml") ||
                  text_is(type, "http://www.w3.org/TR/scxml/#SCXMLEventProcessor");
  return is_internal(send) || (is_scxml && !has(send, "target") && !has(send, "targetexpr"));
}

// Whether the element gives the machine an event that it may act on at once.
static bool steers(const ContentReader *reader, const XmlElement *element) {
  bool is_raised = xml_is(element, "raise") ||
                   (xml_is(element, "send") && goes_to_itself(element) && !is_delayed(element));
  Text event = constant(element, "event", "eventexpr").text;
  return is_raised && (!event.length || is_heard(reader, event));
}

static void add_action(ContentReader *reader, ChartActions *actions, ChartActionKind kind,
                       FoundName what) {
  ARRAY_PUSH(reader->importer->arena, actions, (ChartAction){.kind = kind, .what = what});
}

static FoundName tag_of(ContentReader *reader, const XmlElement *element) {
  return (FoundName){
      .text = text_of(arena_format(reader->importer->arena, "<%s>", element->name.bytes)),
      .span = element->span};
}

// Code may change any variable that it names.
static void mark_variables(ContentReader *reader, Text code, FoundName what,
                           ChartActions *actions) {
  for (size_t start = 0, end = 0; start < code.length; start = ++end) {
    while (end < code.length && code.bytes[end] != '.' &&
           character_is_in_word((unsigned char)code.bytes[end]))
      end++;
    Text word = text_slice(code, start, end);
    if (names_find(&reader->variables, word) != NONE)
      ARRAY_PUSH(reader->importer->arena, actions, (ChartAction){ACTION_OPAQUE, what, word});
  }
}

// Marks variables, and returns whether anything in the element steers the machine.
// NOLINTNEXTLINE(misc-no-recursion): elements nest, up to XML_MOST_DEPTH.
static bool survey(ContentReader *reader, const XmlElement *element, FoundName what,
                   ChartActions *actions) {
  static const char *const ASSIGNED[] = {"location", "item", "index", "idlocation"};
  for (size_t at = 0; at < LENGTH_OF(ASSIGNED); at++)
    mark_variables(reader, xml_attribute(element, ASSIGNED[at]).text, what, actions);
  if (xml_is(element, "script"))
    mark_variables(reader, (Text){element->content.bytes.items, element->content.bytes.count}, what,
                   actions);
  bool steering = steers(reader, element);
  for (const XmlElement *child = element->first; child; child = child->next)
    if (!xml_is(child, "content") && !xml_is(child, "param"))
      steering |= survey(reader, child, what, actions);
  return steering;
}

void content_drop(ContentReader *reader, const XmlElement *element, ChartActions *actions) {
  FoundName what = tag_of(reader, element);
  if (survey(reader, element, what, actions))
    importer_error(reader->importer, element->span,
                   "This %s decides which events the machine gives itself, which cannot be "
                   "modelled. Raise fixed events, from transitions with a `cond`.",
                   importer_quote(reader->importer, what.text));
  else
    importer_note(reader->importer, element->span, "This %s is left out.",
                  importer_quote(reader->importer, what.text));
}

static void read_send(ContentReader *reader, const XmlElement *send, ChartActions *actions) {
  Importer *importer = reader->importer;
  FoundName event = constant(send, "event", "eventexpr");
  if (!event.text.length) {
    content_drop(reader, send, actions);
  } else if (goes_to_itself(send) && is_delayed(send) && is_heard(reader, event.text)) {
    importer_note(importer, send->span,
                  "The time-out %s is an input. Its delay and any `<cancel>` are left out.",
                  importer_quote(importer, event.text));
  } else if (is_internal(send) || steers(reader, send)) {
    add_action(reader, actions, ACTION_RAISE, event);
    if (!is_internal(send))
      importer_note(importer, send->span,
                    "The machine sends %s to itself. It is handled within the step, as if raised.",
                    importer_quote(importer, event.text));
  } else {
    add_action(reader, actions, ACTION_OUTPUT, event);
  }
}

static void read_assign(ContentReader *reader, const XmlElement *assign, ChartActions *actions) {
  FoundName location = xml_attribute(assign, "location");
  Text value = xml_attribute(assign, "expr").text;
  if (!location.text.length || !value.length) {
    content_drop(reader, assign, actions);
    return;
  }
  Buffer code = {.arena = reader->importer->arena};
  buffer_add(&code, location.text);
  buffer_add_string(&code, " = ");
  buffer_add(&code, value);
  FoundName what = {.text = buffer_text(&code), .span = assign->span};
  ARRAY_PUSH(reader->importer->arena, actions, (ChartAction){ACTION_CODE, what, location.text});
}

void content_read(ContentReader *reader, const XmlElement *element, ChartActions *actions) {
  for (const XmlElement *child = element->first; child; child = child->next) {
    if (xml_is(child, "raise") && has(child, "event"))
      add_action(reader, actions, ACTION_RAISE, xml_attribute(child, "event"));
    else if (xml_is(child, "send"))
      read_send(reader, child, actions);
    else if (xml_is(child, "assign"))
      read_assign(reader, child, actions);
    else if (!xml_is(child, "cancel") && !(child->foreign && text_is(child->name, "editorinfo")))
      content_drop(reader, child, actions);
  }
}
