// The standing and share of uses. The census settles a use whose open choices are independent of
// one another. Any other needs searches, and a count of the components that it asks about.
#include <math.h>

#include "base/key_map.h"
#include "engine/census.h"
#include "engine/count.h"
#include "engine/find.h"
#include "engine/internal.h"

enum { CANDIDATES_KEPT = 64, QUICK_COUNTS = 2 };

// What the census says of the ways on from one fork.
typedef struct {
  double share; // If the choices are independent.
  bool may_hold, may_fail;
} Outlook;

typedef struct {
  Call call;
  Budget shares; // Apart from that of the proofs, and small.
  const ChoiceTable *choices;
  const Usage *census;
  uint32_t *component_of;     // For each choice, or NONE.
  ARRAY(uint32_t *) examples; // Candidates.
  // Of the use at hand.
  ARRAY(Outlook) outlooks;
  ARRAY(bool) reached;
  Indices open; // The choices that it depends on.
  CountKind kind;
} Reckoner;

static bool is_allowed(const Reckoner *reckoner, Use use, uint32_t pick) {
  const uint32_t *choice_of = reckoner->choices->choice_of;
  if (use.pick != NONE && choice_of[use.pick] == choice_of[pick])
    return pick == use.pick;
  return reckoner->census[pick].standing != STANDING_RULED_OUT;
}

static double note_pick(Reckoner *reckoner, uint32_t pick) {
  Usage usage = reckoner->census[pick];
  if (usage.standing == STANDING_UNCERTAIN)
    ARRAY_PUSH(&reckoner->call.scratch, &reckoner->open, reckoner->choices->choice_of[pick]);
  reckoner->kind = usage.share_kind > reckoner->kind ? usage.share_kind : reckoner->kind;
  return usage.share;
}

static void mark_reached(Reckoner *reckoner, Use use) {
  const ChoiceTable *choices = reckoner->choices;
  Selector selector = use.condition->selector;
  bool *reached = reckoner->reached.items;
  for (uint32_t at = selector.first; at < selector.end; at++)
    reached[at - selector.first] = at == selector.first;
  for (uint32_t at = selector.first; at < selector.end; at++) {
    Fork fork = choices->forks[at];
    for (uint32_t pick = choices->first_pick[fork.choice];
         reached[at - selector.first] && pick < choices->first_pick[fork.choice + 1]; pick++)
      if (fork_exit(choices, fork, pick) < EXIT_LEAF && is_allowed(reckoner, use, pick))
        reached[fork_exit(choices, fork, pick) - selector.first] = true;
  }
}

// Needs the outlooks of the forks after it.
static Outlook fork_outlook(Reckoner *reckoner, Use use, Fork fork) {
  const ChoiceTable *choices = reckoner->choices;
  Outlook outlook = {0};
  for (uint32_t pick = choices->first_pick[fork.choice];
       pick < choices->first_pick[fork.choice + 1]; pick++) {
    if (!is_allowed(reckoner, use, pick))
      continue;
    uint32_t exit = fork_exit(choices, fork, pick);
    bool holds = exit == EXIT_LEAF + use.condition->leaf;
    Outlook next = exit < EXIT_LEAF ? reckoner->outlooks.items[exit - use.condition->selector.first]
                                    : (Outlook){holds, holds, !holds};
    outlook.share += next.share * (pick == use.pick ? 1 : note_pick(reckoner, pick));
    outlook.may_hold |= next.may_hold;
    outlook.may_fail |= next.may_fail;
  }
  return outlook;
}

// That of the condition, among the candidates that have the pick.
static Outlook condition_outlook(Reckoner *reckoner, Use use) {
  Selector selector = use.condition->selector;
  uint32_t size = selector.end - selector.first;
  ARRAY_RESERVE(&reckoner->call.scratch, &reckoner->outlooks, size);
  ARRAY_RESERVE(&reckoner->call.scratch, &reckoner->reached, size);
  reckoner->open.count = 0;
  reckoner->kind = COUNT_EXACT;
  mark_reached(reckoner, use);
  for (uint32_t at = size; at--;)
    if (reckoner->reached.items[at])
      reckoner->outlooks.items[at] =
          fork_outlook(reckoner, use, reckoner->choices->forks[selector.first + at]);
  return reckoner->outlooks.items[0];
}

