#include "formats/chart/plantuml.h"

#include "formats/chart/find.h"
#include "formats/chart/finish.h"
#include "formats/chart/macros.h"
#include "formats/chart/scan.h"
#include "formats/chart/statement.h"
#include "formats/chart/write.h"
#include "syntax/text.h"

const char *plantuml_write(Buffer *buffer, const NamedModel *named, Effort effort) {
  (void)effort;
  chart_write(buffer, named, &PLANTUML_STYLE);
  return NULL;
}

static size_t read_escape(Text text, uint32_t *character) {
  if (scan_starts(text, "\\\\")) {
    *character = '\\';
    return 2;
  }
  return scan_starts(text, "&") ? scan_reference(text, "&#", 10, ";", character)
                                : scan_reference(text, "<u+", 16, ">", character);
}

static size_t read_line_break(Text text) {
  bool breaks = text.length >= 2 && text.bytes[0] == '\\' &&
                (text.bytes[1] == 'n' || text.bytes[1] == 'l' || text.bytes[1] == 'r');
  return breaks ? 2 : 0;
}

// `skinparam state { … }` may hold further braces.
static void skip_braces(Chart *chart, Text line, Text *rest) {
  size_t depth = 1;
  for (Text inner; depth > 0 && scan_line(rest, &inner);)
    depth = depth + scan_ends(inner, "{") - scan_ends(inner, "}");
  if (depth > 0)
    importer_error(chart->importer, chart_span(chart, line),
                   "This `{` is never closed, and so hides the lines after it. Add `}`.");
}

// The `{` may have the next line to itself.
static bool opens_braces(Text line, Text *rest) {
  Text ahead = *rest;
  Text next;
  if (scan_ends(line, "{"))
    return true;
  if (!scan_line(&ahead, &next) || !text_is(next, "{"))
    return false;
  *rest = ahead;
  return true;
}

// Passes over what only decorates the diagram. False if the line is something else.
static bool skip_decoration(Chart *chart, Text line, Text *rest) {
  static const char *const BLOCKS[] = {"title", "header", "footer", "legend"};
  Text after = line;
  scan_word(&after, "left right center");
  for (size_t at = 0; at < LENGTH_OF(BLOCKS); at++) {
    if (!scan_word(&after, BLOCKS[at]))
      continue;
    bool is_legend = at == LENGTH_OF(BLOCKS) - 1;
    while (is_legend && scan_word(&after, "top bottom left right center"))
      continue;
    if (after.length == 0)
      statement_skip_block(chart, line, rest, BLOCKS[at]);
    statement_ignore(chart, line);
    return true;
  }
  after = line;
  if (scan_starts(line, "<style>"))
    statement_skip_past(chart, line, rest, "</style>");
  else if (scan_word(&after, "skinparam") && opens_braces(line, rest))
    skip_braces(chart, line, rest);
  else if (after.length < line.length ||
           scan_word(&after,
                     "allow_mixing allowmixing caption hide mainframe scale set show skin") ||
           (scan_word(&after, "left top") && scan_word(&after, "to") &&
            scan_ends(line, "direction")))
    statement_ignore(chart, line);
  else
    return statement_skip_note(chart, line, rest);
  return true;
}

static Text joined(Text line, Text *rest) {
  for (Text next; scan_ends(line, "\\") && !scan_ends(line, "\\\\") && scan_line(rest, &next);) {
    if (next.length == 0) // Between the two bytes of a line end.
      scan_line(rest, &next);
    line.length = (size_t)(next.bytes - line.bytes) + next.length;
  }
  return line;
}

// StateSmith keeps its settings and notes in states of these names.
static bool skip_settings(Chart *chart, Text line, Text *rest) {
  Text after = line;
  scan_word(&after, "state");
  scan_mark(&after, "\"");
  if (!scan_word(&after, "$config $notes $render_config"))
    return false;
  if (scan_ends(line, "{"))
    skip_braces(chart, line, rest);
  return true;
}

static void read_line(Chart *chart, Macros *macros, Text line, Text *rest) {
  Importer *importer = chart->importer;
  if (line.length == 0 || scan_starts(line, "'"))
    return;
  if (scan_starts(line, "/'")) {
    statement_skip_past(chart, text_from(line, 2), rest, "'/");
    return;
  }
  if (scan_ends(line, "'/"))
    line = text_trimmed(text_slice(line, 0, scan_find(line, "/'")));
  line = joined(line, rest);
  DrawnArrow arrow;
  if (!scan_starts(line, "!") && statement_is_arrow(chart, line, &arrow)) {
    Text label = arrow.label;
    scan_mark(&label, ":");
    macros_check(chart, macros, arrow.source);
    macros_check(chart, macros, arrow.target);
    macros_check(chart, macros, label);
    if (scan_has(arrow.label, " '"))
      importer_warn(importer, chart_span(chart, arrow.label),
                    "`'` starts a comment only at the start of a line, so here it is part of a "
                    "name. If it is a comment, give it a line of its own.");
    statement_read_arrow(chart, arrow);
  } else if (!skip_decoration(chart, line, rest) && !skip_settings(chart, line, rest) &&
             !macros_read(chart, macros, line, rest)) {
    statement_read(chart, line);
  }
}

// Moves `rest` past the next line that starts with the mark. `before` gets the text up to that
// line, or all of it.
static bool take_until(Text *rest, const char *mark, Text *before, Text *line) {
  *before = *rest;
  for (Text ahead = *rest; scan_line(&ahead, line);)
    if (scan_starts(*line, mark)) {
      *before = text_slice(*rest, 0, (size_t)(line->bytes - rest->bytes));
      *rest = ahead;
      return true;
    }
  return false;
}

static void check_outside(Chart *chart, Text outside) {
  bool in_diagram = false;
  DrawnArrow arrow;
  for (Text line; scan_line(&outside, &line);) {
    if (scan_starts(line, "@startuml"))
      chart_leave_out(chart, line);
    if (scan_starts(line, "@"))
      in_diagram = scan_starts(line, "@start");
    else if (!in_diagram && statement_is_arrow(chart, line, &arrow))
      importer_warn(chart->importer, chart_span(chart, line),
                    "This arrow is left out. Move it between `@startuml` and `@enduml`.");
  }
}

// What stands between `@startuml` and `@enduml`. Fenced blocks often have neither.
static Text body_of(Chart *chart, Text rest) {
  Text outside, body, opening, closing;
  bool opened = take_until(&rest, "@startuml", &outside, &opening);
  if (opened)
    check_outside(chart, outside);
  if (take_until(&rest, "@enduml", &body, &closing))
    check_outside(chart, rest);
  else if (opened)
    importer_warn(
        chart->importer, chart_span(chart, opening),
        "No `@enduml` follows, so the diagram may be cut short. If it is whole, add one.");
  return body;
}

void plantuml_read(Importer *importer, Text text) {
  static const ChartSpelling SPELLING = {read_escape, read_line_break, .is_mermaid = false};
  Chart chart = chart_start(importer, text, &SPELLING);
  Macros macros = {0};
  Text rest = body_of(&chart, chart_find(&chart, CHART_PLANTUML));
  chart.numbered = scan_has(rest, "$config");
  for (Text line; !chart_stopped(&chart) && scan_line(&rest, &line);)
    read_line(&chart, &macros, line, &rest);
  chart_finish(&chart);
}

bool plantuml_recognises(Text text) {
  return chart_language(text) == CHART_PLANTUML;
}
