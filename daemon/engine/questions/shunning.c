#include "engine/questions/shunning.h"

// The pairs that the samples may take at the test's last step, in any setting.
static Indices last_pairs(Operation *operation, Samples *samples, Test test) {
  const Machine *machine = samples->machine;
  Indices pairs = {0};
  Indices next = {0};
  for (uint32_t pair = machine_start_pair(machine); pair < machine->pair_count; pair++)
    ARRAY_PUSH(&operation->scratch, &pairs, pair);
  for (size_t step = 0; step < test.length && budget_spend(&operation->budget, 20 * pairs.count);
       step++) {
    next.count = 0;
    for (const uint32_t *pair = pairs.items; pair < pairs.items + pairs.count; pair++)
      for (SampledMoves moves = samples_moves(samples, *pair); moves.first < moves.end;
           moves.first++)
        ARRAY_PUSH(&operation->scratch, &next,
                   machine_pair(machine, moves.first->target, test.inputs[step]));
    indices_sort(&next);
    Indices spare = pairs;
    pairs = next;
    next = spare;
  }
  return pairs;
}

const bool *pairs_to_shun(Operation *operation, Samples *samples) {
  const Machine *machine = samples->machine;
  const Fork *forks = machine->choices.forks;
  const Tests *skips = &operation->engine->model.skips;
  if (skips->count == 0)
    return NULL;
  bool *skipped = ARENA_NEW(&operation->scratch, bool, machine->choices.count);
  for (size_t index = 0; index < skips->count; index++) {
    Indices pairs = last_pairs(operation, samples, skips->items[index]);
    for (size_t at = 0; at < pairs.count; at++) {
      Selector selector = machine->selectors[pairs.items[at]];
      for (uint32_t fork = selector.first; fork < selector.end; fork++)
        skipped[forks[fork].choice] |= samples_dispute(samples, pairs.items[at]);
    }
  }
  bool *shunned = ARENA_NEW(&operation->scratch, bool, machine->pair_count);
  bool any = false;
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    for (uint32_t fork = machine->selectors[pair].first; fork < machine->selectors[pair].end;
         fork++)
      if (skipped[forks[fork].choice] && samples_dispute(samples, pair))
        any = shunned[pair] = true;
  return any ? shunned : NULL;
}
