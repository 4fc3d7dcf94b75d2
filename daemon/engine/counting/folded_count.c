#include "engine/counting/folded_count.h"

#include <math.h>

#include "base/key_map.h"
#include "engine/counting/count.h"
#include "engine/diagrams/ties.h"
#include "engine/twins/merging.h"

// A search that meets few namings is mostly a proof that there are no more, and gets longer.
enum { FEW_NAMINGS = 16, ALLOWANCES_FOR_FEW = 16 };

typedef struct {
  Budget *budget;
  uint64_t allowance, naming_count;
  uint32_t transition_count;
  mpz_t sum, size;
  // For each transition, or NULL: whether a naming has it, and the candidates that those stand for.
  bool *seen;
  double *mass;
  double total, scale; // All the mass, and log2 of the candidates that a mass of 1 stands for.
} Sum;

static void add_mass(Sum *sum, const Folding *folding) {
  enum { HEADROOM = 200 }; // In bits. It makes rescaling rare.
  const Machine *machine = folding->machine;
  long exponent = 0;
  double mantissa = mpz_get_d_2exp(&exponent, sum->size);
  if ((double)exponent > sum->scale) {
    double factor = exp2(sum->scale - (double)(exponent + HEADROOM));
    sum->total *= factor;
    for (uint32_t at = 0; at < machine->transition_count; at++)
      sum->mass[at] *= factor;
    sum->scale = (double)(exponent + HEADROOM);
  }
  double mass = mantissa * exp2((double)exponent - sum->scale);
  sum->total += mass;
  for (uint32_t pair = 0; pair < machine->pair_count; pair++) {
    uint32_t taken = folding->slots[pair].taken;
    TransitionRange range = taken == NONE ? folding_range(folding, pair) : (TransitionRange){0, 1};
    for (uint32_t at = range.first; at < range.end; at++) {
      uint32_t transition = taken == NONE ? folding->twins->sorted[at] : taken;
      sum->seen[transition] = true;
      sum->mass[transition] += mass / (range.end - range.first);
    }
  }
}

static void add_naming(void *context, const Folding *folding) {
  enum { STEPS_PER_PAIR = 20 };
  Sum *sum = context;
  const Machine *machine = folding->machine;
  uint64_t steps = (uint64_t)STEPS_PER_PAIR * machine->pair_count;
  mpz_set_ui(sum->size, 1);
  for (uint32_t state = 0; state < machine->state_count; state++) {
    Twin twin = folding->twins->states[state];
    if (twin.count > 1 && folding_is_entered(folding, state))
      mpz_mul_ui(sum->size, sum->size, twin.count - twin.rank);
  }
  for (uint32_t pair = 0; pair < machine->pair_count; pair++) {
    if (folding->slots[pair].taken != NONE)
      continue;
    TransitionRange range = folding_range(folding, pair);
    mpz_mul_ui(sum->size, sum->size, range.end - range.first);
    steps += range.end - range.first + mpz_size(sum->size);
  }
  mpz_add(sum->sum, sum->sum, sum->size);
  if (sum->mass)
    add_mass(sum, folding);
  budget_spend(sum->budget, steps);
  if (++sum->naming_count == FEW_NAMINGS)
    budget_narrow(sum->budget, sum->allowance);
}

static void forget_namings(void *context) {
  Sum *sum = context;
  mpz_set_ui(sum->sum, 0);
  sum->total = sum->scale = 0;
  for (uint32_t at = 0; sum->mass && at < sum->transition_count; at++) {
    sum->seen[at] = false;
    sum->mass[at] = 0;
  }
}

static Sum sum_start(Arena *arena, const Machine *machine, bool with_masses, Budget *budget) {
  Sum sum = {.budget = budget, .transition_count = machine->transition_count};
  mpz_inits(sum.sum, sum.size, NULL);
  if (with_masses) {
    sum.seen = ARENA_NEW(arena, bool, machine->transition_count);
    sum.mass = ARENA_NEW(arena, double, machine->transition_count);
  }
  return sum;
}

