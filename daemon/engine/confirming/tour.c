// A beam search. A rival is worth the length of its own shortest test, so that tours go for the
// remote ones and take the near ones on the way.
#include "engine/confirming/tour.h"

#include <stdlib.h>

#include "model/compare.h"

enum { BEAM_WIDTH = 48, TOUR_MOST_STEPS = 16, MOST_SETTINGS = 4 };

// The part of its worth that a rival counts for once it is in another state than the oracle.
static const double ASTRAY_SHARE = 0.4;
// What it costs to start a scenario, in steps.
static const double START_COST = 2;

// The oracle is runner 0, and the rivals follow.
typedef struct RivalRun {
  const struct RivalRun *before; // NULL at the start.
  uint32_t input, length;
  Setting setting;
  uint32_t *states; // For each runner, or NONE once it is refuted.
  double gain, promise;
  uint64_t hash;
} RivalRun;

typedef ARRAY(RivalRun) RivalRuns;

typedef struct {
  Operation *operation;
  const Tests *avoid;
  ARRAY(Candidate) runners;
  double *worths;
  const uint32_t **taken; // For each pair, NULL or the transition of each runner.
  const RivalRun *best;
} TourSearch;

static const uint32_t *taken_at(TourSearch *search, uint32_t pair) {
  if (!search->taken[pair]) {
    uint32_t *taken = ARENA_NEW(&search->operation->scratch, uint32_t, search->runners.count);
    for (size_t at = 0; at < search->runners.count; at++) {
      Candidate runner = search->runners.items[at];
      taken[at] = machine_taken(runner.machine, runner.chosen, pair);
    }
    budget_spend(&search->operation->budget, 8 * search->runners.count);
    search->taken[pair] = taken;
  }
  return search->taken[pair];
}

static const RivalRun *walk_start(TourSearch *search, Setting setting) {
  Arena *arena = &search->operation->scratch;
  RivalRun walk = {.setting = setting, .states = ARENA_NEW(arena, uint32_t, search->runners.count)};
  for (size_t at = 0; at < search->runners.count; at++)
    walk.states[at] = candidate_initial(search->runners.items[at], setting.number);
  return ARENA_COPY(arena, &walk, 1);
}

// The result borrows `states`, which has room for each runner.
static RivalRun walk_on(TourSearch *search, const RivalRun *from, uint32_t input,
                        uint32_t *states) {
  const Machine *machine = &search->operation->engine->model.machine;
  RivalRun walk = {from, input, from->length + 1, from->setting, states, from->gain, 0, 0};
  const uint32_t *alongside = taken_at(search, machine_pair(machine, from->states[0], input));
  Transition own = machine->transitions[alongside[0]];
  for (size_t at = 0; at < search->runners.count; at++) {
    uint32_t state = from->states[at];
    if (state != NONE) {
      const uint32_t *taken = state == from->states[0]
                                  ? alongside
                                  : taken_at(search, machine_pair(machine, state, input));
      Transition move = machine->transitions[taken[at]];
      state = move.output == own.output ? move.target : NONE;
      if (state == NONE)
        walk.gain += search->worths[at];
      else if (state != own.target)
        walk.promise += search->worths[at];
    }
    states[at] = state;
    walk.hash = walk.hash * 0x9e3779b97f4a7c15U + state + 1;
  }
  walk.promise = walk.gain + ASTRAY_SHARE * walk.promise;
  walk.hash = random_mix(walk.hash);
  budget_spend(&search->operation->budget, 16 + search->runners.count);
  return walk;
}

static Test walk_test(Arena *arena, const RivalRun *walk) {
  uint32_t *inputs = ARENA_NEW(arena, uint32_t, walk->length);
  for (const RivalRun *step = walk; step->before; step = step->before)
    inputs[step->length - 1] = step->input;
  return (Test){inputs, walk->length, walk->setting};
}

static double rate(const RivalRun *walk) {
  return walk ? walk->gain / (walk->length + START_COST) : 0;
}

