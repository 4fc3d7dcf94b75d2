// SCXML's executable content, such as `<raise>`, `<send>` and `<assign>`, as actions.
#pragma once

#include "formats/scxml/xml.h"

typedef struct {
  Importer *importer;
  Names heard;     // The events that transitions name, without a last `.*`.
  Names variables; // Those of the data model.
} ContentReader;

void content_hear(ContentReader *reader, Text descriptor);
// Adds the actions of the element's children. All events and variables must be known by then.
void content_read(ContentReader *reader, const XmlElement *element, ChartActions *actions);
// Leaves out one element, and marks the variables that it may change.
void content_drop(ContentReader *reader, const XmlElement *element, ChartActions *actions);
