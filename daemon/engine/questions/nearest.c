#include "engine/questions/nearest.h"

#include "engine/questions/openness.h"

typedef struct {
  uint32_t state;
  uint32_t pair, before; // What leads here, and from which visit. NONE at a start.
} Visit;

// A breadth-first walk along the pairs that are not open.
typedef struct {
  Operation *operation;
  Samples *samples;
  const bool *shunned;
  Indices *ways;
  bool *seen; // For each state.
  ARRAY(Visit) visits;
  uint32_t wanted; // How many more disputed pairs.
} NearestSearch;

static void note_disputed_pairs(NearestSearch *search, Visit visit) {
  const Machine *machine = search->samples->machine;
  uint32_t first = machine_pair(machine, visit.state, 0);
  uint32_t wanted = search->wanted;
  for (uint32_t pair = first; pair < first + machine->input_count && search->wanted; pair++) {
    if (any_pair_is_open(search->operation->engine, pair, 1) &&
        !(search->shunned && search->shunned[pair]) && samples_dispute(search->samples, pair)) {
      ARRAY_PUSH(&search->operation->scratch, search->ways, pair);
      search->wanted--;
    }
  }
  for (; search->wanted < wanted && visit.before != NONE;
       visit = search->visits.items[visit.before])
    ARRAY_PUSH(&search->operation->scratch, search->ways, visit.pair);
}

static inline void arrive(NearestSearch *search, Visit visit) {
  search->seen[visit.state] = true;
  ARRAY_PUSH(&search->operation->scratch, &search->visits, visit);
  if (state_has_open_pair(search->operation->engine, visit.state))
    note_disputed_pairs(search, visit);
}

static bool leave(NearestSearch *search, uint32_t before) {
  const Engine *engine = search->operation->engine;
  const Machine *machine = search->samples->machine;
  uint32_t first = machine_pair(machine, search->visits.items[before].state, 0);
  for (uint32_t pair = first, end = first + machine->input_count; pair < end && search->wanted;
       pair++) {
    uint32_t target = first_live_target(engine, pair);
    if (!search->seen[target] && !any_pair_is_open(engine, pair, 1))
      arrive(search, (Visit){target, pair, before});
  }
  return budget_spend(&search->operation->budget, 2 * (uint64_t)machine->input_count);
}

void add_ways_to_nearest(Operation *operation, Samples *samples, const bool *shunned,
                         const Indices *starts, uint32_t pair_count, Indices *ways) {
  uint32_t state_count = samples->machine->state_count;
  NearestSearch search = {operation,
                          samples,
                          shunned,
                          ways,
                          .seen = ARENA_NEW(&operation->scratch, bool, state_count),
                          .wanted = pair_count};
  for (size_t at = 0; at < starts->count; at++)
    if (!search.seen[starts->items[at]])
      arrive(&search, (Visit){starts->items[at], NONE, NONE});
  for (uint32_t at = 0; at < search.visits.count; at++)
    if (search.wanted == 0 || search.visits.count == state_count || !leave(&search, at))
      break;
}
