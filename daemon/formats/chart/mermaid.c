#include "formats/chart/mermaid.h"

#include <string.h>

#include "formats/chart/entities.h"
#include "formats/chart/find.h"
#include "formats/chart/finish.h"
#include "formats/chart/flowchart.h"
#include "formats/chart/scan.h"
#include "formats/chart/statement.h"
#include "formats/chart/write.h"
#include "syntax/text.h"

#define DECORATIONS "accdescr acctitle class classdef click direction hide scale style title"

const char *mermaid_write(Buffer *buffer, const NamedModel *named, Effort effort) {
  (void)effort;
  chart_write(buffer, named, &MERMAID_STYLE);
  return NULL;
}

static size_t read_escape(Text text, uint32_t *character) {
  if (!scan_starts(text, "#") && !scan_starts(text, "&"))
    return 0;
  size_t length = entity_read(text_from(text, 1), character);
  if (length > 0)
    return 1 + length;
  if (scan_starts(text, "&#x"))
    return scan_reference(text, "&#x", 16, ";", character);
  return scan_reference(text, scan_starts(text, "&") ? "&#" : "#", 10, ";", character);
}

static size_t read_line_break(Text text) {
  static const char *const BREAKS[] = {"<br>", "<br/>", "<br />", "</br>", "\\n"};
  for (size_t at = 0; at < LENGTH_OF(BREAKS); at++)
    if (scan_starts(text, BREAKS[at]))
      return strlen(BREAKS[at]);
  return 0;
}

// Without a comment or a `;` at its end. That of an escape stays.
static Text without_tail(Text text) {
  size_t end = 0;
  bool escaped = false;
  Text kept = text_trimmed(text_slice(text, 0, scan_find(text, "%%")));
  while (end < kept.length) {
    uint32_t character;
    size_t length = read_escape(text_from(kept, end), &character);
    escaped = length > 0;
    end += escaped ? length : 1;
  }
  if (!escaped && scan_ends(kept, ";"))
    return text_trimmed(text_slice(kept, 0, kept.length - 1));
  return kept;
}

static void read_line(Chart *chart, Text whole, Text *rest) {
  Text line = whole;
  // `%%` in a quoted name starts no comment.
  if (!scan_has(text_from(line, scan_find(line, "%%")), "\" as "))
    line = without_tail(line);
  Text after = line;
  DrawnArrow arrow;
  if (scan_starts(whole, "%%{")) {
    statement_skip_past(chart, whole, rest, "}%%");
  } else if (line.length == 0 || scan_starts(line, "#") || scan_starts(line, "%%")) {
    return;
  } else if (statement_is_arrow(chart, line, &arrow)) {
    if (arrow.label.length > 0 && scan_has(whole, "%%"))
      importer_note(chart->importer, chart_span(chart, text_from(whole, scan_find(whole, "%%"))),
                    "This is read as a comment, although Mermaid shows it in the label.");
    statement_read_arrow(chart, arrow);
  } else if (scan_word(&after, "statediagram-v2 statediagram")) {
    importer_error(chart->importer, chart_span(chart, line),
                   "A second diagram starts here. Give it a file of its own.");
  } else if (scan_word(&after, DECORATIONS) &&
             (!scan_starts(after, ":") || scan_starts(line, "acc"))) {
    if (scan_starts(line, "accdescr") && scan_starts(after, "{"))
      statement_skip_past(chart, line, rest, "}");
    else
      statement_ignore(chart, line);
  } else if (!statement_skip_note(chart, line, rest)) {
    statement_read(chart, line);
  }
}

void mermaid_read(Importer *importer, Text text) {
  static const ChartSpelling SPELLING = {read_escape, read_line_break, .is_mermaid = true};
  Chart chart = chart_start(importer, text, &SPELLING);
  Text rest = chart_find(&chart, CHART_MERMAID);
  Text line;
  ChartLanguage language = chart_mermaid_header(&rest, &line);
  if (language == CHART_NONE) {
    importer_error(
        importer, chart_span(&chart, line),
        "The file has no state diagram. In Mermaid, the first line of one is `stateDiagram-v2` or "
        "`flowchart`. In Markdown, put it in a fenced `mermaid` or `plantuml` block.");
    return;
  }
  if (language == CHART_FLOWCHART)
    flowchart_read(&chart, rest);
  else
    while (!chart_stopped(&chart) && scan_line(&rest, &line))
      read_line(&chart, line, &rest);
  chart_finish(&chart);
}

bool mermaid_recognises(Text text) {
  ChartLanguage language = chart_language(text);
  return language == CHART_MERMAID || language == CHART_FLOWCHART;
}
