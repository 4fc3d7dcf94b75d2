// A beam search. A rival is worth the length of its own shortest test, so that tours go for the
// remote ones and take the near ones on the way.
#include "engine/tour.h"

#include <stdlib.h>

#include "model/compare.h"

enum { BEAM_WIDTH = 48, TOUR_MOST_STEPS = 16, MOST_SETTINGS = 4 };

// The part of its worth that a rival counts for once it is in another state than the oracle.
static const double ASTRAY_SHARE = 0.4;
// What it costs to start a scenario, in steps.
static const double START_COST = 2;

// The oracle is runner 0, and the rivals follow.
typedef struct Walk {
  const struct Walk *before; // NULL at the start.
  uint32_t input, length;
  Setting setting;
  uint32_t *states; // For each runner, or NONE once it is refuted.
  double gain, promise;
  uint64_t hash;
} Walk;

typedef ARRAY(Walk) Walks;

typedef struct {
  Call *call;
  const Tests *avoid;
  ARRAY(Candidate) runners;
  double *worths;
  const uint32_t **taken; // For each pair, NULL or the transition of each runner.
  const Walk *best;
} Tourist;

static const uint32_t *taken_at(Tourist *tourist, uint32_t pair) {
  if (!tourist->taken[pair]) {
    uint32_t *taken = ARENA_NEW(&tourist->call->scratch, uint32_t, tourist->runners.count);
    for (size_t at = 0; at < tourist->runners.count; at++) {
      Candidate runner = tourist->runners.items[at];
      taken[at] = machine_taken(runner.machine, runner.chosen, pair);
    }
    budget_spend(&tourist->call->budget, 8 * tourist->runners.count);
    tourist->taken[pair] = taken;
  }
  return tourist->taken[pair];
}

static const Walk *walk_start(Tourist *tourist, Setting setting) {
  Arena *arena = &tourist->call->scratch;
  Walk walk = {.setting = setting, .states = ARENA_NEW(arena, uint32_t, tourist->runners.count)};
  for (size_t at = 0; at < tourist->runners.count; at++)
    walk.states[at] = candidate_initial(tourist->runners.items[at], setting.number);
  return ARENA_COPY(arena, &walk, 1);
}

// The result borrows `states`, which has room for each runner.
static Walk walk_on(Tourist *tourist, const Walk *from, uint32_t input, uint32_t *states) {
  const Machine *machine = &tourist->call->engine->model.machine;
  Walk walk = {from, input, from->length + 1, from->setting, states, from->gain, 0, 0};
  const uint32_t *alongside = taken_at(tourist, machine_pair(machine, from->states[0], input));
  Transition own = machine->transitions[alongside[0]];
  for (size_t at = 0; at < tourist->runners.count; at++) {
    uint32_t state = from->states[at];
    if (state != NONE) {
      const uint32_t *taken = state == from->states[0]
                                  ? alongside
                                  : taken_at(tourist, machine_pair(machine, state, input));
      Transition move = machine->transitions[taken[at]];
      state = move.output == own.output ? move.target : NONE;
      if (state == NONE)
        walk.gain += tourist->worths[at];
      else if (state != own.target)
        walk.promise += tourist->worths[at];
    }
    states[at] = state;
    walk.hash = walk.hash * 0x9e3779b97f4a7c15U + state + 1;
  }
  walk.promise = walk.gain + ASTRAY_SHARE * walk.promise;
  walk.hash = random_mix(walk.hash);
  budget_spend(&tourist->call->budget, 16 + tourist->runners.count);
  return walk;
}

static Test walk_test(Arena *arena, const Walk *walk) {
  uint32_t *inputs = ARENA_NEW(arena, uint32_t, walk->length);
  for (const Walk *step = walk; step->before; step = step->before)
    inputs[step->length - 1] = step->input;
  return (Test){inputs, walk->length, walk->setting};
}

static double rate(const Walk *walk) {
  return walk ? walk->gain / (walk->length + START_COST) : 0;
}

// Keeps a step that is worth going on from. NULL if it is avoided.
static const Walk *take(Tourist *tourist, const Walk *from, uint32_t input) {
  Arena *arena = &tourist->call->scratch;
  Walk walk = walk_on(tourist, from, input, ARENA_NEW(arena, uint32_t, tourist->runners.count));
  if (tourist->avoid->count && test_starts_with_any(walk_test(arena, &walk), tourist->avoid))
    return NULL;
  const Walk *kept = ARENA_COPY(arena, &walk, 1);
  if (rate(kept) > rate(tourist->best))
    tourist->best = kept;
  return kept;
}

