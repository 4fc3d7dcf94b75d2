#include "model/unite.h"

#include <stdlib.h>

#include "base/key_map.h"

typedef struct {
  Transition transition;
  uint32_t member;
} MemberTransition;

static uint64_t rank_in_pair(Transition transition) {
  return key_of(transition.target, transition.output);
}

static int compare_offers(const void *left_item, const void *right_item) {
  const MemberTransition *left = left_item;
  const MemberTransition *right = right_item;
  if (left->transition.pair != right->transition.pair)
    return left->transition.pair < right->transition.pair ? -1 : 1;
  if (rank_in_pair(left->transition) != rank_in_pair(right->transition))
    return rank_in_pair(left->transition) < rank_in_pair(right->transition) ? -1 : 1;
  return (left->member > right->member) - (left->member < right->member);
}

static Union union_of_offers(Arena *arena, Machine machine, const MemberTransition *offers,
                             uint32_t count) {
  uint32_t *first = ARENA_NEW(arena, uint32_t, (size_t)machine.pair_count + 1);
  Transition *transitions = ARENA_NEW(arena, Transition, count);
  uint32_t *first_origin = ARENA_NEW(arena, uint32_t, (size_t)count + 1);
  uint32_t *origins = ARENA_NEW(arena, uint32_t, count);
  for (uint32_t at = 0; at < count; at++) {
    Transition offered = offers[at].transition;
    if (at == 0 || offers[at - 1].transition.pair != offered.pair ||
        rank_in_pair(offers[at - 1].transition) != rank_in_pair(offered)) {
      transitions[machine.transition_count++] = offered;
      first[offered.pair + 1]++;
    }
    origins[at] = offers[at].member;
    first_origin[machine.transition_count] = at + 1;
  }
  for (uint32_t pair = 0; pair < machine.pair_count; pair++)
    first[pair + 1] += first[pair];
  machine.first = first;
  machine.transitions = transitions;
  return (Union){machine, first_origin, origins};
}

Union members_unite(Arena *arena, const UnionMember *members, uint32_t count, uint32_t left_out,
                    uint32_t place_count) {
  Arena scratch = {0};
  ARRAY(MemberTransition) offers = {0};
  ARRAY_RESERVE(&scratch, &offers, 1);
  for (uint32_t number = 0; number < count; number++) {
    const UnionMember *member = &members[number];
    for (uint32_t at = 0; number != left_out && at < member->machine.transition_count; at++) {
      Transition own = member->machine.transitions[at];
      Transition placed = {member_pair(member, own.pair, place_count), own.output,
                           member->places[own.target]};
      ARRAY_PUSH(&scratch, &offers, (MemberTransition){placed, number});
    }
  }
  qsort(offers.items, offers.count, sizeof *offers.items, compare_offers);
  uint32_t inputs = members[0].machine.input_count;
  Machine shape = {.state_count = place_count,
                   .input_count = inputs,
                   .pair_count = place_count * inputs + 1,
                   .setting_count = 1};
  Union united = union_of_offers(arena, shape, offers.items, (uint32_t)offers.count);
  arena_release(&scratch);
  return united;
}

bool union_has(const Union *united, Transition transition) {
  uint64_t sought = rank_in_pair(transition);
  uint32_t low = united->machine.first[transition.pair];
  uint32_t high = united->machine.first[transition.pair + 1];
  while (low < high) {
    uint32_t middle = low + (high - low) / 2;
    uint64_t rank = rank_in_pair(united->machine.transitions[middle]);
    if (rank == sought)
      return true;
    if (rank < sought)
      low = middle + 1;
    else
      high = middle;
  }
  return false;
}
