// Proposes tests for a model with many twins, as L# does, to pin its states one after another. The
// basis is the states that a settled folding has entered, which the answers show to be apart.
#pragma once

#include "engine/space/operation.h"

// Is given a test, which lasts as long as the operation, and returns whether it wants another.
typedef struct {
  bool (*visit)(void *context, Test test);
  void *context;
} TestVisitor;

// Offers a few tests with a step that no answer has, the most useful first. They need not be
// questions. The engine's space must have a folding.
void basis_offer_tests(Operation *operation, const QuestionPolicy *policy, TestVisitor visitor);
