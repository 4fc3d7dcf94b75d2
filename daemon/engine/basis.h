// Tests for a model with many twins, chosen as in L# to pin its states one after another. The
// basis is the states that a settled folding has entered, which the answers show to be apart.
#pragma once

#include "engine/internal.h"

// Hears a test, which lasts as long as the call, and returns whether it wants another.
typedef struct {
  bool (*hear)(void *context, Test test);
  void *context;
} TestListener;

// Offers a few tests with a step that no answer has, the most useful first. They need not be
// questions. The engine's space must have a folding.
void basis_offer_tests(Call *call, const QuestionPolicy *policy, TestListener listener);
