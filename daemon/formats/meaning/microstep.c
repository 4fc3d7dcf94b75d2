// Taking a set of links together: leaving states, acting, and entering states.

#include "formats/meaning/path.h"

// The place inside which the link leaves and enters states, or NONE if it has no target.
static uint32_t domain_of(const CompiledChart *compiled, const Link *link) {
  if (link->drawn->any_target)
    return TOP;
  if (link->targets.count == 0)
    return NONE;
  uint32_t domain = link->drawn->internal || link->source == TOP
                        ? link->source
                        : place_at(compiled, link->source)->parent;
  for (size_t at = 0; at < link->targets.count; at++)
    while (!place_holds(compiled, domain, link->targets.items[at]) ||
           place_at(compiled, domain)->kind == NODE_PARALLEL)
      domain = place_at(compiled, domain)->parent;
  return domain;
}

static bool conflict(const CompiledChart *compiled, uint32_t left, uint32_t right) {
  return left != NONE && right != NONE &&
         (left == right || place_holds(compiled, left, right) ||
          place_holds(compiled, right, left));
}

void microstep_add(Stepper *stepper, const Link *link) {
  const CompiledChart *compiled = stepper->compiled;
  PlacedLinks *chosen = &stepper->chosen;
  uint32_t domain = domain_of(compiled, link);
  stepper_charge(stepper, chosen->count + link->targets.count);
  for (size_t at = 0; at < chosen->count; at++)
    if (chosen->items[at].link == link ||
        (conflict(compiled, domain, chosen->items[at].place) &&
         !place_holds(compiled, chosen->items[at].link->source, link->source)))
      return;
  size_t kept = 0;
  for (size_t at = 0; at < chosen->count; at++)
    if (!conflict(compiled, domain, chosen->items[at].place))
      chosen->items[kept++] = chosen->items[at];
  chosen->count = kept;
  ARRAY_PUSH(compiled->arena, chosen, (PlacedLink){domain, link});
}

static void remember(Stepper *stepper, uint32_t whole, uint32_t memory) {
  const CompiledChart *compiled = stepper->compiled;
  bool deep = place_at(compiled, compiled->memories.items[memory])->kind == NODE_DEEP_HISTORY;
  Indices places = {0};
  stepper_charge(stepper, stepper->leaves.count);
  for (size_t at = 0; at < stepper->leaves.count; at++) {
    uint32_t place = stepper->leaves.items[at];
    if (!place_holds(compiled, whole, place))
      continue;
    while (!deep && place_at(compiled, place)->parent != whole)
      place = place_at(compiled, place)->parent;
    if (!kind_is_junction(place_at(compiled, place)->kind))
      ARRAY_PUSH(&stepper->scratch, &places, place);
  }
  indices_sort(&places);
  stepper->memories[memory] = places;
}

static void leave(Stepper *stepper) {
  const CompiledChart *compiled = stepper->compiled;
  Indices *left = &stepper->moving;
  Indices *leaves = &stepper->leaves;
  left->count = 0;
  for (size_t link = 0; link < stepper->chosen.count; link++) {
    uint32_t domain = stepper->chosen.items[link].place;
    for (size_t at = 0; domain != NONE && at < leaves->count; at++)
      for (uint32_t place = leaves->items[at]; place_holds(compiled, domain, place);
           place = place_at(compiled, place)->parent)
        ARRAY_PUSH(compiled->arena, left, place);
  }
  stepper_charge(stepper, left->count + stepper->chosen.count * leaves->count);
  indices_sort(left);
  for (size_t at = left->count; at--;) {
    const ChartPlace *place = place_at(compiled, left->items[at]);
    for (size_t memory = 0; memory < place->histories.count; memory++)
      remember(stepper, left->items[at], place->histories.items[memory]);
    path_perform(stepper, &place->exit);
  }
  size_t kept = 0;
  for (size_t at = 0; at < leaves->count; at++)
    if (!indices_contain(left, leaves->items[at]))
      leaves->items[kept++] = leaves->items[at];
  leaves->count = kept;
}

// Plans to enter the place, and those around it that are inside the domain.
static void plan_way(Stepper *stepper, uint32_t place, uint32_t domain) {
  const CompiledChart *compiled = stepper->compiled;
  for (; place != domain && stepper->entered_at[place] != stepper->stamp;
       place = place_at(compiled, place)->parent) {
    uint32_t parent = place_at(compiled, place)->parent;
    if (stepper->filled_at[parent] == stepper->stamp && path_goes_on(stepper) &&
        place_at(compiled, parent)->kind != NODE_PARALLEL) {
      importer_error(compiled->importer, place_at(compiled, place)->name.span,
                     "A transition enters this state together with another, but they are not in "
                     "parallel regions. Give the transition one target.");
      compiled->importer->full = true;
    }
    stepper->entered_at[place] = stepper->filled_at[parent] = stepper->stamp;
    ARRAY_PUSH(compiled->arena, &stepper->moving, place);
  }
}

// NOLINTBEGIN(misc-no-recursion): each default leads further in, and nesting is limited.
static void plan_targets(Stepper *stepper, const Indices *targets, uint32_t domain, bool recalls);

// False if no arrow says where the place or history starts.
static bool plan_entrance(Stepper *stepper, uint32_t from, uint32_t whole, uint32_t domain) {
  const Link *link = path_choose(stepper, reaction_of(stepper->compiled, from, ON_ENTERING));
  if (!link)
    return false;
  ARRAY_PUSH(stepper->compiled->arena, &stepper->entrances, (PlacedLink){whole, link});
  for (size_t at = 0; at < link->targets.count; at++) {
    uint32_t target = link->targets.items[at];
    // One history's default may be another further in, but going round would never end.
    bool recalls = from == whole || place_at(stepper->compiled, target)->parent != whole;
    plan_targets(stepper, &(Indices){&target, 1, 1}, domain, recalls);
  }
  return true;
}