static int by_promise(const void *left_item, const void *right_item) {
  const Walk *left = left_item;
  const Walk *right = right_item;
  if (left->promise != right->promise)
    return left->promise > right->promise ? -1 : 1;
  if (left->hash != right->hash)
    return left->hash < right->hash ? -1 : 1;
  if (left->before->hash != right->before->hash)
    return left->before->hash < right->before->hash ? -1 : 1;
  return (left->input > right->input) - (left->input < right->input);
}

static void search_from(Tourist *tourist, const Walk *start) {
  Call *call = tourist->call;
  uint32_t input_count = call->engine->model.machine.input_count;
  uint32_t *room = ARENA_NEW(&call->scratch, uint32_t, tourist->runners.count);
  const Walk *beam[BEAM_WIDTH] = {start};
  size_t width = 1;
  Walks tried = {0};
  for (size_t length = start->length; length < TOUR_MOST_STEPS && width > 0; length++) {
    tried.count = 0;
    for (size_t at = 0; at < width; at++)
      for (uint32_t input = 0; input < input_count && budget_holds(&call->budget); input++)
        ARRAY_PUSH(&call->scratch, &tried, walk_on(tourist, beam[at], input, room));
    if (tried.count)
      qsort(tried.items, tried.count, sizeof *tried.items, by_promise);
    width = 0;
    for (size_t at = 0; at < tried.count && width < BEAM_WIDTH; at++) {
      const Walk *walk = &tried.items[at];
      if (width > 0 && walk->hash == beam[width - 1]->hash)
        continue;
      beam[width] = take(tourist, walk->before, walk->input);
      width += beam[width] != NULL;
    }
  }
}

static void note_setting(Arena *arena, Indices *settings, uint32_t setting) {
  if (settings->count == MOST_SETTINGS || indices_contain(settings, setting))
    return;
  ARRAY_PUSH(arena, settings, setting);
  indices_sort(settings);
}

// Enters the rivals that some test tells from the oracle. Returns the longest of those tests.
static Test enter_rivals(Tourist *tourist, const Rivals *rivals, Indices *settings) {
  Call *call = tourist->call;
  Candidate oracle = call->engine->witness;
  uint32_t choice_count = oracle.machine->choices.count;
  uint64_t enough = budget_left(&call->budget) / 2;
  Test longest = {0};
  for (size_t at = 0; at < rivals->count && budget_spend(&call->budget, choice_count); at++) {
    Candidate rival = rival_candidate(call->engine, rivals->items[at],
                                      ARENA_NEW(&call->scratch, uint32_t, choice_count));
    Test test =
        candidates_distinguish(&call->scratch, oracle, rival, tourist->avoid, &call->budget);
    if (test.length == 0)
      continue;
    tourist->worths[tourist->runners.count] = (double)test.length;
    ARRAY_PUSH(&call->scratch, &tourist->runners, rival);
    note_setting(&call->scratch, settings, test.setting.number);
    if (test.length > longest.length)
      longest = test;
    if (budget_left(&call->budget) < enough)
      break;
  }
  return longest;
}

Test tour_find(Call *call, const Rivals *rivals, const Tests *avoid) {
  const Machine *machine = &call->engine->model.machine;
  Tourist tourist = {.call = call,
                     .avoid = avoid,
                     .worths = ARENA_NEW(&call->scratch, double, rivals->count + 1),
                     .taken = ARENA_NEW(&call->scratch, const uint32_t *, machine->pair_count)};
  ARRAY_PUSH(&call->scratch, &tourist.runners, call->engine->witness);
  Indices settings = {0};
  Test longest = enter_rivals(&tourist, rivals, &settings);
  if (longest.length == 0)
    return longest;
  // The beam may never come to a remote rival, so one search starts where that is refuted.
  const Walk *remote = walk_start(&tourist, longest.setting);
  for (size_t step = 0; step < longest.length && remote; step++)
    remote = take(&tourist, remote, longest.inputs[step]);
  if (remote)
    search_from(&tourist, remote);
  for (size_t at = 0; at < settings.count; at++)
    search_from(&tourist, walk_start(&tourist, (Setting){.number = settings.items[at]}));
  return test_with_options_named(machine,
                                 tourist.best ? walk_test(&call->scratch, tourist.best) : longest);
}
