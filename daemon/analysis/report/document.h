// A report as a document for people.
#pragma once

#include "analysis/report/report.h"

typedef struct {
  Text name;     // Of the model, for the title. May be empty.
  bool html;     // Or else Markdown.
  bool numbered; // False if the user's file has other lines than the source.
} DocumentStyle;

// The report has its evidence, and is not in conflict. The arena owns the text.
Text report_document(Arena *arena, const Report *report, DocumentStyle style);
