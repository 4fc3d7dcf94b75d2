#include "model/machine.h"

int transitions_by_output_and_target(const void *left, const void *right) {
  const Transition *a = left;
  const Transition *b = right;
  if (a->output != b->output)
    return a->output < b->output ? -1 : 1;
  return (a->target > b->target) - (a->target < b->target);
}

void machine_draft_add(MachineDraft *draft, uint32_t source, uint32_t input, uint32_t output,
                       uint32_t target) {
  ARRAY_PUSH(draft->arena, &draft->added,
             (Transition){source * draft->input_count + input, output, target});
}

void machine_draft_add_initial(MachineDraft *draft, uint32_t state) {
  machine_draft_add(draft, draft->state_count, 0, 0, state);
}

static Transition implied_transition(const Machine *machine, uint32_t pair, uint32_t silent) {
  if (pair == machine_start_pair(machine))
    return (Transition){pair, 0, 0};
  return (Transition){pair, silent, pair / machine->input_count};
}

void machine_choose_freely(Arena *arena, Machine *machine) {
  uint32_t *choice_of = ARENA_NEW(arena, uint32_t, machine->transition_count);
  for (uint32_t at = 0; at < machine->transition_count; at++)
    choice_of[at] = machine->transitions[at].pair;
  machine->choices = (ChoiceTable){.count = machine->pair_count,
                                   .pick_count = machine->transition_count,
                                   .first_doubt = machine->pair_count,
                                   .first_pick = machine->first,
                                   .choice_of = choice_of};
  Selector *selectors = ARENA_NEW(arena, Selector, machine->pair_count);
  SelectorBuilder builder = {.arena = arena, .choices = &machine->choices};
  ARRAY_RESERVE(arena, &builder.forks, machine->pair_count);
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    selectors[pair] = selectors_by_rank(&builder, pair);
  selectors_close(&builder);
  machine->selectors = selectors;
  machine->setting_count = 1;
  machine->consults = NULL;
  machine->never = NONE;
}

Machine machine_build(Arena *arena, const MachineDraft *draft, uint32_t silent, uint32_t *numbers) {
  Machine machine = {.state_count = draft->state_count,
                     .input_count = draft->input_count,
                     .pair_count = draft->state_count * draft->input_count + 1};
  // A counting sort: first[pair] is set to the end of the pair's range, and filled downwards.
  uint32_t *first = ARENA_NEW(arena, uint32_t, (size_t)machine.pair_count + 1);
  for (size_t at = 0; at < draft->added.count; at++)
    first[draft->added.items[at].pair]++;
  size_t implied = 0;
  for (uint32_t pair = 0; pair < machine.pair_count; pair++)
    implied += first[pair] == 0;
  Transition *transitions = ARENA_NEW(arena, Transition, draft->added.count + implied);
  for (uint32_t pair = 0; pair < machine.pair_count; pair++) {
    uint32_t degree = first[pair];
    first[pair] = machine.transition_count += degree;
    if (degree == 0)
      transitions[machine.transition_count++] = implied_transition(&machine, pair, silent);
  }
  first[machine.pair_count] = machine.transition_count;
  for (size_t at = draft->added.count; at--;) {
    uint32_t number = --first[draft->added.items[at].pair];
    transitions[number] = draft->added.items[at];
    if (numbers)
      numbers[at] = number;
  }
  machine.first = first;
  machine.transitions = transitions;
  machine_choose_freely(arena, &machine);
  return machine;
}

static void enter_targets(Access *access, const Machine *machine, const bool *usable,
                          uint32_t first_pair, uint32_t pair_count) {
  uint32_t end = machine->first[first_pair + pair_count];
  for (uint32_t transition = machine->first[first_pair]; transition < end; transition++) {
    uint32_t target = machine->transitions[transition].target;
    if ((!usable || usable[transition]) && access->by[target] == NONE) {
      access->by[target] = transition;
      access->order.items[access->order.count++] = target;
    }
  }
}

Access machine_access(Arena *arena, const Machine *machine, const bool *usable) {
  Access access = {.by = indices_unset(arena, machine->state_count)};
  ARRAY_RESERVE(arena, &access.order, machine->state_count);
  enter_targets(&access, machine, usable, machine_start_pair(machine), machine->setting_count);
  for (size_t at = 0; at < access.order.count; at++)
    enter_targets(&access, machine, usable, machine_pair(machine, access.order.items[at], 0),
                  machine->input_count);
  return access;
}

Indices machine_way(Arena *arena, const Machine *machine, const Access *access, uint32_t state) {
  Indices way = {0};
  for (uint32_t at = access->by[state]; at != NONE;) {
    ARRAY_PUSH(arena, &way, at);
    uint32_t pair = machine->transitions[at].pair;
    at = pair >= machine_start_pair(machine) ? NONE : access->by[pair / machine->input_count];
  }
  for (size_t at = 0; at < way.count / 2; at++) {
    uint32_t late = way.items[at];
    way.items[at] = way.items[way.count - 1 - at];
    way.items[way.count - 1 - at] = late;
  }
  return way;
}
