// The candidates of a model after propagation: the live picks, and what remains of the
// answers, split into components that share no choice. The arena owns a space; one made from
// another borrows from that.
#pragma once

#include "engine/diagram.h"
#include "engine/engine.h"

// The result of looking for a candidate.
typedef enum { POSSIBLE, IMPOSSIBLE, UNKNOWN } Outcome;

typedef struct {
  Diagrams diagrams;
  Indices choices; // Those that its diagrams ask about. Each has two or more live picks.
} Component;

typedef struct {
  Picks picks;
  Diagrams diagrams;
  ARRAY(Component) components;
  // For each choice, its index in its component's `choices`. NONE if no answer constrains it
  // further.
  uint32_t *variable_of;
} Space;

// The space of a machine before any answer.
Space space_whole(Arena *arena, const Machine *machine);

// What is left of `base` after some answers. POSSIBLE says only that propagation found no conflict.
// After any other outcome, only the `picks` of `narrowed` may be used.
Outcome space_narrow(Arena *arena, const Space *base, const Answer *answers, size_t answer_count,
                     Budget *budget, Space *narrowed);

// Likewise, what is left if the last transition on a test must be the given one.
Outcome space_narrow_to_ending(Arena *arena, const Space *base, Test test, uint32_t transition,
                               Budget *budget, Space *narrowed);

// Likewise, the candidates that have any of the uses or, unless `wanted`, those that have none.
Outcome space_narrow_to_uses(Arena *arena, const Space *base, const Use *uses, size_t count,
                             bool wanted, Budget *budget, Space *narrowed);

// The live pick of a choice with the given rank among them.
uint32_t space_live_pick(const Space *space, uint32_t choice, uint32_t rank);
