#include "engine/diagrams/ties.h"

bool selects_by_rank(const Machine *machine, uint32_t pair) {
  const ChoiceTable *choices = &machine->choices;
  Selector selector = machine->selectors[pair];
  Fork fork = choices->forks[selector.first];
  uint32_t degree = choice_degree(choices, fork.choice);
  bool by_rank = selector.end == selector.first + 1 && degree == machine_degree(machine, pair);
  for (uint32_t rank = 0; by_rank && rank < degree; rank++)
    by_rank = choices->exits[fork.first_exit + rank] == EXIT_LEAF + rank;
  return by_rank;
}

bool *tied_pairs(Arena *arena, const Machine *machine) {
  const ChoiceTable *choices = &machine->choices;
  uint64_t *askers = ARENA_NEW(arena, uint64_t, choices->count);
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    for (uint32_t at = machine->selectors[pair].first; at < machine->selectors[pair].end; at++)
      askers[choices->forks[at].choice] += machine_degree(machine, pair) > 1;
  bool *tied = ARENA_NEW(arena, bool, machine->pair_count);
  for (uint32_t pair = 0; pair < machine->pair_count; pair++) {
    uint32_t choice = choices->forks[machine->selectors[pair].first].choice;
    tied[pair] =
        machine_degree(machine, pair) > 1 &&
        (choice >= choices->first_doubt || askers[choice] > 1 || !selects_by_rank(machine, pair));
  }
  return tied;
}

bool has_tied_pair(const Machine *machine) {
  Arena scratch = {0};
  const bool *tied = tied_pairs(&scratch, machine);
  bool any = false;
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    any |= tied[pair];
  arena_release(&scratch);
  return any;
}
