// Finding the state diagram in a file, which is the diagram itself or Markdown with fenced blocks.
// Every Text is a view of the file.
#pragma once

#include "formats/chart/chart.h"

typedef enum { CHART_NONE, CHART_MERMAID, CHART_FLOWCHART, CHART_PLANTUML } ChartLanguage;

// That of the file's first state diagram. In Markdown, a flowchart counts only if there is none.
ChartLanguage chart_language(Text file);
// The first fenced diagram in this language, with a warning for each other one, or else the file.
// For Mermaid, that may be a flowchart.
Text chart_find(Chart *chart, ChartLanguage language);
// Moves past Mermaid's front matter, comments and directives to the line that names the kind of
// diagram. If that is one we read, `rest` goes on after it.
ChartLanguage chart_mermaid_header(Text *rest, Text *line);
// Warns that the diagram which this line opens is not the one that is read.
void chart_leave_out(Chart *chart, Text opening);
