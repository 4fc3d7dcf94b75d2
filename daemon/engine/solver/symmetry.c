#include "engine/solver/symmetry.h"

#include "engine/diagrams/ties.h"

enum { STEPS_PER_TRANSITION = 40 };

bool twins_entered_by(const Twins *twins, const Picks *picks, const Indices *choices) {
  const Machine *machine = picks->machine;
  Arena scratch = {0};
  bool *listed = ARENA_NEW(&scratch, bool, machine->choices.count);
  for (size_t at = 0; at < choices->count; at++)
    listed[choices->items[at]] = true;
  bool entered = false;
  for (uint32_t at = 0; at < machine->transition_count && !entered; at++) {
    Transition move = machine->transitions[at];
    entered = twins->states[move.target].elder != NONE && machine_degree(machine, move.pair) > 1 &&
              listed[own_choice(machine, move.pair)] && picks->live[own_pick(machine, at)];
  }
  arena_release(&scratch);
  return entered;
}

// The pairs are read in order, the start pairs first. A twin is met when a pair leads to it, or
// else when its own pairs come up. Any candidate can be renamed so that twins are met eldest first.
typedef struct {
  Encoder *encoder;
  const Twins *twins;
  int32_t *entered; // For each state, true only if a pair read so far leads to it. 0 is false.
} Reading;

// The own pairs of the states before `unread` have come up.
static void read_pair(Reading *reading, uint32_t pair, uint32_t unread) {
  Encoder *encoder = reading->encoder;
  const Machine *machine = encoder->picks->machine;
  encode_choice(encoder, own_choice(machine, pair));
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
    uint32_t elder = reading->twins->states[machine->transitions[at].target].elder;
    int32_t taken =
        elder != NONE && elder >= unread ? encoder->variable_of[own_pick(machine, at)] : 0;
    if (taken)
      encoder_add_clause(encoder, -taken, reading->entered[elder], 0);
  }
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
    uint32_t target = machine->transitions[at].target;
    Twin twin = reading->twins->states[target];
    bool matters = twin.rank + 1 < twin.count && target >= unread;
    int32_t taken = matters ? encoder->variable_of[own_pick(machine, at)] : 0;
    if (taken) {
      int32_t entered = encoder_new_variable(encoder);
      encoder_add_clause(encoder, -entered, reading->entered[target], taken);
      reading->entered[target] = entered;
    }
  }
}

bool encode_twins_in_order(Encoder *encoder, const Twins *twins, Budget *budget) {
  if (!twins)
    return budget_holds(budget);
  const Machine *machine = encoder->picks->machine;
  Reading reading = {encoder, twins, ARENA_NEW(encoder->arena, int32_t, machine->state_count)};
  for (uint32_t pair = machine_start_pair(machine); pair < machine->pair_count; pair++)
    read_pair(&reading, pair, 0);
  for (uint32_t pair = 0; pair < machine_start_pair(machine); pair++) {
    read_pair(&reading, pair, pair / machine->input_count + 1);
    if (!budget_spend(budget, (uint64_t)STEPS_PER_TRANSITION * machine_degree(machine, pair)))
      return false;
  }
  return true;
}