static void plan_targets(Stepper *stepper, const Indices *targets, uint32_t domain, bool recalls) {
  for (size_t at = 0; at < targets->count && path_goes_on(stepper); at++) {
    uint32_t target = targets->items[at];
    const ChartPlace *place = place_at(stepper->compiled, target);
    stepper_charge(stepper, 1);
    if (!kind_is_history(place->kind))
      plan_way(stepper, target, domain);
    else if (recalls && place->memory != NONE && stepper->memories[place->memory].count)
      plan_targets(stepper, &stepper->memories[place->memory], domain, false);
    else if (!recalls || !plan_entrance(stepper, target, place->parent, domain))
      plan_way(stepper, place->parent, domain);
  }
}
// NOLINTEND(misc-no-recursion)

static void plan_inside(Stepper *stepper, uint32_t whole) {
  CompiledChart *compiled = stepper->compiled;
  ChartPlace *place = place_at(compiled, whole);
  for (size_t at = 0; place->kind == NODE_PARALLEL && at < place->members.count; at++)
    plan_way(stepper, place->members.items[at], whole);
  if (stepper->filled_at[whole] == stepper->stamp || place->end == whole + 1)
    return;
  bool marked = plan_entrance(stepper, whole, whole, whole);
  if (stepper->filled_at[whole] == stepper->stamp || place->members.count == 0)
    return;
  const ChartPlace *first = place_at(compiled, place->members.items[0]);
  if (!marked && !place->default_was_told && !compiled->dialect.first_wins &&
      place->members.count > 1 && first->name.text.length)
    importer_note(compiled->importer, first->name.span,
                  "No initial state is marked beside %s, which comes first, so it is the one.",
                  importer_quote(compiled->importer, first->name.text));
  place->default_was_told = true;
  plan_way(stepper, place->members.items[0], whole);
}

// NOLINTNEXTLINE(misc-no-recursion): nesting is limited.
static bool is_done(Stepper *stepper, uint32_t whole) {
  const ChartPlace *place = place_at(stepper->compiled, whole);
  if (place->kind == NODE_FINAL)
    return path_is_active(stepper, whole);
  bool all = place->kind == NODE_PARALLEL;
  for (size_t at = 0; at < place->members.count; at++) {
    uint32_t member = place->members.items[at];
    stepper_charge(stepper, stepper->leaves.count);
    if ((all || place_at(stepper->compiled, member)->kind == NODE_FINAL) &&
        is_done(stepper, member) != all)
      return !all;
  }
  return all;
}

static void raise_done(Stepper *stepper, uint32_t final) {
  const CompiledChart *compiled = stepper->compiled;
  uint32_t whole = place_at(compiled, final)->parent;
  if (place_at(compiled, whole)->kind != NODE_PARALLEL) {
    ARRAY_PUSH(compiled->arena, &stepper->queue, place_at(compiled, whole)->done);
    whole = place_at(compiled, whole)->parent;
  }
  for (;
       whole != NONE && place_at(compiled, whole)->kind == NODE_PARALLEL && is_done(stepper, whole);
       whole = place_at(compiled, whole)->parent)
    ARRAY_PUSH(compiled->arena, &stepper->queue, place_at(compiled, whole)->done);
}

static void follow_entrances(Stepper *stepper, uint32_t whole) {
  stepper_charge(stepper, 1 + stepper->entrances.count);
  for (size_t at = 0; at < stepper->entrances.count; at++)
    if (stepper->entrances.items[at].place == whole)
      path_follow(stepper, stepper->entrances.items[at].link);
}

static void enter(Stepper *stepper) {
  const CompiledChart *compiled = stepper->compiled;
  const PlacedLinks *chosen = &stepper->chosen;
  Indices *entered = &stepper->moving;
  entered->count = stepper->entrances.count = 0;
  stepper->stamp++;
  if (chosen->count == 0)
    plan_inside(stepper, TOP);
  for (size_t at = 0; at < chosen->count; at++)
    if (chosen->items[at].place != NONE) {
      plan_targets(stepper, &chosen->items[at].link->targets, chosen->items[at].place, true);
      plan_inside(stepper, chosen->items[at].place);
    }
  for (size_t at = 0; at < entered->count && path_goes_on(stepper); at++)
    plan_inside(stepper, entered->items[at]);
  indices_sort(entered);
  if (chosen->count == 0)
    follow_entrances(stepper, TOP);
  for (size_t at = 0; at < chosen->count; at++)
    follow_entrances(stepper, chosen->items[at].place);
  for (size_t at = 0; at < entered->count && !stepper->outcome.any_target; at++) {
    uint32_t place = entered->items[at];
    path_perform(stepper, &place_at(compiled, place)->entry);
    follow_entrances(stepper, place);
    if (stepper->filled_at[place] != stepper->stamp)
      ARRAY_PUSH(compiled->arena, &stepper->leaves, place);
    if (place_at(compiled, place)->kind == NODE_FINAL)
      raise_done(stepper, place);
  }
  indices_sort(&stepper->leaves);
}

void microstep_run(Stepper *stepper) {
  leave(stepper);
  for (size_t at = 0; at < stepper->chosen.count; at++)
    path_follow(stepper, stepper->chosen.items[at].link);
  if (!stepper->outcome.any_target)
    enter(stepper);
  stepper->chosen.count = 0;
}
