#include "model/match.h"

#include "base/key_map.h"
#include "base/random.h"

enum {
  ALTERNATIVES_MOST = 8, // Of each pair. More would say little about a state, and cost much.
  WALKS = 16,
  WALK_STEPS = 4,
  VOTE_SCORE = 4,
  SCORE_MOST = 255,
};

// A state and a place that the same test leads to.
typedef struct {
  uint32_t state, place, score;
} MatchProposal;

typedef struct {
  Arena *arena;
  const Machine *machine, *host;
  uint32_t *places;
  bool *taken;
  KeyMap known; // From a state and a place to their proposal.
  ARRAY(MatchProposal) proposals;
  Indices by_score[SCORE_MOST + 1];
  uint32_t top; // No proposal waits with a higher score.
} Matcher;

static uint32_t alternatives_end(const Machine *machine, uint32_t pair) {
  uint32_t degree = machine_degree(machine, pair);
  return machine->first[pair] + (degree < ALTERNATIVES_MOST ? degree : ALTERNATIVES_MOST);
}

// Moves both on by the input, if they can give the same output.
static bool step_alike(const Matcher *matcher, uint32_t *state, uint32_t *place, uint32_t input) {
  const Machine *machine = matcher->machine;
  const Machine *host = matcher->host;
  uint32_t pair = machine_pair(machine, *state, input);
  uint32_t host_pair = machine_pair(host, *place, input);
  for (uint32_t own = machine->first[pair]; own < alternatives_end(machine, pair); own++)
    for (uint32_t other = host->first[host_pair]; other < alternatives_end(host, host_pair);
         other++)
      if (machine->transitions[own].output == host->transitions[other].output) {
        *state = machine->transitions[own].target;
        *place = host->transitions[other].target;
        return true;
      }
  return false;
}

// For how many steps the two respond alike, over a fixed set of short tests.
static uint32_t likeness(const Matcher *matcher, MatchProposal proposal) {
  uint32_t inputs = matcher->machine->input_count;
  uint32_t steps = 0;
  for (uint32_t walk = 0; walk < WALKS; walk++) {
    Random random = {walk};
    MatchProposal at = proposal;
    uint32_t input = walk * inputs / WALKS;
    for (uint32_t step = 0; step < WALK_STEPS && step_alike(matcher, &at.state, &at.place, input);
         step++) {
      steps++;
      input = random_below(&random, inputs);
    }
  }
  return steps;
}

static void propose(Matcher *matcher, uint32_t state, uint32_t place, uint32_t gain) {
  if (matcher->places[state] != NONE || matcher->taken[place])
    return;
  uint32_t number =
      key_map_add(&matcher->known, key_of(state, place), (uint32_t)matcher->proposals.count);
  if (number == matcher->proposals.count) {
    MatchProposal fresh = {state, place, 0};
    fresh.score = likeness(matcher, fresh);
    ARRAY_PUSH(matcher->arena, &matcher->proposals, fresh);
  }
  uint32_t *score = &matcher->proposals.items[number].score;
  *score = *score + gain < SCORE_MOST ? *score + gain : SCORE_MOST;
  ARRAY_PUSH(matcher->arena, &matcher->by_score[*score], number);
  if (*score > matcher->top)
    matcher->top = *score;
}

// A vote counts for less if the outputs differ, or if it is one guess among several.
static void propose_targets(Matcher *matcher, uint32_t pair, uint32_t host_pair) {
  const Machine *machine = matcher->machine;
  const Machine *host = matcher->host;
  bool certain = machine_degree(machine, pair) == 1 && machine_degree(host, host_pair) == 1;
  for (uint32_t own = machine->first[pair]; own < alternatives_end(machine, pair); own++)
    for (uint32_t other = host->first[host_pair]; other < alternatives_end(host, host_pair);
         other++) {
      bool agree = machine->transitions[own].output == host->transitions[other].output;
      propose(matcher, machine->transitions[own].target, host->transitions[other].target,
              agree ? VOTE_SCORE * (certain ? 2U : 1U) : 0);
    }
}

static void settle(Matcher *matcher, uint32_t state, uint32_t place) {
  matcher->places[state] = place;
  matcher->taken[place] = true;
  for (uint32_t input = 0; input < matcher->machine->input_count; input++)
    propose_targets(matcher, machine_pair(matcher->machine, state, input),
                    machine_pair(matcher->host, place, input));
}

// The surest first, so that a faulty transition is outvoted before it can mislead.
static void settle_proposals(Matcher *matcher) {
  while (matcher->top > 0 || matcher->by_score[0].count > 0) {
    Indices *waiting = &matcher->by_score[matcher->top];
    if (waiting->count == 0) {
      matcher->top--;
      continue;
    }
    MatchProposal best = matcher->proposals.items[waiting->items[--waiting->count]];
    if (matcher->places[best.state] == NONE && !matcher->taken[best.place])
      settle(matcher, best.state, best.place);
  }
}

uint32_t *machine_match(Arena *arena, const Machine *machine, const Machine *host) {
  Arena scratch = {0};
  Matcher matcher = {.arena = &scratch,
                     .machine = machine,
                     .host = host,
                     .places = indices_unset(arena, machine->state_count),
                     .taken = ARENA_NEW(&scratch, bool, host->state_count),
                     .known = {.arena = &scratch}};
  propose_targets(&matcher, machine_start_pair(machine), machine_start_pair(host));
  settle_proposals(&matcher);
  for (uint32_t state = 0, place = 0; state < machine->state_count; state++) {
    if (matcher.places[state] != NONE)
      continue;
    while (matcher.taken[place])
      place++;
    matcher.places[state] = place;
    matcher.taken[place] = true;
  }
  arena_release(&scratch);
  return matcher.places;
}
