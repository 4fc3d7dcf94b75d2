// The answers as one prefix tree, folded onto the machine's states as in red-blue state merging.
//
// A branch of the tree hangs from a pair until that pair is given a transition. The branch is then
// folded into what is known of the target, and any clash of outputs refutes the transition. Of the
// twins that nothing enters yet, only the eldest is offered, so each behaviour has one naming.
//
// The arena owns the tables. It needs a machine with one setting, no doubt and no tied pair.
#pragma once

#include "engine/twins/twins.h"
#include "model/model.h"

// A place is a step of the tree, or with this bit a state.
#define PLACE_STATE 0x80000000U

// An input and its output in the tree, with the steps that follow as a linked list.
typedef struct {
  uint32_t input, output;          // While it hangs from a pair, the pair's output counts instead.
  uint32_t child, sibling, parent; // Each may be NONE.
  uint32_t weight;                 // The answers that take it. A search decides heavy steps first.
} TreeStep;

typedef struct {
  uint32_t transition; // Or NONE.
  uint64_t epoch;      // In which it is known to fit, or 0.
} KnownFit;

// What is known of one pair.
typedef struct {
  uint32_t output; // Or ANY_OUTPUT.
  uint32_t step;   // That hangs from it, or did before it had a transition. Or NONE.
  uint32_t taken;  // Its transition, or NONE.
  KnownFit
      fits[2]; // Two transitions that have fitted. Undoing leaves them, so they are only hints.
} FoldedPair;

typedef struct {
  uint32_t *field;
  uint32_t old;
} FoldingChange;

typedef struct {
  uint32_t place, step;
} Meeting;

typedef struct {
  Arena *arena;
  const Machine *machine;
  const Twins *twins;
  ARRAY(TreeStep) steps;
  FoldedPair *slots; // For each pair.
  uint32_t *entered; // For the eldest of some twins, how many of them a transition enters.
  uint32_t *pending; // The pairs without a transition from which more than one step hangs.
  uint32_t pending_count;
  Answers rejects;              // Their inputs are in the tree, and their outputs are not.
  bool refuted;                 // Proved: the answers leave no candidate.
  bool logs;                    // Whether changes can be undone. No answer may then be added.
  ARRAY(FoldingChange) changes; // Since `logs` was set.
  ARRAY(Meeting) meetings;      // Working room.
  Meeting clash;                // The two steps whose outputs last differed. The first may be NONE.
  uint64_t epoch;               // It ends whenever something may cease to fit an entered state.
  uint64_t work;                // Steps of the budget that are not yet paid for.
} Folding;

Folding *folding_start(Arena *arena, const Machine *machine, const Twins *twins);
Folding *folding_copy(Arena *arena, const Folding *original);
// One part of an answer, which must not be an assumption. The folding borrows its tables.
void folding_add(Folding *folding, const Answer *answer, uint32_t weight);
// Pays for the work so far, and returns whether the budget holds.
bool folding_pay(Folding *folding, Budget *budget);

// Where an input leads from a place, or NONE if no answer says. Sets `output`, to ANY_OUTPUT if
// that is unknown.
uint32_t folding_follow(const Folding *folding, uint32_t place, uint32_t input, uint32_t *output);
// The place before the first step of a test.
uint32_t folding_root(const Folding *folding);

// A run of `Twins.sorted`.
typedef struct {
  uint32_t first, end;
} TransitionRange;

// The transitions of a pair that have its known output.
TransitionRange folding_range(const Folding *folding, uint32_t pair);
// How many states the target stands for: none if an elder twin is offered in its place, and all
// its twins that nothing enters yet if it is the eldest of those.
uint32_t folding_namings(const Folding *folding, uint32_t transition);
// Whether a transition enters the state.
bool folding_is_entered(const Folding *folding, uint32_t state);
// How many outputs agree between what hangs from the transition's pair and what is known of its
// target, or NONE if they are apart.
uint32_t folding_evidence(Folding *folding, uint32_t transition);
// Whether they are not apart. It is quicker, since it trusts the slot's fits of this epoch.
bool folding_fits(Folding *folding, uint32_t transition);

// Gives a pair without a transition one from its range. False if outputs clash, in which case only
// undoing makes the folding fit for use again.
bool folding_take(Folding *folding, uint32_t transition);
// Restores the folding as it was when it had made so many changes.
void folding_undo(Folding *folding, size_t change_count);

static inline void folding_set(Folding *folding, uint32_t *field, uint32_t value) {
  if (folding->logs)
    ARRAY_PUSH(folding->arena, &folding->changes, (FoldingChange){field, *field});
  *field = value;
}

// Makes the steps that lead to this one heavier.
void folding_stress(Folding *folding, uint32_t step, uint32_t weight);
