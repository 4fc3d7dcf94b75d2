// A beam search down the splitting tree of the rivals: each input parts those that respond like the
// subject from the rest. Only the subject's branch is built, and afresh each time, since what a
// sequence costs depends on the tests so far.
#include "model/splitting.h"

#include "model/trail.h"

enum { STEP_PRICE = 16, PATIENCE = 6, STEPS_PER_WALKER = 3, STEPS_PER_PROBE = 8 };

// Where some inputs lead from a class.
typedef struct {
  uint32_t class; // NONE once they have left what is tested.
  uint32_t state;
  uint32_t cost; // Of having a test end here.
} Walker;

// A sequence that is being tried.
typedef struct {
  uint32_t test; // In the trail.
  Walker subject;
  Walker *alike; // The rivals that have responded like the subject, and can still differ.
  uint32_t alike_count;
  uint32_t lost;    // Those that no longer can.
  uint64_t paid;    // Steps added after the others.
  uint64_t promise; // The estimated price of going on to the end.
} Probe;

typedef struct {
  Arena scratch;
  Convergence *known;
  const Distances *distances;
  SplitTuning tuning;
  Trail trail;
  Probe start;
  uint32_t best; // In the trail.
  uint64_t best_price;
} SplitSearch;

static uint32_t owed(Walker walker) {
  return walker.class == NONE ? walker.cost : 0;
}

static Walker walk(const Convergence *known, Walker from, uint32_t input, uint32_t target) {
  uint32_t class = from.class == NONE ? NONE : class_after(known, from.class, input);
  return (Walker){class, target,
                  class == NONE ? from.cost + 1 : class_cost_after(known, class, from.cost)};
}

static uint32_t halvings(uint32_t count) {
  uint32_t bits = 0;
  for (; count > 0; count /= 2)
    bits++;
  return bits;
}

static uint64_t price_so_far(const SplitSearch *search, const Probe *probe) {
  return (uint64_t)STEP_PRICE * owed(probe->subject) + search->tuning.rival_step * probe->paid;
}

// An estimate for rivals that need another sequence, which mostly means another test.
static uint64_t price_of_leaving(const SplitSearch *search, uint32_t count) {
  if (count == 0)
    return 0;
  const Convergence *known = search->known;
  uint64_t restart = 2 + known->tree.nodes.items[known->access[search->start.subject.state]].depth;
  return STEP_PRICE * (restart + halvings(count)) + (uint64_t)search->tuning.rival_left * count;
}

// The probe after one more input, which must be possible. `alike` receives its rivals.
static Probe probe_step(SplitSearch *search, const Probe *from, uint32_t input, Walker *alike) {
  const Convergence *known = search->known;
  Transition own = possible_step(known->machine, from->subject.state, input);
  Probe probe = {.subject = walk(known, from->subject, input, own.target),
                 .alike = alike,
                 .lost = from->lost,
                 .paid = from->paid};
  uint64_t pending = 0;
  uint32_t farthest = 0;
  for (uint32_t at = 0; at < from->alike_count; at++) {
    Transition taken = possible_step(known->machine, from->alike[at].state, input);
    if (taken.target == NONE) {
      probe.lost++;
      continue;
    }
    Walker rival = walk(known, from->alike[at], input, taken.target);
    uint32_t distance = distance_between(search->distances, own.target, taken.target);
    if (taken.output != own.output) {
      probe.paid += owed(rival);
    } else if (distance == 0) {
      probe.lost++;
    } else {
      alike[probe.alike_count++] = rival;
      pending += owed(rival);
      farthest = distance > farthest ? distance : farthest;
    }
  }
  probe.promise = price_so_far(search, &probe) + search->tuning.rival_step * pending +
                  (uint64_t)STEP_PRICE * (farthest + halvings(probe.alike_count)) / 2 +
                  (uint64_t)search->tuning.rival_left * probe.alike_count / 2 +
                  price_of_leaving(search, probe.lost);
  budget_spend(known->budget, STEPS_PER_PROBE + (uint64_t)STEPS_PER_WALKER * from->alike_count);
  return probe;
}

// Keeps the probe's sequence if it tells some rival apart, and is the cheapest yet.
static bool consider(SplitSearch *search, const Probe *probe, uint32_t before, uint32_t input) {
  uint32_t left = probe->alike_count + probe->lost;
  uint64_t price = price_so_far(search, probe) + price_of_leaving(search, left);
  if (left == search->start.alike_count || price >= search->best_price)
    return false;
  search->best = trail_extend(&search->scratch, &search->trail, before, input);
  search->best_price = price;
  return true;
}

