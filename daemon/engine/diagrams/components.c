#include "engine/diagrams/components.h"

// Union-find over diagrams, in which the first of a set leads it and has no parent.
static uint32_t leader_of(uint32_t *parents, uint32_t diagram) {
  while (parents[diagram] != NONE) {
    uint32_t parent = parents[diagram];
    if (parents[parent] != NONE)
      parents[diagram] = parents[parent];
    diagram = parent;
  }
  return diagram;
}

// `asker_of` has for each choice the first diagram that asks it, or NONE.
static void unite(uint32_t *parents, uint32_t *asker_of, const Diagram *diagram, uint32_t number) {
  for (uint32_t at = 0; at < diagram->node_count; at++) {
    uint32_t *asker = &asker_of[diagram->nodes[at].choice];
    if (*asker == NONE)
      *asker = number;
    uint32_t one = leader_of(parents, *asker);
    uint32_t other = leader_of(parents, number);
    if (one != other)
      parents[one > other ? one : other] = one > other ? other : one;
  }
}

static void add_diagram(Arena *arena, Component *component, const Diagram *diagram,
                        uint32_t *variable_of) {
  ARRAY_PUSH(arena, &component->diagrams, *diagram);
  for (uint32_t at = 0; at < diagram->node_count; at++) {
    uint32_t choice = diagram->nodes[at].choice;
    if (variable_of[choice] == NONE) {
      variable_of[choice] = (uint32_t)component->choices.count;
      ARRAY_PUSH(arena, &component->choices, choice);
    }
  }
}

uint32_t *components_split(Arena *arena, const Diagrams *diagrams, uint32_t choice_count,
                           Components *components) {
  Arena scratch = {0};
  // One table serves twice, since a large model has far more choices than its diagrams ask.
  uint32_t *table = indices_unset(arena, choice_count);
  uint32_t *parents = indices_unset(&scratch, diagrams->count);
  uint32_t *component_of = indices_unset(&scratch, diagrams->count);
  for (uint32_t at = 0; at < diagrams->count; at++)
    unite(parents, table, &diagrams->items[at], at);
  for (size_t at = 0; at < diagrams->count; at++)
    for (uint32_t node = 0; node < diagrams->items[at].node_count; node++)
      table[diagrams->items[at].nodes[node].choice] = NONE;
  for (uint32_t at = 0; at < diagrams->count; at++) {
    uint32_t *index = &component_of[leader_of(parents, at)];
    if (*index == NONE) {
      *index = (uint32_t)components->count;
      ARRAY_PUSH(arena, components, (Component){0});
    }
    add_diagram(arena, &components->items[*index], &diagrams->items[at], table);
  }
  arena_release(&scratch);
  return table;
}
