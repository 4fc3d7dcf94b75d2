// XML as a tree of elements with their places. Nothing outside the text is ever loaded.
#pragma once

#include "formats/importer.h"

enum { XML_MOST_DEPTH = 100 };

typedef struct {
  Text name, value;
} XmlAttribute;

typedef struct XmlElement XmlElement;
struct XmlElement {
  Text name;    // Without its prefix.
  Span span;    // The start tag.
  bool foreign; // Its namespace is not that of the root.
  ARRAY(XmlAttribute) attributes;
  Buffer content; // The text directly inside it.
  XmlElement *parent, *first, *last, *next;
};

// The root, in the importer's arena, or NULL after one error. The text is UTF-8, whatever it says.
const XmlElement *xml_read(Importer *importer, Text text);
// Trimmed, and empty if it is missing. Its place is that of the element.
FoundName xml_attribute(const XmlElement *element, const char *name);
// Whether it has this name in the namespace of the root.
bool xml_is(const XmlElement *element, const char *name);
// The name of the first element without its prefix, from a glance at the text. May be empty.
Text xml_root_name(Text text);
