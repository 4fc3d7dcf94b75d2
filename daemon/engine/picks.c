#include "engine/picks.h"

#include <math.h>
#include <string.h>

Picks picks_all(Arena *arena, const Machine *machine) {
  const ChoiceTable *choices = &machine->choices;
  Picks picks = {machine, ARENA_NEW(arena, bool, choices->pick_count),
                 ARENA_NEW(arena, uint32_t, choices->count)};
  memset(picks.live, true, choices->pick_count);
  for (uint32_t choice = 0; choice < choices->count; choice++)
    picks.degree[choice] = choice_degree(choices, choice);
  return picks;
}

Picks picks_copy(Arena *arena, const Picks *picks) {
  const ChoiceTable *choices = &picks->machine->choices;
  return (Picks){picks->machine, ARENA_COPY(arena, picks->live, choices->pick_count),
                 ARENA_COPY(arena, picks->degree, choices->count)};
}

double picks_bits(const Picks *picks) {
  double bits = 0;
  for (uint32_t choice = 0; choice < picks->machine->choices.count; choice++)
    if (picks->degree[choice] > 1)
      bits += log2(picks->degree[choice]);
  return bits;
}

// Marks the leaves that live picks lead to. `reached` has room for the selector's forks, and is
// false between calls.
static void mark_leaves(const Picks *picks, Selector selector, bool *reached, bool *leaves) {
  const ChoiceTable *choices = &picks->machine->choices;
  reached[0] = true;
  for (uint32_t at = selector.first; at < selector.end; at++) {
    if (!reached[at - selector.first])
      continue;
    reached[at - selector.first] = false;
    Fork fork = choices->forks[at];
    const bool *live = picks->live + choices->first_pick[fork.choice];
    const uint32_t *exits = choices->exits + fork.first_exit;
    for (uint32_t rank = 0, degree = choice_degree(choices, fork.choice); rank < degree; rank++)
      if (live[rank])
        *(exits[rank] < EXIT_LEAF ? &reached[exits[rank] - selector.first]
                                  : &leaves[exits[rank] - EXIT_LEAF]) = true;
  }
}

bool *picks_live_transitions(Arena *arena, const Picks *picks) {
  const Machine *machine = picks->machine;
  bool *live = ARENA_NEW(arena, bool, machine->transition_count);
  Arena scratch = {0};
  ARRAY(bool) reached = {0};
  for (uint32_t pair = 0; pair < machine->pair_count; pair++) {
    if (machine_degree(machine, pair) == 1) {
      live[machine->first[pair]] = true;
      continue;
    }
    Selector selector = machine->selectors[pair];
    ARRAY_RESERVE(&scratch, &reached, selector.end - selector.first);
    mark_leaves(picks, selector, reached.items, live + machine->first[pair]);
  }
  arena_release(&scratch);
  return live;
}
