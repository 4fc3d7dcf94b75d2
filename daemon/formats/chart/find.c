#include "formats/chart/find.h"

#include "formats/chart/scan.h"

enum { SHORTEST_FENCE = 3 };

typedef struct {
  Text opening, body;
  ChartLanguage language;
} FencedBlock;

// DOT has the word `graph` too, but with a `{` after it or after its name.
static bool take_flowchart(Text *line, Text rest) {
  if (!scan_word(line, "flowchart-elk flowchart graph"))
    return false;
  bool directed = scan_word(line, "tb td bt lr rl");
  Text next = *line;
  while (next.length == 0 && scan_line(&rest, &next))
    continue;
  return !scan_starts(next, "{") && (directed || line->length == 0 || scan_starts(*line, ";"));
}

ChartLanguage chart_mermaid_header(Text *rest, Text *line) {
  *line = text_slice(*rest, 0, 0);
  bool in_front_matter = false;
  bool in_directive = false;
  while (scan_line(rest, line)) {
    if (scan_is(*line, "---"))
      in_front_matter = !in_front_matter;
    else if (in_directive || scan_starts(*line, "%%{"))
      in_directive = !scan_has(*line, "}%%");
    else if (!in_front_matter && line->length > 0 && !scan_starts(*line, "%%"))
      break;
  }
  Text after = *line;
  bool has_states = scan_word(&after, "statediagram-v2 statediagram");
  if (!has_states && !take_flowchart(&after, *rest))
    return CHART_NONE;
  *rest = (Text){after.bytes, (size_t)(rest->bytes - after.bytes) + rest->length};
  return has_states ? CHART_MERMAID : CHART_FLOWCHART;
}

static bool starts_plantuml(Text text) {
  for (Text line; scan_line(&text, &line);)
    if (line.length > 0 && !scan_starts(line, "'"))
      return scan_starts(line, "@startuml");
  return false;
}

static ChartLanguage language_of(Text diagram) {
  Text line;
  if (starts_plantuml(diagram))
    return CHART_PLANTUML;
  return chart_mermaid_header(&diagram, &line);
}

// Without one of these, PlantUML takes the same arrows for a sequence diagram.
static bool mentions_states(Text diagram) {
  for (Text line; scan_line(&diagram, &line);)
    if (scan_has(line, CHART_TERMINAL) || scan_word(&line, "state"))
      return true;
  return false;
}

static size_t fence_length(Text line) {
  size_t length = 0;
  if (scan_starts(line, "`") || scan_starts(line, "~"))
    while (length < line.length && line.bytes[length] == line.bytes[0])
      length++;
  return length;
}

// As in CommonMark, a block that is never closed runs to the end.
static Text take_body(Text *rest, Text opening) {
  Text body = *rest;
  size_t length = fence_length(opening);
  for (Text line; scan_line(rest, &line);)
    if (line.length >= length && fence_length(line) == line.length &&
        line.bytes[0] == opening.bytes[0])
      return text_slice(body, 0, (size_t)(line.bytes - body.bytes));
  return body;
}

// The next fenced block that holds a state diagram, or else a flowchart.
static bool next_block(Text *rest, bool flowchart, FencedBlock *block) {
  while (scan_line(rest, &block->opening)) {
    Text info = block->opening;
    size_t length = fence_length(info);
    scan_skip(&info, length);
    if (length < SHORTEST_FENCE || scan_has(info, "`"))
      continue;
    block->body = take_body(rest, block->opening);
    block->language =
        scan_word(&info, "plantuml puml uml") ? CHART_PLANTUML : language_of(block->body);
    bool has_states = block->language == CHART_MERMAID ||
                      (block->language == CHART_PLANTUML && mentions_states(block->body));
    if (flowchart ? block->language == CHART_FLOWCHART : has_states)
      return true;
  }
  return false;
}

ChartLanguage chart_language(Text file) {
  ChartLanguage language = language_of(file);
  FencedBlock block;
  for (int flowchart = 0; flowchart < 2 && language == CHART_NONE; flowchart++) {
    Text rest = file;
    if (next_block(&rest, flowchart, &block))
      language = block.language;
  }
  return language;
}

Text chart_find(Chart *chart, ChartLanguage language) {
  Text diagram = chart->file;
  if (language_of(diagram) != CHART_NONE)
    return diagram;
  if (language == CHART_MERMAID && chart_language(diagram) == CHART_FLOWCHART)
    language = CHART_FLOWCHART;
  bool found = false;
  FencedBlock block;
  for (Text rest = chart->file; next_block(&rest, language == CHART_FLOWCHART, &block);) {
    if (!found && block.language == language) {
      found = true;
      diagram = block.body;
    } else {
      chart_leave_out(chart, block.opening);
    }
  }
  return diagram;
}

void chart_leave_out(Chart *chart, Text opening) {
  importer_warn(chart->importer, chart_span(chart, opening),
                "The file has several diagrams, and this one is left out. To read it, give it a "
                "file of its own.");
}
