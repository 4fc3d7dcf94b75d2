// Choices, and the small decision diagrams that turn them into a result. The arena of the machine
// owns every table.
//
// A choice is one thing that a candidate decides: a doubt, one of several alternatives, or the
// initial state. Its values are its picks, which are numbered across all choices.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/array.h"
#include "base/names.h"

// An exit with this bit ends at the leaf in its other bits. Any other is a later fork's number.
#define EXIT_LEAF 0x80000000U

// It asks one choice, and leaves by `exits[first_exit + rank]` for the pick of that rank.
typedef struct {
  uint32_t choice, first_exit;
} Fork;

// A decision diagram: the forks from `first`, its root, up to `end`. There is at least one, and no
// path asks a choice twice. Equal selectors may share their forks.
typedef struct {
  uint32_t first, end;
} Selector;

// It holds for the candidates that the selector leads to this leaf.
typedef struct {
  Selector selector;
  uint32_t leaf;
} Condition;

typedef struct {
  uint32_t count, pick_count;
  // The choices from here on are named doubts, which answers may speak of directly.
  uint32_t first_doubt;
  // A choice's picks are numbered from first_pick[choice] up to first_pick[choice + 1].
  const uint32_t *first_pick;
  const uint32_t *choice_of; // For each pick.
  const Fork *forks;
  const uint32_t *exits;
} ChoiceTable;

static inline uint32_t choice_degree(const ChoiceTable *choices, uint32_t choice) {
  return choices->first_pick[choice + 1] - choices->first_pick[choice];
}

// The pick must be one of the fork's choice.
static inline uint32_t fork_exit(const ChoiceTable *choices, Fork fork, uint32_t pick) {
  return choices->exits[fork.first_exit + pick - choices->first_pick[fork.choice]];
}

// `chosen` has a pick for each choice.
static inline uint32_t selector_leaf(const ChoiceTable *choices, Selector selector,
                                     const uint32_t *chosen) {
  uint32_t at = selector.first;
  do
    at = fork_exit(choices, choices->forks[at], chosen[choices->forks[at].choice]);
  while (at < EXIT_LEAF);
  return at - EXIT_LEAF;
}

static inline bool condition_holds(const ChoiceTable *choices, Condition condition,
                                   const uint32_t *chosen) {
  return selector_leaf(choices, condition.selector, chosen) == condition.leaf;
}

// Builds selectors from the leaves up, one after another. Set the first two fields and zero the
// rest. `choices` needs only its picks so far, and `selectors_close` gives it the forks.
typedef struct {
  Arena *arena; // For the finished selectors.
  ChoiceTable *choices;
  ARRAY(Fork) forks;
  Indices exits;
  uint32_t counting_start, counting_length; // Exits to the leaves 0, 1, 2 and so on, for sharing.
  Arena shared_arena, draft_arena;
  Names shared; // The finished selectors of several forks, spelled out.
  ARRAY(Selector) shared_selectors;
  Names drafts; // The forks of the selector at hand: each a choice, then its exits.
} SelectorBuilder;

// A fork of the selector at hand, as an exit for later forks. `exits` has one for each pick. If
// they are all alike, no fork is made.
uint32_t selectors_fork(SelectorBuilder *builder, uint32_t choice, const uint32_t *exits);
// Ends the selector at hand, whose root is a leaf or the latest new fork. A lone leaf is put behind
// a fork on `idle_choice`, which may be any.
Selector selectors_finish(SelectorBuilder *builder, uint32_t root, uint32_t idle_choice);
// The selector whose leaf is the rank of one choice's pick.
Selector selectors_by_rank(SelectorBuilder *builder, uint32_t choice);
void selectors_close(SelectorBuilder *builder);
