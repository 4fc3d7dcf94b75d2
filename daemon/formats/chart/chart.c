#include "formats/chart/chart.h"

#include "formats/chart/scan.h"
#include "syntax/text.h"

static uint32_t add_region(Chart *chart, uint32_t owner) {
  ARRAY_PUSH(chart->importer->arena, &chart->regions, (ChartRegion){owner, NONE});
  return (uint32_t)chart->regions.count - 1;
}

Chart chart_start(Importer *importer, Text file, const ChartSpelling *spelling) {
  Chart chart = {.importer = importer, .file = file, .spelling = spelling, .declared = NONE};
  add_region(&chart, NONE);
  return chart;
}

static uint32_t add_state(Chart *chart, Text key, Text id, uint32_t region) {
  uint32_t number = names_add(chart->importer->arena, &chart->ids, key);
  if (number == chart->states.count)
    ARRAY_PUSH(chart->importer->arena, &chart->states,
               (ChartState){.id = id, .region = region, .first_region = NONE});
  return number;
}

// Each region has its own. No id holds a line end, so their keys are free.
static uint32_t add_local(Chart *chart, uint32_t region, Text mention, NodeKind kind) {
  const uint32_t key[] = {'\n', region, kind};
  uint32_t number = add_state(chart, (Text){(const char *)key, sizeof key}, mention, region);
  chart->states.items[number].kind = kind;
  return number;
}

uint32_t chart_end(Chart *chart, uint32_t region, Text mention) {
  return add_local(chart, region, mention, NODE_FINAL);
}

uint32_t chart_inside(Chart *chart, uint32_t state) {
  if (chart->states.items[state].first_region == NONE)
    chart->states.items[state].first_region = add_region(chart, state);
  return chart->states.items[state].first_region;
}

bool chart_allows_depth(Chart *chart, size_t depth, Text place) {
  if (depth > CHART_MOST_DEPTH && !chart->refused) {
    importer_error(chart->importer, chart_span(chart, place),
                   "This is nested more than %d deep. Nest it less.", CHART_MOST_DEPTH);
    chart->refused = true;
  }
  return depth <= CHART_MOST_DEPTH;
}

void chart_place(Chart *chart, uint32_t state, uint32_t region) {
  size_t depth = 0;
  for (uint32_t owner = chart->regions.items[region].owner; owner != NONE;
       owner = chart->regions.items[chart->states.items[owner].region].owner)
    if (owner == state || !chart_allows_depth(chart, ++depth, chart->states.items[state].id))
      return;
  chart->states.items[state].region = region;
}

// Mermaid draws a state in the last block that mentions it, and PlantUML where it first comes. In
// both, the block that declares it is where its writer means it to be.
static void claim_state(Chart *chart, uint32_t number, Text id, Claim claim) {
  ChartState *state = &chart->states.items[number];
  bool is_mermaid = chart->spelling->is_mermaid;
  bool outside = chart->blocks.count == 0 && chart->region == CHART_TOP;
  if (chart->regions.items[chart->region].owner == number || (outside && is_mermaid))
    return;
  bool contested = claim == state->claim && (is_mermaid || claim == CLAIM_DECLARATION);
  if (contested && !outside && state->region != chart->region)
    importer_warn(chart->importer, chart_span(chart, id),
                  "%s is also in another block, and is one state, in the %s of them. If two "
                  "are meant, give each its own id.",
                  importer_quote(chart->importer, id), is_mermaid ? "last" : "first");
  if (state->is_initial && state->claim == CLAIM_NONE && claim == CLAIM_MENTION)
    importer_warn(chart->importer, chart_span(chart, id),
                  "This line puts the initial state %s inside this block, as Mermaid draws it. If "
                  "it lies outside, move the line out.",
                  importer_quote(chart->importer, id));
  if (claim < state->claim || (claim == state->claim && !is_mermaid))
    return;
  if (outside && state->region != CHART_TOP)
    return;
  state->claim = outside ? CLAIM_MENTION : claim;
  chart_place(chart, number, chart->region);
}

