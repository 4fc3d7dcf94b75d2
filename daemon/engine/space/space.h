// The candidates of a model after propagation: the live picks, and what remains of the
// answers, split into components that share no choice. The arena owns a space; one made from
// another borrows from that, and from the answers.
#pragma once

#include "engine/diagrams/components.h"
#include "engine/engine.h"
#include "engine/twins/folding.h"

// Runs of answers that there was no room to unroll.
typedef struct Deferred {
  const Answer *items;
  size_t count;
  const struct Deferred *before;
} Deferred;

typedef struct {
  Picks picks;
  Diagrams diagrams;
  Components components;
  // For each choice, its index in its component's `choices`. NONE if no diagram constrains it
  // further.
  uint32_t *variable_of;
  // Unless this is NULL, all of the above only bound the candidates, which must replay these too.
  const Deferred *deferred;
  uint64_t room;          // Answers are deferred once the diagrams have this many branches.
  const Twins *twins;     // NULL unless renaming them keeps every candidate in the space.
  const Folding *folding; // All the answers, settled. NULL unless there are many twins.
} Space;

// The space of a machine before any answer.
Space space_whole(Arena *arena, const Machine *machine, Budget *budget);
// Whether a search should try the folding before the diagrams.
bool space_is_for_merging(const Space *space);

// A copy of a space, on its way to being narrower. It must not move once it has been started.
typedef struct {
  Arena *arena;
  Space space; // Without components. It may be the base of another narrowing at any time.
  Folding *folding;
  Arena scratch;
  DiagramBuilder builder;
  Existence existence;
  const Deferred *deferred_before;
  size_t taken, unrolled;      // Of the answers so far.
  size_t settled_steps;        // Of the folding, when it was last settled.
  uint64_t size, reduced_size; // Of the diagrams in branches: now, and when last propagated.
} Narrowing;

void narrowing_start(Narrowing *narrowing, Arena *arena, const Space *base, Budget *budget);
// Takes those of the answers that it has not had. The earlier ones must be as before. The result
// does not depend on how many it is given at a time.
void narrowing_take(Narrowing *narrowing, const Answer *answers, size_t count);
// Frees its working room.
void narrowing_close(Narrowing *narrowing);

// What is left of `base` after some answers. EXISTENCE_SOME says only that propagation found no
// conflict. After any other result, only the `picks` of `narrowed` may be used.
Existence space_narrow(Arena *arena, const Space *base, const Answer *answers, size_t answer_count,
                       Budget *budget, Space *narrowed);

// Likewise, but it unrolls them whatever the room, and leaves out the deferred answers of `base`.
Existence space_unroll(Arena *arena, const Space *base, const Deferred *answers, Budget *budget,
                       Space *narrowed);

// Likewise, what is left if the last transition on a test must be the given one.
Existence space_narrow_to_ending(Arena *arena, const Space *base, Test test, uint32_t transition,
                                 Budget *budget, Space *narrowed);

// Likewise, the candidates that have any of the uses or, unless `wanted`, those that have none.
Existence space_narrow_to_uses(Arena *arena, const Space *base, const Use *uses, size_t count,
                               bool wanted, Budget *budget, Space *narrowed);

// The live pick of a choice with the given rank among them.
uint32_t space_live_pick(const Space *space, uint32_t choice, uint32_t rank);
