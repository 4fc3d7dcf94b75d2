// SCXML, the W3C's notation for statecharts.
#pragma once

#include "formats/importer.h"

void scxml_read(Importer *importer, Text text);
bool scxml_recognises(Text text);
