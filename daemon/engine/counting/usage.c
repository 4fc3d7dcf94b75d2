// The standing and share of uses. The census settles a use whose open choices are independent of
// one another. Any other needs searches, and a count of the components that it asks about.
#include <math.h>

#include "base/key_map.h"
#include "engine/counting/census.h"
#include "engine/counting/count.h"
#include "engine/search/find.h"
#include "engine/space/operation.h"

enum { CANDIDATES_KEPT = 64, QUICK_COUNTS = 2 };

// What the census says of the ways on from one fork.
typedef struct {
  double share; // If the choices are independent.
  bool may_hold, may_fail;
} Outlook;

typedef struct {
  Operation operation;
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
} UsageSearch;

static bool is_allowed(const UsageSearch *search, Use use, uint32_t pick) {
  const uint32_t *choice_of = search->choices->choice_of;
  if (use.pick != NONE && choice_of[use.pick] == choice_of[pick])
    return pick == use.pick;
  return search->census[pick].standing != STANDING_RULED_OUT;
}

static double note_pick(UsageSearch *search, uint32_t pick) {
  Usage usage = search->census[pick];
  if (usage.standing == STANDING_UNCERTAIN)
    ARRAY_PUSH(&search->operation.scratch, &search->open, search->choices->choice_of[pick]);
  search->kind = usage.share_kind > search->kind ? usage.share_kind : search->kind;
  return usage.share;
}

static void mark_reached(UsageSearch *search, Use use) {
  const ChoiceTable *choices = search->choices;
  Selector selector = use.condition->selector;
  bool *reached = search->reached.items;
  for (uint32_t at = selector.first; at < selector.end; at++)
    reached[at - selector.first] = at == selector.first;
  for (uint32_t at = selector.first; at < selector.end; at++) {
    Fork fork = choices->forks[at];
    for (uint32_t pick = choices->first_pick[fork.choice];
         reached[at - selector.first] && pick < choices->first_pick[fork.choice + 1]; pick++)
      if (fork_exit(choices, fork, pick) < EXIT_LEAF && is_allowed(search, use, pick))
        reached[fork_exit(choices, fork, pick) - selector.first] = true;
  }
}

// Needs the outlooks of the forks after it.
static Outlook fork_outlook(UsageSearch *search, Use use, Fork fork) {
  const ChoiceTable *choices = search->choices;
  Outlook outlook = {0};
  for (uint32_t pick = choices->first_pick[fork.choice];
       pick < choices->first_pick[fork.choice + 1]; pick++) {
    if (!is_allowed(search, use, pick))
      continue;
    uint32_t exit = fork_exit(choices, fork, pick);
    bool holds = exit == EXIT_LEAF + use.condition->leaf;
    Outlook next = exit < EXIT_LEAF ? search->outlooks.items[exit - use.condition->selector.first]
                                    : (Outlook){holds, holds, !holds};
    outlook.share += next.share * (pick == use.pick ? 1 : note_pick(search, pick));
    outlook.may_hold |= next.may_hold;
    outlook.may_fail |= next.may_fail;
  }
  return outlook;
}

// That of the condition, among the candidates that have the pick.
static Outlook condition_outlook(UsageSearch *search, Use use) {
  Selector selector = use.condition->selector;
  uint32_t size = selector.end - selector.first;
  ARRAY_RESERVE(&search->operation.scratch, &search->outlooks, size);
  ARRAY_RESERVE(&search->operation.scratch, &search->reached, size);
  search->open.count = 0;
  search->kind = COUNT_EXACT;
  mark_reached(search, use);
  for (uint32_t at = size; at--;)
    if (search->reached.items[at])
      search->outlooks.items[at] =
          fork_outlook(search, use, search->choices->forks[selector.first + at]);
  return search->outlooks.items[0];
}