// PlantUML's `outer.inner`, if `outer` has a block. NONE otherwise: the dot is part of a name.
static uint32_t dotted_state(Chart *chart, Text id) {
  uint32_t found = NONE;
  for (size_t start = 0, end = 0; end < id.length; start = end + 1) {
    end = start + scan_find(text_from(id, start), ".");
    Text part = text_slice(id, start, end);
    uint32_t inner = names_find(&chart->ids, part);
    if (start > 0 &&
        (found == NONE || part.length == 0 || chart->states.items[found].first_region == NONE))
      return NONE;
    if (start == 0 ||
        (inner != NONE && chart->regions.items[chart->states.items[inner].region].owner == found)) {
      found = inner;
    } else {
      Text key = inner == NONE ? part : text_slice(id, 0, end);
      found = add_state(chart, key, key, chart->states.items[found].first_region);
      chart->states.items[found].claim = CLAIM_DECLARATION;
    }
  }
  return found;
}

static uint32_t plain_state(Chart *chart, Text id, Claim claim) {
  bool is_dotted = !chart->spelling->is_mermaid && scan_has(id, ".");
  uint32_t number = is_dotted ? dotted_state(chart, id) : NONE;
  if (number == NONE) {
    number = add_state(chart, id, id, CHART_TOP);
    claim_state(chart, number, id, claim);
  }
  return number;
}

uint32_t chart_state(Chart *chart, Text id, Claim claim) {
  bool deep = scan_ends(id, "[h*]");
  if (!deep && !scan_ends(id, "[h]"))
    return plain_state(chart, id, claim);
  Text owner = text_trimmed(text_slice(id, 0, id.length - (deep ? 4 : 3)));
  uint32_t region =
      owner.length ? chart_inside(chart, plain_state(chart, owner, CLAIM_MENTION)) : chart->region;
  uint32_t number = add_local(chart, region, id, deep ? NODE_DEEP_HISTORY : NODE_HISTORY);
  chart->states.items[number].spans_regions |= owner.length > 0;
  return number;
}

void chart_name(Chart *chart, uint32_t state, Text alias) {
  Importer *importer = chart->importer;
  ChartState *named = &chart->states.items[state];
  if (named->alias.length == 0)
    named->alias = alias;
  else if (alias.length > 0 && !text_equal(alias, named->alias))
    importer_warn(importer, chart_span(chart, alias), "%s is already named %s, and stays so.",
                  importer_quote(importer, named->id), importer_quote(importer, named->alias));
}

void chart_open(Chart *chart, uint32_t state, Text line) {
  if (!chart_allows_depth(chart, chart->blocks.count + 1, line))
    return;
  ARRAY_PUSH(chart->importer->arena, &chart->blocks, (OpenBlock){line, chart->region});
  chart->region = chart_inside(chart, state);
}

void chart_divide(Chart *chart) {
  ChartRegion region = chart->regions.items[chart->region];
  uint32_t next = region.next == NONE ? add_region(chart, region.owner) : region.next;
  chart->regions.items[chart->region].next = next;
  chart->region = next;
}

void chart_close(Chart *chart) {
  chart->region = chart->blocks.items[--chart->blocks.count].outer;
}

void chart_add_link(Chart *chart, ChartLink link) {
  link.region = chart->region;
  ARRAY_PUSH(chart->importer->arena, &chart->links, link);
}

const ChartLink *chart_add_arrow(Chart *chart, DrawnArrow arrow) {
  bool starts = text_is(arrow.source, CHART_TERMINAL);
  bool ends = text_is(arrow.target, CHART_TERMINAL);
  if ((starts && ends) || text_is(arrow.source, "?")) {
    importer_error(chart->importer, chart_span(chart, arrow.line),
                   starts ? "This arrow touches no state. Lead it to the initial state."
                          : "A source cannot be unknown: only a target or an output can. Name it.");
    return NULL;
  }
  ChartLink link = {.drawn = arrow, .target = NONE};
  link.source = starts ? NONE : chart_state(chart, arrow.source, CLAIM_MENTION);
  if (text_is(arrow.target, "?"))
    link.target = ANY_NODE;
  else if (!ends)
    link.target = chart_state(chart, arrow.target, CLAIM_MENTION);
  else if (arrow.label.length > 0)
    link.target = chart_end(chart, chart->region, arrow.target);
  if (starts && link.target != ANY_NODE) {
    ChartState *initial = &chart->states.items[link.target];
    initial->is_initial = true;
    if (initial->claim == CLAIM_MENTION && chart->blocks.count > 0)
      claim_state(chart, link.target, arrow.target, CLAIM_DECLARATION);
  }
  chart->declared = NONE;
  chart_add_link(chart, link);
  return &chart->links.items[chart->links.count - 1];
}
