// The smallest hitting set, against a trial of every subset.
#include <criterion/criterion.h>

#include "base/random.h"
#include "engine/conflicts/hitting_set.h"

TestSuite(hitting_set, .timeout = 60);

static bool hits_all(const IndexSets *sets, uint32_t mask) {
  for (const Indices *set = sets->items; set < sets->items + sets->count; set++) {
    bool hit = false;
    for (size_t at = 0; at < set->count; at++)
      hit |= mask >> set->items[at] & 1;
    if (!hit)
      return false;
  }
  return true;
}

static Indices members_of(Arena *arena, uint32_t mask) {
  Indices members = {0};
  for (uint32_t member = 0; mask >> member; member++)
    if (mask >> member & 1)
      ARRAY_PUSH(arena, &members, member);
  return members;
}

// Returns the size of the set that was found.
static size_t find_checked(Arena *arena, const IndexSets *sets, uint32_t bound) {
  Budget budget = budget_start((Effort){.budget = 100});
  Indices hitting = {0};
  cr_assert(hitting_set_find(arena, sets, bound, 0, &budget, &hitting));
  uint32_t mask = 0;
  for (size_t at = 0; at < hitting.count; at++)
    mask |= 1U << hitting.items[at];
  cr_assert(hits_all(sets, mask));
  return hitting.count;
}

Test(hitting_set, none_is_smaller) {
  enum { BOUND = 9, MASKS = 1 << BOUND };
  for (unsigned seed = 0; seed < 300; seed++) {
    Arena arena = {0};
    Random random = {random_mix(seed)};
    IndexSets sets = {0};
    for (uint32_t left = 1 + random_below(&random, 25); left > 0; left--) {
      uint32_t mask = 0;
      for (int draw = 0; draw < 3; draw++)
        mask |= 1U << random_below(&random, BOUND);
      ARRAY_PUSH(&arena, &sets, members_of(&arena, mask));
    }
    size_t fewest = BOUND;
    for (uint32_t mask = 0; mask < MASKS; mask++)
      if (hits_all(&sets, mask) && members_of(&arena, mask).count < fewest)
        fewest = members_of(&arena, mask).count;
    cr_assert_eq(find_checked(&arena, &sets, BOUND), fewest, "seed %u", seed);
    arena_release(&arena);
  }
}

// Every five of twelve members. Any seven can be tried in 5,040 orders.
Test(hitting_set, overlapping_sets_do_not_exhaust_the_budget) {
  enum { BOUND = 12 };
  Arena arena = {0};
  IndexSets sets = {0};
  for (uint32_t mask = 0; mask < 1 << BOUND; mask++) {
    Indices members = members_of(&arena, mask);
    if (members.count == 5)
      ARRAY_PUSH(&arena, &sets, members);
  }
  cr_assert_eq(find_checked(&arena, &sets, BOUND), 8);
  arena_release(&arena);
}