// The space with only the components of the open choices. False if no two of those share one.
static bool gather_part(Arena *arena, Reckoner *reckoner, Space *part) {
  const Space *space = &reckoner->call.engine->space;
  indices_sort(&reckoner->open);
  Indices components = {0};
  for (size_t at = 0; at < reckoner->open.count; at++)
    if (reckoner->component_of[reckoner->open.items[at]] != NONE)
      ARRAY_PUSH(arena, &components, reckoner->component_of[reckoner->open.items[at]]);
  size_t listed = components.count;
  indices_sort(&components);
  if (components.count == listed)
    return false;
  *part = (Space){.picks = space->picks, .variable_of = space->variable_of};
  for (size_t at = 0; at < components.count; at++) {
    const Component *component = &space->components.items[components.items[at]];
    ARRAY_PUSH(arena, &part->components, *component);
    for (size_t diagram = 0; diagram < component->diagrams.count; diagram++)
      ARRAY_PUSH(arena, &part->diagrams, component->diagrams.items[diagram]);
  }
  return true;
}

static bool has_use(const ChoiceTable *choices, Use use, const uint32_t *chosen) {
  return (use.pick == NONE || chosen[choices->choice_of[use.pick]] == use.pick) &&
         condition_holds(choices, *use.condition, chosen);
}

// Whether some candidate has the use or, unless `wanted`, lacks it.
static Outcome find_example(Reckoner *reckoner, Use use, bool wanted) {
  Call *call = &reckoner->call;
  for (size_t at = 0; at < reckoner->examples.count; at++)
    if (has_use(reckoner->choices, use, reckoner->examples.items[at]) == wanted)
      return POSSIBLE;
  if (!budget_holds(&call->budget))
    return UNKNOWN;
  Arena scratch = {0};
  Space space = {0};
  uint32_t *chosen = call_copy_witness(call, &scratch);
  Outcome outcome =
      space_narrow_to_uses(&scratch, &call->engine->space, &use, 1, wanted, &call->budget, &space);
  if (outcome == POSSIBLE)
    outcome = find_candidate(&space, &call->random, &call->budget, chosen);
  if (outcome == POSSIBLE && reckoner->examples.count < CANDIDATES_KEPT)
    ARRAY_PUSH(&call->scratch, &reckoner->examples,
               ARENA_COPY(&call->scratch, chosen, reckoner->choices->count));
  arena_release(&scratch);
  return outcome;
}

// Some candidate must be known to have the use.
static Usage count_share(Arena *arena, Reckoner *reckoner, const Space *part, Use use) {
  Budget *budget = &reckoner->shares;
  Usage unknown = {STANDING_UNCERTAIN, COUNT_AT_MOST, 1};
  Space narrowed = {0};
  if (!budget_holds(budget) || reckoner->call.engine->space.deferred ||
      space_narrow_to_uses(arena, part, &use, 1, true, budget, &narrowed) != POSSIBLE)
    return unknown;
  Counting counting = {
      .allowance = budget->limit / 16, .random = &reckoner->call.random, .budget = budget};
  Count all = count_space(arena, part, counting);
  Count users = count_space(arena, &narrowed, counting);
  CountKind kind = all.kind > users.kind ? all.kind : users.kind;
  return kind == COUNT_AT_MOST
             ? unknown
             : (Usage){STANDING_UNCERTAIN, kind, fmin(1, exp2(users.bits - all.bits))};
}

static Usage search_usage(Arena *arena, Reckoner *reckoner, const Space *part, Use use) {
  Outcome held = find_example(reckoner, use, true);
  if (held == IMPOSSIBLE)
    return (Usage){STANDING_RULED_OUT, COUNT_EXACT, 0};
  if (find_example(reckoner, use, false) == IMPOSSIBLE)
    return (Usage){STANDING_CERTAIN, COUNT_EXACT, 1};
  return held == POSSIBLE ? count_share(arena, reckoner, part, use)
                          : (Usage){STANDING_UNCERTAIN, COUNT_AT_MOST, 1};
}

