#include "engine/census.h"

#include "engine/count.h"
#include "engine/find.h"
#include "engine/folded_count.h"
#include "engine/rival.h"

typedef struct {
  const Space *space; // That is being counted.
  Usage *usage;
  bool *used; // For each pick, whether a candidate is known to use it.
  uint32_t *chosen;
  Budget proofs; // Apart from the count's budget, so that the count does not depend on them.
  Random random;
  bool complete;
} Survey;

static void read_marginal(Survey *survey, const Variable *variable, const Tally *tally,
                          const Marginal *marginal) {
  for (uint32_t value = 0; value < variable->degree; value++) {
    uint32_t pick = variable->picks[value];
    double mass = marginal->mass[value] + marginal->free_mass / variable->degree;
    survey->used[pick] |= marginal->seen[value] || marginal->seen_free;
    survey->usage[pick] = (Usage){.standing = STANDING_UNCERTAIN,
                                  .share_kind = tally->kind,
                                  .share = tally->mass > 0 ? mass / tally->mass : 1};
  }
}

// One candidate vouches for a pick in every choice.
static Outcome find_user(Survey *survey, Finder *finder, uint32_t variable, uint32_t value) {
  const Indices *choices = &finder->search->component->choices;
  if (!budget_spend(&survey->proofs, choices->count))
    return UNKNOWN;
  Outcome outcome =
      finder_find(finder, variable, value, &survey->random, &survey->proofs, survey->chosen);
  for (size_t at = 0; at < choices->count && outcome == POSSIBLE; at++)
    survey->used[survey->chosen[choices->items[at]]] = true;
  return outcome;
}

static void hear_component(void *context, const Search *search, const Tally *tally) {
  Survey *survey = context;
  for (uint32_t at = 0; at < search->variable_count; at++)
    read_marginal(survey, &search->variables[at], tally, &tally->marginals[at]);
  Arena scratch = {0};
  Finder finder = finder_open(&scratch, survey->space, search);
  for (uint32_t at = 0; at < search->variable_count; at++) {
    for (uint32_t value = 0; value < search->variables[at].degree; value++) {
      uint32_t pick = search->variables[at].picks[value];
      if (survey->used[pick])
        continue;
      // Missing from a sample proves nothing.
      Outcome outcome =
          tally->kind == COUNT_EXACT ? IMPOSSIBLE : find_user(survey, &finder, at, value);
      survey->complete &= outcome != UNKNOWN;
      if (outcome == IMPOSSIBLE)
        survey->usage[pick] = (Usage){STANDING_RULED_OUT, COUNT_EXACT, 0};
    }
  }
  finder_close(&finder);
  arena_release(&scratch);
}

// What propagation alone says. It is the whole truth for choices that are in no component.
static void read_picks(Survey *survey, const Picks *picks, bool is_all) {
  if (!survey)
    return;
  Usage *usage = survey->usage;
  survey->complete = is_all;
  for (uint32_t at = 0; at < picks->machine->choices.pick_count; at++) {
    uint32_t degree = picks->degree[picks->machine->choices.choice_of[at]];
    if (!picks->live[at])
      usage[at] = (Usage){STANDING_RULED_OUT, COUNT_EXACT, 0};
    else if (is_all)
      usage[at] = (Usage){STANDING_UNCERTAIN, COUNT_EXACT, 1.0 / degree};
    else
      usage[at] = (Usage){STANDING_UNCERTAIN, COUNT_AT_MOST, 1};
  }
}

static void mark_certain(Usage *usage, const Machine *machine) {
  for (uint32_t choice = 0; choice < machine->choices.count; choice++) {
    uint32_t left = 0;
    uint32_t last = 0;
    for (uint32_t at = machine->choices.first_pick[choice];
         at < machine->choices.first_pick[choice + 1]; at++) {
      if (usage[at].standing != STANDING_RULED_OUT) {
        left++;
        last = at;
      }
    }
    if (left == 1)
      usage[last] = (Usage){STANDING_CERTAIN, COUNT_EXACT, 1};
  }
}

static bool defers_an_assumption(const Space *space) {
  for (const Deferred *run = space->deferred; run; run = run->before)
    for (size_t at = 0; at < run->count; at++)
      for (const Answer *part = &run->items[at]; part; part = part->also)
        if (part->kind == ANSWER_ASSUME)
          return true;
  return false;
}

