// Uniting machines whose states have been given places. The arena owns the result.
#pragma once

#include "model/machine.h"

// A machine, and the state of the union that each of its states becomes. No two of them share a
// place, so whatever the machine may choose, the union may choose too.
typedef struct {
  Machine machine;
  uint32_t *places;
} UnionMember;

typedef struct {
  Machine machine; // The pairs of a place that no member fills have no transition.
  // The members that have transition t are origins[first_origin[t]] up to, but not including,
  // origins[first_origin[t + 1]].
  const uint32_t *first_origin, *origins;
} Union;

// The members number their inputs and outputs alike, and together keep within
// MACHINE_MOST_TRANSITIONS. `left_out` is the number of one to leave out, or NONE.
Union members_unite(Arena *arena, const UnionMember *members, uint32_t count, uint32_t left_out,
                    uint32_t place_count);
bool union_has(const Union *united, Transition transition);

// The pair of the union that the member's pair becomes.
static inline uint32_t member_pair(const UnionMember *member, uint32_t pair, uint32_t place_count) {
  uint32_t inputs = member->machine.input_count;
  return pair == machine_start_pair(&member->machine)
             ? place_count * inputs
             : member->places[pair / inputs] * inputs + pair % inputs;
}
