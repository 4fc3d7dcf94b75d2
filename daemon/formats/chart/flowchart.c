#include "formats/chart/flowchart.h"

#include "formats/chart/flow_parts.h"
#include "formats/chart/scan.h"
#include "formats/chart/statement.h"
#include "syntax/text.h"

#define DECORATIONS "accdescr acctitle class classdef click direction linkstyle style title"

// `a & b --> c & d` multiplies, so the file's size is no bound.
enum { MOST_LINKS = 1000000 };

typedef struct {
  Text line, id, title;
  uint32_t outer;
  bool is_open;
  bool is_frame; // A node inside it has its id, so no link can mean the subgraph.
} Subgraph;

typedef ARRAY(Text) Ids;

typedef struct {
  Chart *chart;
  ARRAY(Subgraph) subgraphs;
  uint32_t subgraph; // That of this line, or NONE.
  size_t depth;
  Indices homes;  // For each state, its subgraph or NONE.
  Names link_ids; // Lines about these only style a link.
  Ids ends[2];
} Flowchart;

static Text first_line(Text text) {
  return text_trimmed(text_slice(text, 0, text_find_line_end(text, 0)));
}

// A node belongs to the first subgraph that mentions it, or to one inside that.
static void settle(Flowchart *flow, uint32_t state, Text id) {
  while (flow->homes.count <= state)
    ARRAY_PUSH(flow->chart->importer->arena, &flow->homes, NONE);
  uint32_t *home = &flow->homes.items[state];
  if (*home == NONE || flow->subgraphs.items[*home].is_open)
    *home = flow->subgraph;
  for (uint32_t at = flow->subgraph; at != NONE; at = flow->subgraphs.items[at].outer)
    flow->subgraphs.items[at].is_frame |= text_equal(flow->subgraphs.items[at].id, id);
}

static void add_node(Flowchart *flow, FlowNode node) {
  if (text_is(node.id, CHART_TERMINAL) || text_is(node.id, "?") ||
      names_find(&flow->link_ids, node.id) != NONE)
    return;
  uint32_t number = chart_state(flow->chart, node.id, CLAIM_MENTION);
  ChartState *state = &flow->chart->states.items[number];
  if (node.text.length > 0) // The last text is the one that is drawn.
    state->alias = node.text;
  if (node.shape != SHAPE_NONE) {
    state->kind = node.shape == SHAPE_DIAMOND ? NODE_CHOICE : NODE_STATE;
    state->is_start = node.shape == SHAPE_START;
  }
  settle(flow, number, node.id);
}

// One node, or several joined by `&`.
static bool take_nodes(Flowchart *flow, Text *rest, Ids *ids) {
  ids->count = 0;
  do {
    FlowNode node;
    if (!flow_take_node(rest, &node))
      return false;
    add_node(flow, node);
    ARRAY_PUSH(flow->chart->importer->arena, ids, node.id);
  } while (scan_mark(rest, "&"));
  return true;
}

static void add_links(Chart *chart, Text line, FlowLink link, Ids left, Ids right) {
  Span span = chart_span(chart, line);
  if (link.invisible) {
    if (link.label.length > 0)
      importer_warn(chart->importer, span,
                    "This link is invisible, so it is left out. If it is a transition, show it.");
    return;
  }
  if (chart->links.count + left.count * right.count > MOST_LINKS) {
    importer_error(chart->importer, span, "From here on, there are more than %d links. Use fewer.",
                   MOST_LINKS);
    chart->refused = true;
    return;
  }
  if (!link.forward && !link.backward)
    importer_warn(chart->importer, span,
                  "This link has no head, and is read from its first node to its second. Give it "
                  "one, as in `-->`.");
  for (size_t from = 0; from < left.count; from++)
    for (size_t to = 0; to < right.count; to++) {
      if (link.forward || !link.backward)
        chart_add_arrow(chart, (DrawnArrow){line, left.items[from], right.items[to], link.label});
      if (link.backward)
        chart_add_arrow(chart, (DrawnArrow){line, right.items[to], left.items[from], link.label});
    }
}

static bool ends_statement(Text rest) {
  return rest.length == 0 || scan_starts(rest, ";") || scan_starts(rest, "\n") ||
         scan_starts(rest, "\r") || scan_starts(rest, "%%");
}

// `e1@-->`
static void note_link_id(Flowchart *flow, Text spelled, FlowLink link) {
  spelled = text_trimmed(text_slice(spelled, 0, (size_t)(link.label.bytes - spelled.bytes)));
  if (scan_has(spelled, "@"))
    names_add(flow->chart->importer->arena, &flow->link_ids,
              text_slice(spelled, 0, scan_find(spelled, "@")));
}

static bool read_chain(Flowchart *flow, Text *rest) {
  Text start = *rest;
  if (!take_nodes(flow, rest, &flow->ends[0]))
    return false;
  for (size_t side = 0; !chart_stopped(flow->chart); side ^= 1) {
    FlowLink link;
    Text spelled = *rest;
    if (!flow_take_link(rest, &link))
      return ends_statement(*rest);
    note_link_id(flow, spelled, link);
    Text next = *rest;
    if (!take_nodes(flow, rest, &flow->ends[side ^ 1]))
      return false;
    add_links(flow->chart, text_trimmed(text_slice(start, 0, start.length - rest->length)), link,
              flow->ends[side], flow->ends[side ^ 1]);
    start = next;
  }
  return true;
}

