#include "analysis/diagram/graph.h"

const char *standing_name(Standing standing) {
  static const char *const NAMES[] = {[STANDING_RULED_OUT] = "ruled-out",
                                      [STANDING_CERTAIN] = "certain",
                                      [STANDING_UNCERTAIN] = "uncertain"};
  return NAMES[standing];
}

const Usage *graph_usage(Arena *arena, const Machine *machine, const Analysis *analysis) {
  if (analysis->usage)
    return analysis->usage;
  Usage *usage = ARENA_NEW(arena, Usage, machine->transition_count);
  for (uint32_t at = 0; at < machine->transition_count; at++) {
    bool sole = machine_degree(machine, machine->transitions[at].pair) == 1;
    usage[at] = (Usage){sole ? STANDING_CERTAIN : STANDING_UNCERTAIN, COUNT_AT_MOST, 1};
  }
  return usage;
}

const Span *graph_transition_span(const Source *source, uint32_t transition) {
  uint32_t mention = source->spec.alternatives.items[transition].first_mention;
  if (mention == NONE)
    return NULL;
  return &source->tree.lines.items[source->spec.mentions.items[mention].line].span;
}