// Keeps a step that is worth going on from. NULL if it is avoided.
static const RivalRun *take(TourSearch *search, const RivalRun *from, uint32_t input) {
  Arena *arena = &search->operation->scratch;
  RivalRun walk = walk_on(search, from, input, ARENA_NEW(arena, uint32_t, search->runners.count));
  if (search->avoid->count && test_starts_with_any(walk_test(arena, &walk), search->avoid))
    return NULL;
  const RivalRun *kept = ARENA_COPY(arena, &walk, 1);
  if (rate(kept) > rate(search->best))
    search->best = kept;
  return kept;
}

static int by_promise(const void *left_item, const void *right_item) {
  const RivalRun *left = left_item;
  const RivalRun *right = right_item;
  if (left->promise != right->promise)
    return left->promise > right->promise ? -1 : 1;
  if (left->hash != right->hash)
    return left->hash < right->hash ? -1 : 1;
  if (left->before->hash != right->before->hash)
    return left->before->hash < right->before->hash ? -1 : 1;
  return (left->input > right->input) - (left->input < right->input);
}

static void search_from(TourSearch *search, const RivalRun *start) {
  Operation *operation = search->operation;
  uint32_t input_count = operation->engine->model.machine.input_count;
  uint32_t *room = ARENA_NEW(&operation->scratch, uint32_t, search->runners.count);
  const RivalRun *beam[BEAM_WIDTH] = {start};
  size_t width = 1;
  RivalRuns tried = {0};
  for (size_t length = start->length; length < TOUR_MOST_STEPS && width > 0; length++) {
    tried.count = 0;
    for (size_t at = 0; at < width; at++)
      for (uint32_t input = 0; input < input_count && budget_holds(&operation->budget); input++)
        ARRAY_PUSH(&operation->scratch, &tried, walk_on(search, beam[at], input, room));
    if (tried.count)
      qsort(tried.items, tried.count, sizeof *tried.items, by_promise);
    width = 0;
    for (size_t at = 0; at < tried.count && width < BEAM_WIDTH; at++) {
      const RivalRun *walk = &tried.items[at];
      if (width > 0 && walk->hash == beam[width - 1]->hash)
        continue;
      beam[width] = take(search, walk->before, walk->input);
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
static Test enter_rivals(TourSearch *search, const Rivals *rivals, Indices *settings) {
  Operation *operation = search->operation;
  Candidate oracle = operation->engine->witness;
  uint32_t choice_count = oracle.machine->choices.count;
  uint64_t enough = budget_left(&operation->budget) / 2;
  Test longest = {0};
  for (size_t at = 0; at < rivals->count && budget_spend(&operation->budget, choice_count); at++) {
    Candidate rival = rival_candidate(operation->engine, rivals->items[at],
                                      ARENA_NEW(&operation->scratch, uint32_t, choice_count));
    Test test = candidates_distinguish(&operation->scratch, oracle, rival, search->avoid,
                                       &operation->budget);
    if (test.length == 0)
      continue;
    search->worths[search->runners.count] = (double)test.length;
    ARRAY_PUSH(&operation->scratch, &search->runners, rival);
    note_setting(&operation->scratch, settings, test.setting.number);
    if (test.length > longest.length)
      longest = test;
    if (budget_left(&operation->budget) < enough)
      break;
  }
  return longest;
}

Test tour_find(Operation *operation, const Rivals *rivals, const Tests *avoid) {
  const Machine *machine = &operation->engine->model.machine;
  TourSearch search = {.operation = operation,
                       .avoid = avoid,
                       .worths = ARENA_NEW(&operation->scratch, double, rivals->count + 1),
                       .taken =
                           ARENA_NEW(&operation->scratch, const uint32_t *, machine->pair_count)};
  ARRAY_PUSH(&operation->scratch, &search.runners, operation->engine->witness);
  Indices settings = {0};
  Test longest = enter_rivals(&search, rivals, &settings);
  if (longest.length == 0)
    return longest;
  // The beam may never come to a remote rival, so one search starts where that is refuted.
  const RivalRun *remote = walk_start(&search, longest.setting);
  for (size_t step = 0; step < longest.length && remote; step++)
    remote = take(&search, remote, longest.inputs[step]);
  if (remote)
    search_from(&search, remote);
  for (size_t at = 0; at < settings.count; at++)
    search_from(&search, walk_start(&search, (Setting){.number = settings.items[at]}));
  return test_with_options_named(machine, search.best ? walk_test(&operation->scratch, search.best)
                                                      : longest);
}
