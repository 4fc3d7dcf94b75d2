#include "engine/counting/census.h"

#include "engine/counting/count.h"
#include "engine/counting/folded_count.h"
#include "engine/search/find.h"
#include "engine/search/rival.h"

typedef struct {
  const Space *space; // That is being counted.
  Usage *usage;
  bool *used; // For each pick, whether a candidate is known to use it.
  uint32_t *chosen;
  Budget proofs; // Apart from the count's budget, so that the count does not depend on them.
  Random random;
  bool complete;
} PickFindings;

static void read_marginal(PickFindings *findings, const CubeVariable *variable,
                          const ComponentTally *tally, const Marginal *marginal) {
  for (uint32_t value = 0; value < variable->degree; value++) {
    uint32_t pick = variable->picks[value];
    double mass = marginal->mass[value] + marginal->free_mass / variable->degree;
    findings->used[pick] |= marginal->seen[value] || marginal->seen_free;
    findings->usage[pick] = (Usage){.standing = STANDING_UNCERTAIN,
                                    .share_kind = tally->kind,
                                    .share = tally->mass > 0 ? mass / tally->mass : 1};
  }
}

// One candidate vouches for a pick in every choice.
static Existence find_user(PickFindings *findings, ComponentFinder *finder, uint32_t variable,
                           uint32_t value) {
  const Indices *choices = &finder->search->component->choices;
  if (!budget_spend(&findings->proofs, choices->count))
    return EXISTENCE_UNDECIDED;
  Existence existence =
      finder_find(finder, variable, value, &findings->random, &findings->proofs, findings->chosen);
  for (size_t at = 0; at < choices->count && existence == EXISTENCE_SOME; at++)
    findings->used[findings->chosen[choices->items[at]]] = true;
  return existence;
}

static void note_component(void *context, const CubeSearch *search, const ComponentTally *tally) {
  PickFindings *findings = context;
  for (uint32_t at = 0; at < search->variable_count; at++)
    read_marginal(findings, &search->variables[at], tally, &tally->marginals[at]);
  Arena scratch = {0};
  ComponentFinder finder = finder_open(&scratch, findings->space, search);
  for (uint32_t at = 0; at < search->variable_count; at++) {
    for (uint32_t value = 0; value < search->variables[at].degree; value++) {
      uint32_t pick = search->variables[at].picks[value];
      if (findings->used[pick])
        continue;
      // Missing from a sample proves nothing.
      Existence existence =
          tally->kind == COUNT_EXACT ? EXISTENCE_NONE : find_user(findings, &finder, at, value);
      findings->complete &= existence != EXISTENCE_UNDECIDED;
      if (existence == EXISTENCE_NONE)
        findings->usage[pick] = (Usage){STANDING_RULED_OUT, COUNT_EXACT, 0};
    }
  }
  finder_close(&finder);
  arena_release(&scratch);
}

// What propagation alone says. It is the whole truth for choices that are in no component.
static void read_picks(PickFindings *findings, const Picks *picks, bool is_all) {
  if (!findings)
    return;
  Usage *usage = findings->usage;
  findings->complete = is_all;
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
static bool diagrams_say_all(Operation *operation) {
  const Engine *engine = operation->engine;
  if (defers_an_assumption(&engine->space))
    return false;
  Engine unrolled = *engine;
  unrolled.space.deferred = NULL;
  operation->engine = &unrolled;
  uint64_t limit = budget_narrow(&operation->budget, budget_left(&operation->budget) / 4);
  Existence existence = search_for_rival(operation, NULL, &(Candidate){0});
  budget_restore(&operation->budget, limit);
  operation->engine = engine;
  return existence == EXISTENCE_NONE;
}

static uint64_t deferred_steps(const Space *space) {
  uint64_t steps = 0;
  for (const Deferred *run = space->deferred; run; run = run->before)
    for (size_t at = 0; at < run->count; at++)
      steps += run->items[at].test.length;
  return steps;
}

bool census_unroll_all(Arena *arena, Operation *operation, const Space *space, uint64_t allowance,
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
  } else if (space == &operation->engine->space && diagrams_say_all(operation)) {
    return true;
  }
  uint64_t half = budget_left(&operation->budget) / 2;
  uint64_t limit = budget_narrow(&operation->budget,
                                 allowance < half / ALLOWANCES ? ALLOWANCES * allowance : half);
  Existence existence = space_unroll(arena, space, space->deferred, &operation->budget, whole);
  budget_restore(&operation->budget, limit);
  return existence == EXISTENCE_SOME;
}

static Count count_by_merging(Arena *arena, Operation *operation, const Space *space,
                              uint64_t allowance, PickFindings *findings) {
  read_picks(findings, &space->picks, true);
  Count count = folded_count(arena, space->folding, allowance, &operation->budget,
                             findings ? findings->usage : NULL);
  if (findings)
    findings->complete = count.kind == COUNT_EXACT;
  return count;
}

// `findings` may be NULL.
static Count count_and_find_standings(Arena *arena, Operation *operation, const Space *space,
                                      uint64_t allowance, PickFindings *findings) {
  bool merges = space_is_for_merging(space);
  Count count = {COUNT_AT_MOST, NULL, 0};
  if (merges)
    count = count_by_merging(arena, operation, space, allowance, findings);
  if (count.kind == COUNT_EXACT)
    return count;
  Arena scratch = {0};
  Space whole = {0};
  if (census_unroll_all(&scratch, operation, space, allowance, &whole)) {
    read_picks(findings, &whole.picks, true);
    if (findings)
      findings->space = &whole;
    TallyVisitor visitor = {findings ? note_component : NULL, findings};
    count = count_space(arena, &whole,
                        (Counting){allowance, &operation->random, &operation->budget, visitor});
  } else if (!merges) {
    read_picks(findings, &space->picks, false);
    count = count_at_most(arena, &space->picks);
  }
  arena_release(&scratch);
  return count;
}

Count census_count(Arena *arena, Operation *operation, const Space *space, uint64_t allowance) {
  return count_and_find_standings(arena, operation, space, allowance, NULL);
}

static Count count_model(Arena *arena, Operation *operation, unsigned precision,
                         PickFindings *findings) {
  const Engine *engine = operation->engine;
  if (engine->existence == EXISTENCE_NONE)
    return count_zero();
  if (engine->existence == EXISTENCE_SOME)
    return count_and_find_standings(arena, operation, &engine->space,
                                    count_allowance(&operation->budget, precision), findings);
  read_picks(findings, &engine->space.picks, false);
  return count_at_most(arena, &engine->space.picks);
}

Count engine_count(Arena *arena, const Engine *engine, unsigned precision) {
  Operation operation = operation_start(engine, ACTIVITY_COUNTING, 0);
  Count count = count_model(arena, &operation, precision, NULL);
  operation_end(&operation);
  return count;
}

Census engine_census(Arena *arena, const Engine *engine, unsigned precision) {
  if (engine->existence == EXISTENCE_NONE)
    return (Census){.count = count_zero(), .complete = true};
  const Machine *machine = &engine->model.machine;
  Operation operation = operation_start(engine, ACTIVITY_COUNTING, 0);
  PickFindings findings = {.usage = ARENA_NEW(arena, Usage, machine->choices.pick_count),
                           .used = ARENA_NEW(&operation.scratch, bool, machine->choices.pick_count),
                           .chosen =
                               ARENA_NEW(&operation.scratch, uint32_t, machine->choices.count),
                           .proofs = operation.budget};
  Count count = count_model(arena, &operation, precision, &findings);
  mark_certain(findings.usage, machine);
  operation_end(&operation);
  return (Census){count, findings.usage, findings.complete};
}