static Usage usage_of_pick(const Reckoner *reckoner, uint32_t pick) {
  return pick == NONE ? (Usage){STANDING_CERTAIN, COUNT_EXACT, 1} : reckoner->census[pick];
}

static Usage reckon(Reckoner *reckoner, Use use) {
  Usage usage = usage_of_pick(reckoner, use.pick);
  Outlook outlook = condition_outlook(reckoner, use);
  if (usage.standing == STANDING_RULED_OUT || !outlook.may_fail)
    return usage;
  if (!outlook.may_hold)
    return (Usage){STANDING_RULED_OUT, COUNT_EXACT, 0};
  double share = outlook.share * (use.pick == NONE ? 1 : note_pick(reckoner, use.pick));
  usage = (Usage){STANDING_UNCERTAIN, reckoner->kind, reckoner->kind == COUNT_AT_MOST ? 1 : share};
  Arena scratch = {0};
  Space part = {0};
  // Deferred answers may bind any two choices.
  bool is_bound = gather_part(&scratch, reckoner, &part);
  if (reckoner->call.engine->space.deferred ? reckoner->open.count > 1 : is_bound)
    usage = search_usage(&scratch, reckoner, &part, use);
  arena_release(&scratch);
  return usage;
}

// Only diagrams show which choices are independent.
static const Engine *with_all_unrolled(Call *call) {
  Engine *engine = ARENA_COPY(&call->scratch, call->engine, 1);
  uint64_t allowance = count_allowance(&call->budget, PRECISION_QUICK);
  return census_unroll_all(&call->scratch, call, &call->engine->space, allowance, &engine->space)
             ? engine
             : call->engine;
}

static bool any_condition(const Use *uses, size_t count) {
  for (size_t at = 0; at < count; at++)
    if (uses[at].condition)
      return true;
  return false;
}

static void reckoner_open(Reckoner *reckoner, const Engine *engine, const Census *census,
                          bool has_conditions) {
  *reckoner = (Reckoner){.call = call_start(engine, ACTIVITY_COUNTING, 0),
                         .shares = budget_start(engine->effort),
                         .choices = &engine->model.machine.choices,
                         .census = census->usage};
  Arena *scratch = &reckoner->call.scratch;
  budget_turn_to(&reckoner->shares, ACTIVITY_COUNTING);
  budget_narrow(&reckoner->shares,
                QUICK_COUNTS * count_allowance(&reckoner->shares, PRECISION_QUICK));
  reckoner->component_of = indices_unset(scratch, reckoner->choices->count);
  if (engine->outcome != POSSIBLE || !has_conditions)
    return;
  engine = reckoner->call.engine = with_all_unrolled(&reckoner->call);
  ARRAY_PUSH(scratch, &reckoner->examples, call_copy_witness(&reckoner->call, scratch));
  for (uint32_t at = 0; at < engine->space.components.count; at++) {
    const Indices *choices = &engine->space.components.items[at].choices;
    for (size_t variable = 0; variable < choices->count; variable++)
      reckoner->component_of[choices->items[variable]] = at;
  }
}

Usage *engine_usages(Arena *arena, const Engine *engine, const Census *census, const Use *uses,
                     size_t count) {
  if (!census->usage)
    return NULL;
  Reckoner reckoner;
  reckoner_open(&reckoner, engine, census, any_condition(uses, count));
  KeyMap conditions = {.arena = &reckoner.call.scratch};
  KeyMap firsts = {.arena = &reckoner.call.scratch};
  Usage *usages = ARENA_NEW(arena, Usage, count);
  for (uint32_t at = 0; at < count; at++) {
    const Condition *condition = uses[at].condition;
    if (!condition) {
      usages[at] = usage_of_pick(&reckoner, uses[at].pick);
      continue;
    }
    uint32_t kind =
        key_map_add(&conditions, key_of(condition->selector.first, condition->leaf), at);
    uint32_t first = key_map_add(&firsts, key_of(kind, uses[at].pick), at);
    usages[at] = first < at ? usages[first] : reckon(&reckoner, uses[at]);
  }
  call_end(&reckoner.call);
  return usages;
}
