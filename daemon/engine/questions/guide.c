#include "engine/questions/guide.h"

#include "engine/questions/nearest.h"
#include "engine/questions/openness.h"

enum {
  WIDE_SIGHT = 3,   // The greatest distance that is measured.
  NARROW_SIGHT = 0, // Looking further takes most of the search, and saves no steps.
  MOST_INPUTS = 40, // For samples that are apart.
  MOST_LEADS = 32,  // Among those. The others are there to tell the samples' states apart.
  FEW_LEADS = 4,    // With fewer in doubt, inputs that lead to a doubt are added.
};

Guide guide_start(Operation *operation, Samples *samples, const bool *shunned,
                  uint32_t nearest_pairs) {
  Arena *arena = &operation->scratch;
  const Machine *machine = samples->machine;
  Guide guide = {.operation = operation,
                 .samples = samples,
                 .shunned = shunned,
                 .nearest_pairs = nearest_pairs,
                 .distances = ARENA_NEW(arena, Distance, machine->state_count),
                 .lead_places = {.arena = arena}};
  for (uint32_t input = 0; input < machine->input_count; input++)
    ARRAY_PUSH(arena, &guide.every_input, input);
  return guide;
}

bool guide_picks_inputs(const Guide *guide) {
  return guide_is_narrow(guide) && guide->samples->machine->input_count > MOST_INPUTS;
}

// A narrow guide sees more states than the search goes to, and draws no samples for them.
static bool has_doubt(Guide *guide, uint32_t state) {
  const Machine *machine = guide->samples->machine;
  if (guide_is_narrow(guide))
    return state_has_open_pair(guide->operation->engine, state);
  for (uint32_t input = 0; input < machine->input_count; input++)
    if (samples_dispute(guide->samples, machine_pair(machine, state, input)))
      return true;
  return false;
}

static bool is_within(Guide *guide, uint32_t state, uint32_t steps);

// NOLINTNEXTLINE(misc-no-recursion): only as deep as the sight.
static bool leads_within(Guide *guide, uint32_t state, uint32_t steps) {
  const Machine *machine = guide->samples->machine;
  for (uint32_t input = 0; input < machine->input_count; input++)
    if (is_within(guide,
                  first_live_target(guide->operation->engine, machine_pair(machine, state, input)),
                  steps))
      return true;
  return false;
}

// NOLINTNEXTLINE(misc-no-recursion): only as deep as the sight.
static bool is_within(Guide *guide, uint32_t state, uint32_t steps) {
  Distance *distance = &guide->distances[state];
  while (!distance->settled && distance->at_least <= steps) {
    uint32_t tried = distance->at_least;
    if (tried == 0 ? has_doubt(guide, state) : leads_within(guide, state, tried - 1))
      distance->settled = true;
    else
      distance->at_least++;
  }
  return distance->at_least <= steps;
}

void guide_settle_distance(Guide *guide, uint32_t state) {
  is_within(guide, state, guide_is_narrow(guide) ? NARROW_SIGHT : WIDE_SIGHT);
  guide->distances[state].settled = true;
}

void guide_add_starts(Guide *guide, const Indices *states) {
  if (!guide_is_narrow(guide))
    return;
  add_ways_to_nearest(guide->operation, guide->samples, guide->shunned, states,
                      guide->nearest_pairs, &guide->ways);
  indices_sort(&guide->ways);
}

Indices guide_inputs_together(Guide *guide, uint32_t state) {
  if (!guide_is_narrow(guide))
    return guide->every_input;
  const Machine *machine = guide->samples->machine;
  uint32_t first = machine_pair(machine, state, 0);
  size_t at = 0;
  for (size_t end = guide->ways.count; at < end;) {
    size_t middle = at + (end - at) / 2;
    if (guide->ways.items[middle] < first)
      at = middle + 1;
    else
      end = middle;
  }
  guide->offered.count = 0;
  for (; at < guide->ways.count && guide->ways.items[at] < first + machine->input_count; at++)
    ARRAY_PUSH(&guide->operation->scratch, &guide->offered, guide->ways.items[at] - first);
  return guide->offered;
}

static Indices find_leads(Guide *guide, uint32_t state) {
  Arena *arena = &guide->operation->scratch;
  const Machine *machine = guide->samples->machine;
  uint32_t first = machine_pair(machine, state, 0);
  Indices leads = {0};
  if (is_within(guide, state, 0))
    for (uint32_t input = 0; input < machine->input_count && leads.count < MOST_LEADS; input++)
      if (any_pair_is_open(guide->operation->engine, first + input, 1))
        ARRAY_PUSH(arena, &leads, input);
  for (uint32_t input = 0; input < machine->input_count && leads.count < FEW_LEADS; input++)
    if (is_within(guide, first_live_target(guide->operation->engine, first + input), 0))
      ARRAY_PUSH(arena, &leads, input);
  budget_spend(&guide->operation->budget, machine->input_count);
  return leads;
}

static Indices leads_of(Guide *guide, uint32_t state) {
  uint32_t place = key_map_add(&guide->lead_places, state, (uint32_t)guide->leads.count);
  if (place == guide->leads.count) {
    Indices leads = find_leads(guide, state);
    ARRAY_PUSH(&guide->operation->scratch, &guide->leads, leads);
  }
  return guide->leads.items[place];
}

static void offer(Guide *guide, uint32_t input) {
  for (size_t at = 0; at < guide->offered.count; at++)
    if (guide->offered.items[at] == input)
      return;
  ARRAY_PUSH(&guide->operation->scratch, &guide->offered, input);
}

Indices guide_inputs_apart(Guide *guide, const Indices *states) {
  if (!guide_picks_inputs(guide))
    return guide->every_input;
  guide->offered.count = 0;
  for (size_t at = 0; at < states->count && guide->offered.count < MOST_LEADS; at++) {
    Indices leads = leads_of(guide, states->items[at]);
    size_t share = (MOST_LEADS - guide->offered.count - 1) / (states->count - at) + 1;
    for (size_t lead = 0; lead < leads.count && lead < share; lead++)
      offer(guide, leads.items[lead]);
  }
  uint32_t input_count = guide->samples->machine->input_count;
  for (uint32_t input = random_below(&guide->operation->random, input_count);
       guide->offered.count < MOST_INPUTS; input++)
    offer(guide, input % input_count);
  return guide->offered;
}
