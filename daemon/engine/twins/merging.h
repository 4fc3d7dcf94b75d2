// Searches a folding for candidates: it gives transitions to the pending pairs, until every answer
// is used up. It is complete, and meets each candidate under just one naming of its twins.
#pragma once

#include "engine/engine.h"
#include "engine/twins/folding.h"
#include "model/candidate.h"

// Takes every transition that is the only one to fit its pair. So a branch that is apart from all
// entered states is pinned to the next twin. False if some pair has none. If the budget runs out
// it stops early.
bool merging_settle(Folding *folding, Budget *budget);

// What a search may take of a budget, so that the solver still gets its chance.
static inline uint64_t merging_share(const Budget *budget) {
  return budget_left(budget) / 4 * 3;
}

// Each of these searches a copy of the folding. `chosen` must have a pick for each choice, and on
// EXISTENCE_SOME it is changed into a candidate. The picks in `hints`, if any, are tried first.
// `also` is one more `expect` or `reject`, or NULL.
Existence merging_find(const Folding *folding, const Answer *also, const uint32_t *hints,
                       Budget *budget, uint32_t *chosen);
// Looks for a candidate that some test tells from `fixed`.
Existence merging_find_rival(const Folding *folding, Candidate fixed, Budget *budget,
                             uint32_t *chosen);

// Is given each folding that has used up the answers. Any transitions from their ranges will do for
// the pairs that have none.
typedef struct {
  void (*visit)(void *context, const Folding *folding);
  void (*forget)(void *context); // The search starts again.
  void *context;
} FoldingVisitor;

// Lists all of them, so that each candidate is a renaming of just one completion. False if the
// budget ran out.
bool merging_list(const Folding *folding, Budget *budget, FoldingVisitor visitor);