// The beam may miss every separating sequence, so the search starts with a sure one.
static void try_separator(SplitSearch *search, Walker *room) {
  Probe probe = search->start;
  Test test = distances_separator(&search->scratch, search->distances, probe.subject.state,
                                  probe.alike[0].state);
  for (size_t at = 0; at < test.length; at++) {
    uint32_t before = probe.test;
    probe = probe_step(search, &probe, test.inputs[at], room);
    probe.test = trail_extend(&search->scratch, &search->trail, before, test.inputs[at]);
    consider(search, &probe, before, test.inputs[at]);
  }
}

// The most promising probes of one length, best first. Each place, and one more, has its own room
// for rivals.
typedef struct {
  Probe *probes;
  uint32_t count;
} Beam;

static Beam beam_start(SplitSearch *search) {
  Beam beam = {ARENA_NEW(&search->scratch, Probe, search->tuning.width + 1), 0};
  for (uint32_t at = 0; at <= search->tuning.width; at++)
    beam.probes[at].alike = ARENA_NEW(&search->scratch, Walker, search->start.alike_count);
  return beam;
}

// Offers the beam each way to go on from the probe. True if one is the cheapest sequence yet.
static bool follow_up(SplitSearch *search, const Probe *from, Beam *beam) {
  const Machine *machine = search->known->machine;
  bool improved = false;
  for (uint32_t input = 0; input < machine->input_count; input++) {
    if (possible_step(machine, from->subject.state, input).target == NONE)
      continue;
    uint32_t place = beam->count;
    Probe probe = probe_step(search, from, input, beam->probes[place].alike);
    improved |= consider(search, &probe, from->test, input);
    if (probe.alike_count == 0 ||
        price_so_far(search, &probe) + price_of_leaving(search, probe.lost) >= search->best_price)
      continue;
    for (; place > 0 && beam->probes[place - 1].promise > probe.promise; place--)
      beam->probes[place] = beam->probes[place - 1];
    if (place < search->tuning.width)
      probe.test = trail_extend(&search->scratch, &search->trail, from->test, input);
    beam->probes[place] = probe;
    beam->count += beam->count < search->tuning.width;
  }
  return improved;
}

static Walker walker_at(Convergence *known, uint32_t class) {
  return (Walker){class, class_state(known, class), class_cost(known, class)};
}

static Test choose_sequence(SplitSearch *search, uint32_t class, const Indices *rivals) {
  search->start = (Probe){.test = trail_start(&search->scratch, &search->trail, 0),
                          .subject = walker_at(search->known, class),
                          .alike = ARENA_NEW(&search->scratch, Walker, rivals->count),
                          .alike_count = (uint32_t)rivals->count};
  for (size_t at = 0; at < rivals->count; at++)
    search->start.alike[at] = walker_at(search->known, rivals->items[at]);
  Beam beam = beam_start(search);
  Beam spare = beam_start(search);
  try_separator(search, spare.probes[0].alike);
  follow_up(search, &search->start, &beam);
  for (uint32_t idle = 0;
       idle < PATIENCE && beam.count > 0 && budget_holds(search->known->budget);) {
    Beam longer = {spare.probes, 0};
    idle++;
    for (uint32_t at = 0; at < beam.count; at++)
      if (follow_up(search, &beam.probes[at], &longer))
        idle = 0;
    spare = beam;
    beam = longer;
  }
  return trail_test(&search->scratch, &search->trail, search->best);
}

// How many of the steps it takes to tell the two states apart, or 0 if they do not.
static size_t steps_to_differ(const Machine *machine, uint32_t state, uint32_t rival, Test test) {
  for (size_t at = 0; at < test.length; at++) {
    Transition own = possible_step(machine, state, test.inputs[at]);
    Transition taken = possible_step(machine, rival, test.inputs[at]);
    if (taken.target == NONE)
      return 0;
    if (taken.output != own.output)
      return at + 1;
    state = own.target;
    rival = taken.target;
  }
  return 0;
}

void split_from_rivals(Convergence *known, const Distances *distances, SplitTuning tuning,
                       uint32_t class, Indices *rivals) {
  convergence_drop_separated(known, class, rivals);
  while (rivals->count > 0 && budget_holds(known->budget)) {
    SplitSearch search = {
        .known = known, .distances = distances, .tuning = tuning, .best_price = UINT64_MAX};
    Test test = choose_sequence(&search, class, rivals);
    convergence_extend(known, class, test);
    for (size_t at = 0; at < rivals->count; at++) {
      size_t length = steps_to_differ(known->machine, class_state(known, class),
                                      class_state(known, rivals->items[at]), test);
      convergence_extend(known, rivals->items[at], test_prefix(test, length));
    }
    arena_release(&search.scratch);
    convergence_drop_separated(known, class, rivals);
  }
}