// If the diagrams alone resolve the model, the witness has replayed the other answers for all
// candidates. Only an assumption can tell equivalent ones apart.
static bool diagrams_say_all(Call *call) {
  const Engine *engine = call->engine;
  if (defers_an_assumption(&engine->space))
    return false;
  Engine unrolled = *engine;
  unrolled.space.deferred = NULL;
  call->engine = &unrolled;
  uint64_t limit = budget_narrow(&call->budget, budget_left(&call->budget) / 4);
  Outcome outcome = find_rival(call, &(Candidate){0});
  budget_restore(&call->budget, limit);
  call->engine = engine;
  return outcome == IMPOSSIBLE;
}

static uint64_t deferred_steps(const Space *space) {
  uint64_t steps = 0;
  for (const Deferred *run = space->deferred; run; run = run->before)
    for (size_t at = 0; at < run->count; at++)
      steps += run->items[at].test.length;
  return steps;
}

bool census_unroll_all(Arena *arena, Call *call, const Space *space, uint64_t allowance,
                       Space *whole) {
  enum { ALLOWANCES = 32, BRANCHES_AN_ALLOWANCE = 16 };
  *whole = *space;
  whole->deferred = NULL;
  if (!space->deferred)
    return true;
  if (space->folding) {
    uint64_t branches_a_step = (uint64_t)space->twins->most * space->twins->most;
    if (deferred_steps(space) > allowance / BRANCHES_AN_ALLOWANCE / branches_a_step)
      return false;
  } else if (space == &call->engine->space && diagrams_say_all(call)) {
    return true;
  }
  uint64_t half = budget_left(&call->budget) / 2;
  uint64_t limit =
      budget_narrow(&call->budget, allowance < half / ALLOWANCES ? ALLOWANCES * allowance : half);
  Outcome outcome = space_unroll(arena, space, space->deferred, &call->budget, whole);
  budget_restore(&call->budget, limit);
  return outcome == POSSIBLE;
}

static Count count_by_merging(Arena *arena, Call *call, const Space *space, uint64_t allowance,
                              Survey *survey) {
  read_picks(survey, &space->picks, true);
  Count count =
      folded_count(arena, space->folding, allowance, &call->budget, survey ? survey->usage : NULL);
  if (survey)
    survey->complete = count.kind == COUNT_EXACT;
  return count;
}

// `survey` may be NULL.
static Count count_and_survey(Arena *arena, Call *call, const Space *space, uint64_t allowance,
                              Survey *survey) {
  bool merges = space_is_for_merging(space);
  Count count = {COUNT_AT_MOST, NULL, 0};
  if (merges)
    count = count_by_merging(arena, call, space, allowance, survey);
  if (count.kind == COUNT_EXACT)
    return count;
  Arena scratch = {0};
  Space whole = {0};
  if (census_unroll_all(&scratch, call, space, allowance, &whole)) {
    read_picks(survey, &whole.picks, true);
    if (survey)
      survey->space = &whole;
    CountSink listener = {survey ? hear_component : NULL, survey};
    count =
        count_space(arena, &whole, (Counting){allowance, &call->random, &call->budget, listener});
  } else if (!merges) {
    read_picks(survey, &space->picks, false);
    count = count_at_most(arena, &space->picks);
  }
  arena_release(&scratch);
  return count;
}

Count census_count(Arena *arena, Call *call, const Space *space, uint64_t allowance) {
  return count_and_survey(arena, call, space, allowance, NULL);
}

static Count count_model(Arena *arena, Call *call, unsigned precision, Survey *survey) {
  const Engine *engine = call->engine;
  if (engine->outcome == IMPOSSIBLE)
    return count_zero();
  if (engine->outcome == POSSIBLE)
    return count_and_survey(arena, call, &engine->space, count_allowance(&call->budget, precision),
                            survey);
  read_picks(survey, &engine->space.picks, false);
  return count_at_most(arena, &engine->space.picks);
}

Count engine_count(Arena *arena, const Engine *engine, unsigned precision) {
  Call call = call_start(engine, ACTIVITY_COUNTING, 0);
  Count count = count_model(arena, &call, precision, NULL);
  call_end(&call);
  return count;
}

Census engine_census(Arena *arena, const Engine *engine, unsigned precision) {
  if (engine->outcome == IMPOSSIBLE)
    return (Census){.count = count_zero(), .complete = true};
  const Machine *machine = &engine->model.machine;
  Call call = call_start(engine, ACTIVITY_COUNTING, 0);
  Survey survey = {.usage = ARENA_NEW(arena, Usage, machine->choices.pick_count),
                   .used = ARENA_NEW(&call.scratch, bool, machine->choices.pick_count),
                   .chosen = ARENA_NEW(&call.scratch, uint32_t, machine->choices.count),
                   .proofs = call.budget};
  Count count = count_model(arena, &call, precision, &survey);
  mark_certain(survey.usage, machine);
  call_end(&call);
  return (Census){count, survey.usage, survey.complete};
}
