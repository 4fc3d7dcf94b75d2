#include "analysis/diagram/graph.h"

#include <stdlib.h>

#include "syntax/print.h"

const char *standing_name(Standing standing) {
  static const char *const NAMES[] = {[STANDING_RULED_OUT] = "ruled-out",
                                      [STANDING_CERTAIN] = "certain",
                                      [STANDING_UNCERTAIN] = "uncertain"};
  return NAMES[standing];
}

typedef struct {
  Arena *arena;
  const Specification *spec;
  Graph graph;
  Names rule_keys;
  KeyMap known_edges;
} Builder;

static bool is_left_out(const Alternative *alternative) {
  return alternative->first_mention == NONE && alternative->target == TARGET_NEVER;
}

size_t graph_least_edges(const Specification *spec) {
  size_t count = 0;
  for (uint32_t at = 0; at < spec->cases.items[spec_initial_case(spec)].first; at++)
    count += !is_left_out(&spec->alternatives.items[at]);
  return count;
}

static uint32_t add_phrase(Builder *builder, Buffer *shown, size_t start) {
  Text text = buffer_text(shown);
  if (start == text.length)
    return NONE;
  return names_add(builder->arena, &builder->graph.phrases, text_slice(text, start, text.length));
}

static uint32_t guard_phrase(Builder *builder, const Line *line) {
  const Tree *tree = builder->spec->tree;
  const Clause *guard = tree_guard(tree, line);
  if (!guard)
    return NONE;
  Buffer shown = {.arena = builder->arena};
  show_text(&shown, span_text(tree->text, guard->span));
  return add_phrase(builder, &shown, 0);
}

static uint32_t effect_phrase(Builder *builder, const Mention *mention, uint32_t output) {
  Buffer name = {.arena = builder->arena};
  Buffer shown = {.arena = builder->arena};
  show_name(&name, builder->spec->names.outputs.texts.items[output]);
  spec_show_effect(&shown, builder->spec, mention);
  return add_phrase(builder, &shown, buffer_text(&name).length);
}

// The mention is NULL if the alternative is implied.
static Rule rule_of(Builder *builder, const Alternative *alternative, const Mention *mention) {
  const Specification *spec = builder->spec;
  const Case *found = &spec->cases.items[alternative->choice];
  Rule rule = {found->scope, found->input, alternative->target, alternative->output, NONE, NONE};
  if (rule.target == TARGET_STAY && rule.scope < spec->state_count)
    rule.target = rule.scope;
  if (!mention)
    return rule;
  if (mention->output == NONE)
    rule.output = NONE;
  const Line *line = &spec->tree->lines.items[mention->line];
  if (line->first_clause == line->end_clause)
    return rule;
  rule.guard = guard_phrase(builder, line);
  if (rule.target != TARGET_NEVER)
    rule.effect = effect_phrase(builder, mention, alternative->output);
  return rule;
}

static void add_edge(Builder *builder, uint32_t number, const Mention *mention) {
  Graph *graph = &builder->graph;
  const Alternative *alternative = &builder->spec->alternatives.items[number];
  Rule rule = rule_of(builder, alternative, mention);
  uint32_t next = (uint32_t)graph->edges.count;
  if (key_map_add(&builder->known_edges, key_of(number, rule.guard), next) != next)
    return;
  Text key = {(const char *)&rule, sizeof rule};
  GraphEdge edge = {names_add(builder->arena, &builder->rule_keys, key), number,
                    alternative->choice, mention ? mention->line : NONE};
  if (edge.rule == graph->rules.count)
    ARRAY_PUSH(builder->arena, &graph->rules, rule);
  ARRAY_PUSH(builder->arena, &graph->edges, edge);
}

static int by_alternative_and_line(const void *left, const void *right) {
  const GraphEdge *one = left;
  const GraphEdge *other = right;
  uint64_t first = key_of(one->alternative, one->line);
  uint64_t second = key_of(other->alternative, other->line);
  return (first > second) - (first < second);
}

Graph graph_make(Arena *arena, const Source *source) {
  const Specification *spec = &source->spec;
  Builder builder = {arena, spec, {.source = source}, .known_edges = {.arena = arena}};
  for (size_t at = 0; at < spec->mentions.count; at++)
    add_edge(&builder, spec->mentions.items[at].alternative, &spec->mentions.items[at]);
  for (uint32_t at = 0; at < spec->alternatives.count; at++)
    if (spec->alternatives.items[at].first_mention == NONE &&
        !is_left_out(&spec->alternatives.items[at]))
      add_edge(&builder, at, NULL);

  Graph graph = builder.graph;
  if (graph.edges.count > 1)
    qsort(graph.edges.items, graph.edges.count, sizeof(GraphEdge), by_alternative_and_line);
  uint32_t *first = ARENA_NEW(arena, uint32_t, spec->alternatives.count + 1);
  for (size_t at = 0; at < graph.edges.count; at++)
    first[graph.edges.items[at].alternative + 1]++;
  for (size_t at = 0; at < spec->alternatives.count; at++)
    first[at + 1] += first[at];
  graph.first_edge = first;
  graph.first_initial = first[spec->cases.items[spec_initial_case(spec)].first];
  return graph;
}

bool graph_is_choice(const Graph *graph, uint32_t edge) {
  uint32_t choice = graph->edges.items[edge].choice;
  const Case *found = &graph->source->spec.cases.items[choice];
  return found->end - found->first > 1 || graph->source->map.conditions[choice];
}

const Usage *graph_usage(Arena *arena, const Graph *graph, const Analysis *analysis) {
  Usage *usage = ARENA_NEW(arena, Usage, graph->edges.count);
  for (uint32_t at = 0; at < graph->edges.count; at++) {
    Standing written = graph_is_choice(graph, at) ? STANDING_UNCERTAIN : STANDING_CERTAIN;
    usage[at] = analysis->usage ? analysis->usage[graph->edges.items[at].alternative]
                                : (Usage){written, COUNT_AT_MOST, 1};
  }
  return usage;
}

Indices graph_edges_of(Arena *arena, const Graph *graph, const Indices *transitions) {
  Indices edges = {0};
  for (size_t at = 0; at < transitions->count; at++) {
    uint32_t alternative = graph->source->map.alternative_of[transitions->items[at]];
    if (alternative == NONE)
      continue;
    const uint32_t *first = &graph->first_edge[alternative];
    for (uint32_t edge = first[0]; edge < first[1]; edge++)
      ARRAY_PUSH(arena, &edges, edge);
  }
  indices_sort(&edges);
  return edges;
}
