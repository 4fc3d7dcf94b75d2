// A complete conformance suite for a deterministic machine. Any deterministic
// implementation that has the same inputs, and at most `extra_states` states more than the minimal
// machine, passes it only if it is equivalent. Steps that cannot happen are left out, and then that
// holds for the sequences that can, provided that possible steps tell all states apart.
#pragma once

#include "model/test_tree.h"

enum { SUITE_MOST_EXTRA_STATES = 100 };

typedef enum { SUITE_METHOD_S, SUITE_METHOD_HSI } SuiteMethod;

// Why HSI made a suite that was asked of the S-method.
typedef enum { FALLBACK_NONE, FALLBACK_INSEPARABLE, FALLBACK_COSTLY, FALLBACK_SMALLER } Fallback;

typedef struct {
  Machine minimal;
  Indices states;       // Those that possible steps reach, nearest first.
  bool partial;         // They have steps that cannot happen.
  uint64_t inseparable; // Pairs of them that only such steps tell apart.
  uint32_t extra_states;
  SuiteMethod method; // The one that made it.
  Fallback fallback;
  TestTree tree;
  Indices leaves; // One for each test.
} Suite;

typedef enum { SUITE_BUILT, SUITE_TOO_LARGE, SUITE_UNDECIDED } SuiteOutcome;

// Gives up as soon as the tests are sure to have more than `most_steps` in all. The arena owns the
// suite, which borrows nothing.
SuiteOutcome suite_build(Arena *arena, Candidate oracle, SuiteMethod method, uint32_t extra_states,
                         uint32_t most_steps, Budget *budget, Suite *suite);
// One of the tests with its expected outputs, in the arena.
Answer suite_test(Arena *arena, const Suite *suite, size_t index);