// Transitions that renaming turns into one another get the number of the first.
static uint32_t *number_renamings(Arena *arena, const Machine *machine, const Twin *twins) {
  KeyMap outputs = {.arena = arena};
  KeyMap targets = {.arena = arena};
  uint32_t *firsts = ARENA_NEW(arena, uint32_t, machine->transition_count);
  for (uint32_t at = 0; at < machine->transition_count; at++) {
    Transition move = machine->transitions[at];
    uint32_t source = move.pair / machine->input_count;
    uint32_t pair = move.pair;
    if (pair < machine_start_pair(machine))
      pair = machine_pair(machine, twins[source].eldest, pair % machine->input_count);
    uint32_t start = key_map_add(&outputs, key_of(pair, move.output), at);
    uint32_t target = move.target == source ? NONE : twins[move.target].eldest;
    firsts[at] = key_map_add(&targets, key_of(start, target), at);
  }
  return firsts;
}

static void share_out(Arena *arena, Sum *sum, const Folding *folding, CountKind kind,
                      Usage *usage) {
  const Machine *machine = folding->machine;
  const uint32_t *firsts = number_renamings(arena, machine, folding->twins->states);
  uint32_t *counts = ARENA_NEW(arena, uint32_t, machine->transition_count);
  for (uint32_t at = 0; at < machine->transition_count; at++) {
    counts[firsts[at]]++;
    sum->seen[firsts[at]] |= sum->seen[at];
    sum->mass[firsts[at]] += firsts[at] == at ? 0 : sum->mass[at];
  }
  for (uint32_t at = 0; at < machine->transition_count; at++) {
    if (machine_degree(machine, machine->transitions[at].pair) == 1)
      continue;
    double share = sum->mass[firsts[at]] / counts[firsts[at]] / sum->total;
    usage[own_pick(machine, at)] =
        sum->seen[firsts[at]] ? (Usage){STANDING_UNCERTAIN, kind, kind == COUNT_EXACT ? share : 1}
                              : (Usage){STANDING_RULED_OUT, COUNT_EXACT, 0};
  }
}

// A choice need not belong to a pair, such as that of a case which no state reaches.
static void multiply_idle_choices(Arena *arena, const Machine *machine, mpz_t number) {
  bool *owned = ARENA_NEW(arena, bool, machine->choices.count);
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    owned[own_choice(machine, pair)] |= machine_degree(machine, pair) > 1;
  for (uint32_t choice = 0; choice < machine->choices.count; choice++)
    if (!owned[choice] && choice_degree(&machine->choices, choice) > 1)
      mpz_mul_ui(number, number, choice_degree(&machine->choices, choice));
}

Count folded_count(Arena *arena, const Folding *folding, uint64_t allowance, Budget *budget,
                   Usage *usage) {
  Arena scratch = {0};
  Sum sum = sum_start(&scratch, folding->machine, usage != NULL, budget);
  sum.allowance = allowance;
  uint64_t limit = budget_narrow(budget, merging_share(budget));
  budget_narrow(budget, ALLOWANCES_FOR_FEW * allowance);
  bool listed = merging_list(folding, budget, (FoldingVisitor){add_naming, forget_namings, &sum});
  if (!listed) {
    forget_namings(&sum);
    add_naming(&sum, folding);
  }
  budget_restore(budget, limit);
  CountKind kind = listed ? COUNT_EXACT : COUNT_AT_MOST;
  if (usage)
    share_out(&scratch, &sum, folding, kind, usage);
  multiply_idle_choices(&scratch, folding->machine, sum.sum);
  Count count = count_of_number(arena, kind, sum.sum);
  mpz_clears(sum.sum, sum.size, NULL);
  arena_release(&scratch);
  return count;
}
