// Proposes tests, by a beam search for the response that says the most about the samples. For
// `best` that is less a little for each step that the expert must read. For `stepwise` it is for
// each step and prompt, and the test is a plan, of which only the first prompt is to be asked.
#pragma once

#include "engine/sampling/samples.h"

typedef struct {
  Test test;
  const double *scores; // For each length from 0 to the test's, the score of that prefix.
} TestProposal;

typedef ARRAY(TestProposal) TestProposals;

// A few tests that split the samples, the best first, in the operation's scratch arena. There are
// none if the samples agree. No test goes through a pair that is marked in `shunned`, which may be
// NULL.
TestProposals choose_tests(Operation *operation, Samples *samples, const QuestionPolicy *policy,
                           const bool *shunned);
