#include "engine/space.h"

#include "engine/unroll.h"

Space space_whole(Arena *arena, const Machine *machine) {
  return (Space){.picks = picks_all(arena, machine),
                 .variable_of = indices_unset(arena, machine->choices.count)};
}

uint32_t space_live_pick(const Space *space, uint32_t choice, uint32_t rank) {
  uint32_t pick = space->picks.machine->choices.first_pick[choice];
  while (!space->picks.live[pick] || rank--)
    pick++;
  return pick;
}

// Reduces stale diagrams until none is left.
static Outcome propagate(Arena *arena, Space *space, Workshop *workshop) {
  Diagrams before = {0};
  for (bool changed = true; changed;) {
    changed = false;
    Diagrams spare = before;
    before = space->diagrams;
    space->diagrams = spare;
    space->diagrams.count = 0;
    for (size_t at = 0; at < before.count; at++) {
      const Diagram *diagram = &before.items[at];
      bool stale = diagram_is_stale(diagram, &space->picks);
      uint64_t branch_count = diagram->nodes[diagram->node_count - 1].end;
      if (!budget_spend(workshop->budget, diagram->node_count + (stale ? 20 * branch_count : 0)))
        return UNKNOWN;
      changed |= stale;
      if (!stale)
        ARRAY_PUSH(arena, &space->diagrams, *diagram);
      else if (!diagram_reduce(workshop, diagram, arena, &space->diagrams))
        return IMPOSSIBLE;
    }
  }
  return POSSIBLE;
}

// Union-find over choices, in which a leader has no parent.
static uint32_t leader_of(uint32_t *parents, uint32_t choice) {
  while (parents[choice] != NONE) {
    uint32_t parent = parents[choice];
    if (parents[parent] != NONE)
      parents[choice] = parents[parent];
    choice = parent;
  }
  return choice;
}

static void unite_choices(uint32_t *parents, const Diagram *diagram) {
  uint32_t leader = leader_of(parents, diagram->nodes[0].choice);
  for (uint32_t at = 1; at < diagram->node_count; at++) {
    uint32_t other = leader_of(parents, diagram->nodes[at].choice);
    if (other != leader)
      parents[other] = leader;
  }
}

static void add_to_component(Arena *arena, Space *space, Component *component,
                             const Diagram *diagram) {
  ARRAY_PUSH(arena, &component->diagrams, *diagram);
  for (uint32_t at = 0; at < diagram->node_count; at++) {
    uint32_t choice = diagram->nodes[at].choice;
    if (space->variable_of[choice] == NONE) {
      space->variable_of[choice] = (uint32_t)component->choices.count;
      ARRAY_PUSH(arena, &component->choices, choice);
    }
  }
}

static void split(Arena *arena, Space *space, Arena *scratch) {
  uint32_t choice_count = space->picks.machine->choices.count;
  uint32_t *parents = indices_unset(scratch, choice_count);
  uint32_t *component_of = indices_unset(scratch, choice_count);
  space->variable_of = indices_unset(arena, choice_count);
  for (size_t at = 0; at < space->diagrams.count; at++)
    unite_choices(parents, &space->diagrams.items[at]);
  for (size_t at = 0; at < space->diagrams.count; at++) {
    const Diagram *diagram = &space->diagrams.items[at];
    uint32_t *index = &component_of[leader_of(parents, diagram->nodes[0].choice)];
    if (*index == NONE) {
      *index = (uint32_t)space->components.count;
      ARRAY_PUSH(arena, &space->components, (Component){0});
    }
    add_to_component(arena, space, &space->components.items[*index], diagram);
  }
}

// A copy of a space, on its way to being narrower.
typedef struct {
  Arena *arena;
  Space *space;
  Arena scratch;
  Workshop workshop;
  Outcome outcome;
} Narrowing;

static void narrowing_start(Narrowing *narrowing, Arena *arena, const Space *base, Budget *budget,
                            Space *space) {
  *space = (Space){.picks = picks_copy(arena, &base->picks)};
  for (size_t at = 0; at < base->diagrams.count; at++)
    ARRAY_PUSH(arena, &space->diagrams, base->diagrams.items[at]);
  const Machine *machine = base->picks.machine;
  bool holds = budget_spend(budget, machine->choices.count + machine->choices.pick_count / 16);
  *narrowing = (Narrowing){
      .arena = arena,
      .space = space,
      .workshop = {.arena = &narrowing->scratch, .picks = &space->picks, .budget = budget},
      .outcome = holds ? POSSIBLE : UNKNOWN};
}

static void narrowing_add(Narrowing *narrowing, bool unrolled, const Diagram *diagram) {
  if (!unrolled)
    narrowing->outcome = UNKNOWN;
  else if (!diagram_reduce(&narrowing->workshop, diagram, narrowing->arena,
                           &narrowing->space->diagrams))
    narrowing->outcome = IMPOSSIBLE;
}

static Outcome narrowing_end(Narrowing *narrowing) {
  Outcome outcome = narrowing->outcome;
  if (outcome == POSSIBLE)
    outcome = propagate(narrowing->arena, narrowing->space, &narrowing->workshop);
  if (outcome == POSSIBLE)
    split(narrowing->arena, narrowing->space, &narrowing->scratch);
  arena_release(&narrowing->scratch);
  return outcome;
}

Outcome space_narrow(Arena *arena, const Space *base, const Answer *answers, size_t answer_count,
                     Budget *budget, Space *narrowed) {
  Narrowing narrowing;
  narrowing_start(&narrowing, arena, base, budget, narrowed);
  Diagram diagram = {0};
  for (size_t at = 0; at < answer_count && narrowing.outcome == POSSIBLE; at++)
    for (const Answer *part = &answers[at]; part && narrowing.outcome == POSSIBLE;
         part = part->also)
      narrowing_add(&narrowing, unroll_answer(&narrowing.workshop, part, &diagram), &diagram);
  return narrowing_end(&narrowing);
}

Outcome space_narrow_to_ending(Arena *arena, const Space *base, Test test, uint32_t transition,
                               Budget *budget, Space *narrowed) {
  Narrowing narrowing;
  narrowing_start(&narrowing, arena, base, budget, narrowed);
  Diagram diagram = {0};
  narrowing_add(&narrowing, unroll_ending(&narrowing.workshop, test, transition, &diagram),
                &diagram);
  return narrowing_end(&narrowing);
}

Outcome space_narrow_to_uses(Arena *arena, const Space *base, const Use *uses, size_t count,
                             bool wanted, Budget *budget, Space *narrowed) {
  Narrowing narrowing;
  narrowing_start(&narrowing, arena, base, budget, narrowed);
  Diagram diagram = {0};
  narrowing_add(&narrowing, unroll_uses(&narrowing.workshop, uses, count, wanted, &diagram),
                &diagram);
  return narrowing_end(&narrowing);
}
