// Mermaid's state diagrams and flowcharts, alone or fenced in Markdown. See Format in formats.h.
#pragma once

#include "base/budget.h"
#include "formats/importer.h"
#include "syntax/named.h"

const char *mermaid_write(Buffer *buffer, const NamedModel *named, Effort effort);
void mermaid_read(Importer *importer, Text text);
bool mermaid_recognises(Text text);