// The space with only the components of the open choices. False if no two of those share one.
static bool gather_part(Arena *arena, UsageSearch *search, Space *part) {
  const Space *space = &search->operation.engine->space;
  indices_sort(&search->open);
  Indices components = {0};
  for (size_t at = 0; at < search->open.count; at++)
    if (search->component_of[search->open.items[at]] != NONE)
      ARRAY_PUSH(arena, &components, search->component_of[search->open.items[at]]);
  size_t listed = components.count;
  indices_sort(&components);
  if (components.count == listed)
    return false;
  *part = (Space){.picks = space->picks};
  for (size_t at = 0; at < components.count; at++) {
    const Component *component = &space->components.items[components.items[at]];
    for (size_t diagram = 0; diagram < component->diagrams.count; diagram++)
      ARRAY_PUSH(arena, &part->diagrams, component->diagrams.items[diagram]);
  }
  part->variable_of =
      components_split(arena, &part->diagrams, search->choices->count, &part->components);
  return true;
}

static bool has_use(const ChoiceTable *choices, Use use, const uint32_t *chosen) {
  return (use.pick == NONE || chosen[choices->choice_of[use.pick]] == use.pick) &&
         condition_holds(choices, *use.condition, chosen);
}

// Whether some candidate has the use or, unless `wanted`, lacks it.
static Existence find_example(UsageSearch *search, Use use, bool wanted) {
  Operation *operation = &search->operation;
  for (size_t at = 0; at < search->examples.count; at++)
    if (has_use(search->choices, use, search->examples.items[at]) == wanted)
      return EXISTENCE_SOME;
  if (!budget_holds(&operation->budget))
    return EXISTENCE_UNDECIDED;
  Arena scratch = {0};
  Space space = {0};
  uint32_t *chosen = operation_copy_witness(operation, &scratch);
  Existence existence = space_narrow_to_uses(&scratch, &operation->engine->space, &use, 1, wanted,
                                             &operation->budget, &space);
  if (existence == EXISTENCE_SOME)
    existence = find_candidate(&space, &operation->random, &operation->budget, chosen);
  if (existence == EXISTENCE_SOME && search->examples.count < CANDIDATES_KEPT)
    ARRAY_PUSH(&operation->scratch, &search->examples,
               ARENA_COPY(&operation->scratch, chosen, search->choices->count));
  arena_release(&scratch);
  return existence;
}

// Some candidate must be known to have the use.
static Usage count_share(Arena *arena, UsageSearch *search, const Space *part, Use use) {
  Budget *budget = &search->shares;
  Usage unknown = {STANDING_UNCERTAIN, COUNT_AT_MOST, 1};
  Space narrowed = {0};
  if (!budget_holds(budget) || search->operation.engine->space.deferred ||
      space_narrow_to_uses(arena, part, &use, 1, true, budget, &narrowed) != EXISTENCE_SOME)
    return unknown;
  Counting counting = {
      .allowance = budget->limit / 16, .random = &search->operation.random, .budget = budget};
  Count all = count_space(arena, part, counting);
  Count users = count_space(arena, &narrowed, counting);
  CountKind kind = all.kind > users.kind ? all.kind : users.kind;
  return kind == COUNT_AT_MOST
             ? unknown
             : (Usage){STANDING_UNCERTAIN, kind, fmin(1, exp2(users.bits - all.bits))};
}

static Usage search_usage(Arena *arena, UsageSearch *search, const Space *part, Use use) {
  Existence held = find_example(search, use, true);
  if (held == EXISTENCE_NONE)
    return (Usage){STANDING_RULED_OUT, COUNT_EXACT, 0};
  if (find_example(search, use, false) == EXISTENCE_NONE)
    return (Usage){STANDING_CERTAIN, COUNT_EXACT, 1};
  return held == EXISTENCE_SOME ? count_share(arena, search, part, use)
                                : (Usage){STANDING_UNCERTAIN, COUNT_AT_MOST, 1};
}

