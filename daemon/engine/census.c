// The count of a model, and the standing of each of its picks.
#include "engine/count.h"
#include "engine/find.h"
#include "engine/internal.h"

typedef struct {
  Call *call;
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
  Finder finder = finder_open(&scratch, &survey->call->engine->space, search);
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
static Usage *usage_from_propagation(Arena *arena, const Engine *engine) {
  const Picks *picks = &engine->space.picks;
  Usage *usage = ARENA_NEW(arena, Usage, picks->machine->choices.pick_count);
  for (uint32_t at = 0; at < picks->machine->choices.pick_count; at++) {
    uint32_t degree = picks->degree[picks->machine->choices.choice_of[at]];
    if (!picks->live[at])
      usage[at] = (Usage){STANDING_RULED_OUT, COUNT_EXACT, 0};
    else if (engine->outcome == POSSIBLE)
      usage[at] = (Usage){STANDING_UNCERTAIN, COUNT_EXACT, 1.0 / degree};
    else
      usage[at] = (Usage){STANDING_UNCERTAIN, COUNT_AT_MOST, 1};
  }
  return usage;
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

static Count count_model(Arena *arena, Call *call, unsigned precision, Listener listener) {
  const Engine *engine = call->engine;
  if (engine->outcome == IMPOSSIBLE)
    return count_zero();
  if (engine->outcome == UNKNOWN)
    return count_at_most(arena, &engine->space.picks);
  Counting counting = {count_allowance(&call->budget, precision), &call->random, &call->budget,
                       listener};
  return count_space(arena, &engine->space, counting);
}

Count engine_count(Arena *arena, const Engine *engine, unsigned precision) {
  Call call = call_start(engine, 0);
  Count count = count_model(arena, &call, precision, (Listener){0});
  call_end(&call);
  return count;
}

Census engine_census(Arena *arena, const Engine *engine, unsigned precision) {
  if (engine->outcome == IMPOSSIBLE)
    return (Census){.count = count_zero(), .complete = true};
  const Machine *machine = &engine->model.machine;
  Call call = call_start(engine, 0);
  Survey survey = {.call = &call,
                   .usage = usage_from_propagation(arena, engine),
                   .used = ARENA_NEW(&call.scratch, bool, machine->choices.pick_count),
                   .chosen = ARENA_NEW(&call.scratch, uint32_t, machine->choices.count),
                   .proofs = call.budget,
                   .complete = engine->outcome == POSSIBLE};
  Count count = count_model(arena, &call, precision, (Listener){hear_component, &survey});
  mark_certain(survey.usage, machine);
  call_end(&call);
  return (Census){count, survey.usage, survey.complete};
}
