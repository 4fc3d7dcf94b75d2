#include "syntax/gaps.h"

#include <string.h>

enum { MOST_WORK = 2000000 }; // In readings copied. It takes a few milliseconds.

typedef struct {
  Arena *arena;
  Arena scratch;
  const Source *source;
  Gap *gaps;
  bool *sought; // For each case.
  size_t sought_count, work;
  Names visits;  // Each is spelled like `visit`.
  Indices visit; // The one at hand: for each doubt a rank or NONE, and then a state.
  uint32_t pair; // The one at hand.
} GapSearch;

static uint32_t case_of(const Source *source, uint32_t transition) {
  uint32_t alternative = source->map.alternative_of[transition];
  return alternative == NONE ? spec_initial_case(&source->spec)
                             : source->spec.alternatives.items[alternative].choice;
}

static void choose_sought(GapSearch *search) {
  const Specification *spec = &search->source->spec;
  for (uint32_t at = 0; at < search->source->named.model.machine.transition_count; at++) {
    uint32_t choice = case_of(search->source, at);
    const Case *found = &spec->cases.items[choice];
    if (found->lines.count || found->scope == NONE || search->sought[choice])
      continue;
    search->sought[choice] = spec_first_line_for(spec, found->scope, found->input) != NONE;
    search->sought_count += search->sought[choice];
  }
}

static void arrive(GapSearch *search, uint32_t transition) {
  Indices *visit = &search->visit;
  uint32_t choice = case_of(search->source, transition);
  if (search->sought[choice]) {
    search->sought[choice] = false;
    search->sought_count--;
    search->gaps[choice] =
        (Gap){search->pair, ARENA_COPY(search->arena, visit->items, visit->count)};
  }
  if (search->work > MOST_WORK)
    return;
  search->work += 20 + visit->count;
  visit->items[visit->count - 1] =
      search->source->named.model.machine.transitions[transition].target;
  names_add(&search->scratch, &search->visits, text_of_indices(visit));
}

// NOLINTNEXTLINE(misc-no-recursion): the evaluator has bounded the depth of selectors.
static void follow(GapSearch *search, uint32_t exit) {
  const Machine *machine = &search->source->named.model.machine;
  const ChoiceTable *choices = &machine->choices;
  if (exit >= EXIT_LEAF) {
    arrive(search, machine->first[search->pair] + exit - EXIT_LEAF);
    return;
  }
  Fork fork = choices->forks[exit];
  uint32_t untied = NONE;
  uint32_t *reading = fork.choice < choices->first_doubt
                          ? &untied
                          : &search->visit.items[fork.choice - choices->first_doubt];
  if (*reading != NONE) {
    follow(search, choices->exits[fork.first_exit + *reading]);
    return;
  }
  for (*reading = 0; *reading < choice_degree(choices, fork.choice); ++*reading)
    follow(search, choices->exits[fork.first_exit + *reading]);
  *reading = NONE;
}

static void follow_pairs(GapSearch *search, uint32_t first, uint32_t end) {
  const Machine *machine = &search->source->named.model.machine;
  for (search->pair = first; search->pair < end && search->sought_count; search->pair++)
    follow(search, machine->selectors[search->pair].first);
}

static void search_from_start(GapSearch *search) {
  const Machine *machine = &search->source->named.model.machine;
  Indices *visit = &search->visit;
  follow_pairs(search, machine_start_pair(machine), machine->pair_count);
  for (uint32_t at = 0; at < names_count(&search->visits) && search->work <= MOST_WORK; at++) {
    Text spelled = search->visits.texts.items[at];
    memcpy(visit->items, spelled.bytes, spelled.length);
    uint32_t first = machine_pair(machine, visit->items[visit->count - 1], 0);
    follow_pairs(search, first, first + machine->input_count);
  }
}

const Gap *gaps_find(Arena *arena, const Source *source) {
  size_t length = source->spec.doubts.count + 1;
  GapSearch search = {
      .arena = arena, .source = source, .gaps = ARENA_NEW(arena, Gap, source->spec.cases.count)};
  search.sought = ARENA_NEW(&search.scratch, bool, source->spec.cases.count);
  search.visit = (Indices){indices_unset(&search.scratch, length), length, length};
  choose_sought(&search);
  search_from_start(&search);
  if (search.work > MOST_WORK) {
    search.visit.items = indices_unset(&search.scratch, length);
    follow_pairs(&search, 0, machine_start_pair(&source->named.model.machine));
  }
  arena_release(&search.scratch);
  return search.gaps;
}