static Usage usage_of_pick(const UsageSearch *search, uint32_t pick) {
  return pick == NONE ? (Usage){STANDING_CERTAIN, COUNT_EXACT, 1} : search->census[pick];
}

static Usage find_usage(UsageSearch *search, Use use) {
  Usage usage = usage_of_pick(search, use.pick);
  Outlook outlook = condition_outlook(search, use);
  if (usage.standing == STANDING_RULED_OUT || !outlook.may_fail)
    return usage;
  if (!outlook.may_hold)
    return (Usage){STANDING_RULED_OUT, COUNT_EXACT, 0};
  double share = outlook.share * (use.pick == NONE ? 1 : note_pick(search, use.pick));
  usage = (Usage){STANDING_UNCERTAIN, search->kind, search->kind == COUNT_AT_MOST ? 1 : share};
  Arena scratch = {0};
  Space part = {0};
  // Deferred answers may bind any two choices.
  bool is_bound = gather_part(&scratch, search, &part);
  if (search->operation.engine->space.deferred ? search->open.count > 1 : is_bound)
    usage = search_usage(&scratch, search, &part, use);
  arena_release(&scratch);
  return usage;
}

// Only diagrams show which choices are independent.
static const Engine *with_all_unrolled(Operation *operation) {
  Engine *engine = ARENA_COPY(&operation->scratch, operation->engine, 1);
  uint64_t allowance = count_allowance(&operation->budget, PRECISION_QUICK);
  return census_unroll_all(&operation->scratch, operation, &operation->engine->space, allowance,
                           &engine->space)
             ? engine
             : operation->engine;
}

static bool any_condition(const Use *uses, size_t count) {
  for (size_t at = 0; at < count; at++)
    if (uses[at].condition)
      return true;
  return false;
}

static void usage_search_open(UsageSearch *search, const Engine *engine, const Census *census,
                              bool has_conditions) {
  *search = (UsageSearch){.operation = operation_start(engine, ACTIVITY_COUNTING, 0),
                          .shares = budget_start(engine->effort),
                          .choices = &engine->model.machine.choices,
                          .census = census->usage};
  Arena *scratch = &search->operation.scratch;
  budget_turn_to(&search->shares, ACTIVITY_COUNTING);
  budget_narrow(&search->shares, QUICK_COUNTS * count_allowance(&search->shares, PRECISION_QUICK));
  search->component_of = indices_unset(scratch, search->choices->count);
  if (engine->existence != EXISTENCE_SOME || !has_conditions)
    return;
  engine = search->operation.engine = with_all_unrolled(&search->operation);
  ARRAY_PUSH(scratch, &search->examples, operation_copy_witness(&search->operation, scratch));
  for (uint32_t at = 0; at < engine->space.components.count; at++) {
    const Indices *choices = &engine->space.components.items[at].choices;
    for (size_t variable = 0; variable < choices->count; variable++)
      search->component_of[choices->items[variable]] = at;
  }
}

Usage *engine_usages(Arena *arena, const Engine *engine, const Census *census, const Use *uses,
                     size_t count) {
  if (!census->usage)
    return NULL;
  UsageSearch search;
  usage_search_open(&search, engine, census, any_condition(uses, count));
  KeyMap conditions = {.arena = &search.operation.scratch};
  KeyMap firsts = {.arena = &search.operation.scratch};
  Usage *usages = ARENA_NEW(arena, Usage, count);
  for (uint32_t at = 0; at < count; at++) {
    const Condition *condition = uses[at].condition;
    if (!condition) {
      usages[at] = usage_of_pick(&search, uses[at].pick);
      continue;
    }
    uint32_t kind =
        key_map_add(&conditions, key_of(condition->selector.first, condition->leaf), at);
    uint32_t first = key_map_add(&firsts, key_of(kind, uses[at].pick), at);
    usages[at] = first < at ? usages[first] : find_usage(&search, uses[at]);
  }
  operation_end(&search.operation);
  return usages;
}