// `subgraph id`, `subgraph id [title]` or `subgraph any title`.
static void open_subgraph(Flowchart *flow, Text line, Text heading) {
  Subgraph subgraph = {.line = line, .id = heading, .outer = flow->subgraph, .is_open = true};
  FlowNode node;
  if (flow_take_node(&heading, &node) && heading.length == 0) {
    subgraph.id = node.id;
    subgraph.title = node.text;
  }
  chart_allows_depth(flow->chart, ++flow->depth, line);
  flow->subgraph = (uint32_t)flow->subgraphs.count;
  ARRAY_PUSH(flow->chart->importer->arena, &flow->subgraphs, subgraph);
}

static void close_subgraph(Flowchart *flow) {
  Subgraph *subgraph = &flow->subgraphs.items[flow->subgraph];
  subgraph->is_open = false;
  flow->subgraph = subgraph->outer;
  flow->depth--;
}

static Text up_to_end(Text text) {
  size_t end = 0;
  for (bool quoted = false;
       !ends_statement(text_from(text, end)) || (quoted && scan_starts(text_from(text, end), ";"));
       end++)
    quoted ^= text.bytes[end] == '"';
  return text_slice(text, 0, end);
}

// A node may have the name of a keyword.
static bool is_decoration(Text line) {
  FlowNode node;
  FlowLink link;
  if (scan_starts(line, "acctitle:") || scan_starts(line, "accdescr:"))
    return true;
  return flow_take_node(&line, &node) && node.shape == SHAPE_NONE &&
         scan_is(node.id, DECORATIONS) && line.length > 0 && !scan_starts(line, "&") &&
         !flow_take_link(&line, &link);
}

static void read_statement(Flowchart *flow, Text *rest) {
  Chart *chart = flow->chart;
  Text start = *rest;
  Text line = text_trimmed(up_to_end(start));
  Text after = line;
  *rest = text_from(start, line.length);
  if (scan_word(&after, "subgraph")) {
    open_subgraph(flow, line, after);
  } else if (text_is(line, "end") && flow->subgraph != NONE) {
    close_subgraph(flow);
  } else if (scan_word(&after, "accdescr") && scan_starts(after, "{")) {
    statement_skip_past(chart, line, rest, "}");
  } else if (is_decoration(line)) {
    statement_ignore(chart, line);
  } else {
    *rest = start;
    if (!text_is(line, "end") && read_chain(flow, rest))
      return;
    line = first_line(start);
    importer_error(chart->importer, chart_span(chart, line),
                   "%s cannot be read. Write links as `a -->|input| b`, and put a text with "
                   "brackets in quotes.",
                   importer_quote(chart->importer, line));
    *rest = text_from(*rest, text_find_line_end(*rest, 0));
  }
}

// A subgraph only frames its nodes, unless a link names it. Then it is a state that holds them.
static void nest(Flowchart *flow) {
  Chart *chart = flow->chart;
  uint32_t *regions = ARENA_NEW(chart->importer->arena, uint32_t, flow->subgraphs.count);
  for (size_t at = 0; at < flow->subgraphs.count; at++) {
    Subgraph subgraph = flow->subgraphs.items[at];
    uint32_t state = subgraph.is_frame ? NONE : names_find(&chart->ids, subgraph.id);
    regions[at] = subgraph.outer == NONE ? CHART_TOP : regions[subgraph.outer];
    if (state == NONE)
      continue;
    chart_name(chart, state, subgraph.title);
    chart_place(chart, state, regions[at]);
    if (state < flow->homes.count)
      flow->homes.items[state] = NONE;
    regions[at] = chart_inside(chart, state);
  }
  for (uint32_t state = 0; state < flow->homes.count; state++)
    if (flow->homes.items[state] != NONE)
      chart_place(chart, state, regions[flow->homes.items[state]]);
}

void flowchart_read(Chart *chart, Text body) {
  Flowchart flow = {.chart = chart, .subgraph = NONE};
  for (scan_skip(&body, 0); body.length > 0 && !chart_stopped(chart); scan_skip(&body, 0)) {
    if (scan_starts(body, "%%{"))
      statement_skip_past(chart, text_slice(body, 0, 3), &body, "}%%");
    else if (scan_starts(body, "%%"))
      body = text_from(body, text_find_line_end(body, 0));
    else if (!scan_mark(&body, ";") && !scan_mark(&body, "\n") && !scan_mark(&body, "\r"))
      read_statement(&flow, &body);
  }
  if (flow.subgraph != NONE && !chart_stopped(chart))
    importer_error(chart->importer, chart_span(chart, flow.subgraphs.items[flow.subgraph].line),
                   "This subgraph never ends. Add `end`.");
  nest(&flow);
}
