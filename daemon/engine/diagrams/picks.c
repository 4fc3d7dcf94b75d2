#include "engine/diagrams/picks.h"

#include <math.h>
#include <string.h>

#include "engine/diagrams/ties.h"

static bool is_flat(const Picks *picks) {
  const Machine *machine = picks->machine;
  if (machine->choices.count != machine->pair_count ||
      memcmp(machine->choices.first_pick, machine->first,
             (machine->pair_count + 1) * sizeof *machine->first) != 0)
    return false;
  for (size_t at = 0; at < picks->uncertain_pairs.count; at++) {
    uint32_t pair = picks->uncertain_pairs.items[at];
    if (!selects_by_rank(machine, pair) || own_choice(machine, pair) != pair)
      return false;
  }
  return true;
}

Picks picks_all(Arena *arena, const Machine *machine) {
  const ChoiceTable *choices = &machine->choices;
  Picks picks = {.machine = machine,
                 .live = ARENA_NEW(arena, bool, choices->pick_count),
                 .degree = ARENA_NEW(arena, uint32_t, choices->count)};
  memset(picks.live, true, choices->pick_count);
  for (uint32_t choice = 0; choice < choices->count; choice++) {
    picks.degree[choice] = choice_degree(choices, choice);
    if (picks.degree[choice] > 1)
      ARRAY_PUSH(arena, &picks.uncertain_choices, choice);
  }
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    if (machine_degree(machine, pair) > 1)
      ARRAY_PUSH(arena, &picks.uncertain_pairs, pair);
  picks.is_flat = is_flat(&picks);
  return picks;
}

Picks picks_copy(Arena *arena, const Picks *picks) {
  const ChoiceTable *choices = &picks->machine->choices;
  Picks copy = *picks;
  copy.live = ARENA_COPY(arena, picks->live, choices->pick_count);
  copy.degree = ARENA_COPY(arena, picks->degree, choices->count);
  return copy;
}

double picks_bits(const Picks *picks) {
  // A logarithm for each choice would be a good part of the cost of a question on a large model.
  double bits = 0;
  double product = 1;
  for (size_t at = 0; at < picks->uncertain_choices.count; at++) {
    uint32_t degree = picks->degree[picks->uncertain_choices.items[at]];
    product *= degree ? degree : 1;
    if (product > 0x1p900) {
      bits += log2(product);
      product = 1;
    }
  }
  return bits + log2(product);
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

const bool *picks_live_transitions(Arena *arena, const Picks *picks) {
  if (picks->is_flat)
    return picks->live;
  const Machine *machine = picks->machine;
  bool *live = arena_fill(arena, machine->transition_count, sizeof *live, true);
  Arena scratch = {0};
  ARRAY(bool) reached = {0};
  for (size_t at = 0; at < picks->uncertain_pairs.count; at++) {
    uint32_t pair = picks->uncertain_pairs.items[at];
    memset(live + machine->first[pair], false, machine_degree(machine, pair));
    Selector selector = machine->selectors[pair];
    ARRAY_RESERVE(&scratch, &reached, selector.end - selector.first);
    mark_leaves(picks, selector, reached.items, live + machine->first[pair]);
  }
  arena_release(&scratch);
  return live;
}
