// Finds a candidate, or proves that there is none. A short depth-first search settles most
// components in less time than the solver takes to start. The solver gets the rest.
#pragma once

#include "engine/search/cubes.h"
#include "engine/solver/solver.h"

// For repeated questions about one component. It must not move once it has been used.
typedef struct {
  Arena *arena; // Owns its tables.
  const Space *space;
  const CubeSearch *search;
  uint64_t patience; // The steps that the search gets before the solver takes over for good.
  Encoder encoder;
  Solver *solver;
} ComponentFinder;

ComponentFinder finder_open(Arena *arena, const Space *space, const CubeSearch *search);
void finder_close(ComponentFinder *finder);
// On EXISTENCE_SOME, sets `chosen` for the component's choices. If `variable` is not NONE, it has
// `value`. Otherwise a renaming of twins may set other components too. It replays no answer.
Existence finder_find(ComponentFinder *finder, uint32_t variable, uint32_t value, Random *random,
                      Budget *budget, uint32_t *chosen);

// A live pick for each choice, at random. It need not agree with the answers.
uint32_t *guess_candidate(Arena *arena, const Space *space, Random *random);
// Turns any picks into a candidate. Unless the space has twins, it changes only components that
// refuse them.
Existence find_candidate(const Space *space, Random *random, Budget *budget, uint32_t *chosen);
// The same for a candidate that agrees with one more answer.
Existence find_candidate_with(const Space *space, Answer answer, Random *random, Budget *budget,
                              uint32_t *chosen);
// The same from scratch. The arena owns `*chosen`.
Existence find_first_candidate(Arena *arena, const Space *space, Random *random, Budget *budget,
                               uint32_t **chosen);
// From scratch, with any number of further answers.
Existence find_candidate_afresh(Arena *arena, const Space *base, const Answer *answers,
                                size_t count, Random *random, Budget *budget, uint32_t **chosen);
