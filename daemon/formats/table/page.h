// A page of Markdown, with tables and fenced diagrams. The first state machine in it is read.
#pragma once

#include "formats/importer.h"

typedef enum { PAGE_NOTHING, PAGE_TABLE, PAGE_MERMAID, PAGE_PLANTUML } PageContent;

// What page_read would read.
PageContent page_content(Text page);
void page_read(Importer *importer, Text page);
// Whether that is a table.
bool page_recognises(Text page);
