#include "engine/conflicts/hitting_set.h"

enum { MOST_MEMBERS = 1000 }; // Bounds the depth of the search.

typedef struct {
  const IndexSets *sets;
  Budget *budget;
  Indices *taken;
  bool *is_taken;
  // For each member, the depth at which taking it has failed, or 0. Without this the search would
  // try the same members in every order.
  size_t *tried_at;
  uint64_t *claimed_in; // For each member, the last round in which an unhit set claimed it.
  uint64_t round;
} HittingSearch;

typedef struct {
  const Indices *smallest; // Of the sets not yet hit, by untried members. NULL if there is none.
  size_t disjoint;         // So many of them share no such member, and each needs one of its own.
} Unhit;

static Unhit survey(HittingSearch *search) {
  Unhit unhit = {0};
  size_t fewest = SIZE_MAX;
  search->round++;
  const IndexSets *sets = search->sets;
  for (const Indices *set = sets->items; set < sets->items + sets->count; set++) {
    bool hit = false;
    bool claimed = false;
    size_t untried = 0;
    for (size_t at = 0; at < set->count && !hit; at++) {
      uint32_t member = set->items[at];
      hit = search->is_taken[member];
      untried += !search->tried_at[member];
      claimed |= !search->tried_at[member] && search->claimed_in[member] == search->round;
    }
    budget_spend(search->budget, set->count);
    if (hit)
      continue;
    if (untried < fewest) {
      fewest = untried;
      unhit.smallest = set;
    }
    unhit.disjoint += !claimed;
    for (size_t at = 0; at < set->count && !claimed; at++)
      search->claimed_in[set->items[at]] = search->round;
  }
  return unhit;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than MOST_MEMBERS.
static bool hit_with(HittingSearch *search, size_t spare) {
  Unhit unhit = survey(search);
  if (!unhit.smallest)
    return true;
  if (unhit.disjoint > spare)
    return false;
  const Indices *set = unhit.smallest;
  size_t depth = search->taken->count + 1;
  for (size_t at = 0; at < set->count && budget_holds(search->budget); at++) {
    uint32_t member = set->items[at];
    if (search->tried_at[member])
      continue;
    search->is_taken[member] = true;
    search->taken->items[search->taken->count++] = member;
    if (hit_with(search, spare - 1))
      return true;
    search->taken->count--;
    search->is_taken[member] = false;
    search->tried_at[member] = depth;
  }
  for (size_t at = 0; at < set->count; at++)
    if (search->tried_at[set->items[at]] == depth)
      search->tried_at[set->items[at]] = 0;
  return false;
}

bool hitting_set_find(Arena *arena, const IndexSets *sets, uint32_t bound, size_t least,
                      Budget *budget, Indices *hitting) {
  *hitting = (Indices){ARENA_NEW(arena, uint32_t, MOST_MEMBERS), 0, MOST_MEMBERS};
  HittingSearch search = {.sets = sets,
                          .budget = budget,
                          .taken = hitting,
                          .is_taken = ARENA_NEW(arena, bool, bound),
                          .tried_at = ARENA_NEW(arena, size_t, bound),
                          .claimed_in = ARENA_NEW(arena, uint64_t, bound)};
  for (size_t size = least; size <= MOST_MEMBERS && budget_holds(budget); size++)
    if (hit_with(&search, size))
      return true;
  return false;
}
