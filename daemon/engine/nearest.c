#include "engine/nearest.h"

#include "engine/openness.h"

enum { NEAREST_PAIRS = 12 };

typedef struct {
  uint32_t state;
  uint32_t pair, before; // What leads here, and from which visit. NONE at a start.
} Visit;

// A breadth-first walk along the pairs that are not open.
typedef struct {
  Call *call;
  Samples *samples;
  const bool *shunned;
  Indices *ways;
  bool *seen; // For each state.
  ARRAY(Visit) visits;
  uint32_t wanted; // How many more disputed pairs.
} Walk;

static void note_disputed_pairs(Walk *walk, Visit visit) {
  const Machine *machine = walk->samples->machine;
  uint32_t first = machine_pair(machine, visit.state, 0);
  uint32_t wanted = walk->wanted;
  for (uint32_t pair = first; pair < first + machine->input_count && walk->wanted; pair++) {
    if (any_pair_is_open(walk->call->engine, pair, 1) && !(walk->shunned && walk->shunned[pair]) &&
        samples_dispute(walk->samples, pair)) {
      ARRAY_PUSH(&walk->call->scratch, walk->ways, pair);
      walk->wanted--;
    }
  }
  for (; walk->wanted < wanted && visit.before != NONE; visit = walk->visits.items[visit.before])
    ARRAY_PUSH(&walk->call->scratch, walk->ways, visit.pair);
}

static inline void arrive(Walk *walk, Visit visit) {
  walk->seen[visit.state] = true;
  ARRAY_PUSH(&walk->call->scratch, &walk->visits, visit);
  if (state_has_open_pair(walk->call->engine, visit.state))
    note_disputed_pairs(walk, visit);
}

static bool leave(Walk *walk, uint32_t before) {
  const Engine *engine = walk->call->engine;
  const Machine *machine = walk->samples->machine;
  uint32_t first = machine_pair(machine, walk->visits.items[before].state, 0);
  for (uint32_t pair = first, end = first + machine->input_count; pair < end && walk->wanted;
       pair++) {
    uint32_t target = first_live_target(engine, pair);
    if (!walk->seen[target] && !any_pair_is_open(engine, pair, 1))
      arrive(walk, (Visit){target, pair, before});
  }
  return budget_spend(&walk->call->budget, 2 * (uint64_t)machine->input_count);
}

void add_ways_to_nearest(Call *call, Samples *samples, const bool *shunned, const Indices *starts,
                         Indices *ways) {
  uint32_t state_count = samples->machine->state_count;
  Walk walk = {call,
               samples,
               shunned,
               ways,
               .seen = ARENA_NEW(&call->scratch, bool, state_count),
               .wanted = NEAREST_PAIRS};
  for (size_t at = 0; at < starts->count; at++)
    if (!walk.seen[starts->items[at]])
      arrive(&walk, (Visit){starts->items[at], NONE, NONE});
  for (uint32_t at = 0; at < walk.visits.count; at++)
    if (walk.wanted == 0 || walk.visits.count == state_count || !leave(&walk, at))
      break;
}
