// Running tests on an implementation, and making a failure as short as it gets.
#pragma once

#include "analysis/testing/possible_settings.h"

// The implementation under test. It is reset before each test.
typedef struct {
  // Fills in one output for each step of each test. Returns how many tests, from the first, got a
  // response: fewer than `count` if the implementation broke down. It may then be asked again.
  size_t (*run)(void *context, const Test *tests, size_t count, uint32_t *const *outputs);
  void *context;
} Implementation;

// A test whose response fits a possible setting at every step but the last.
typedef struct {
  Test test; // In the setting that fits longest.
  const uint32_t *observed;
} Failure;

// False if some possible setting gives the outputs. The failure borrows them and the inputs.
bool failure_find(const PossibleSettings *settings, Test test, const uint32_t *outputs,
                  Failure *failure);
Failure failure_copy(Arena *arena, Failure failure);
// Equal for failures whose last steps have the same written alternative and observed output.
uint64_t failure_symptom(const PossibleSettings *settings, Failure failure);

// Leaves a failure from which no step can be dropped: without any one step it passes, as far as it
// can happen. `common` is the settings' common ground. False if the implementation broke down, and
// the failure is then the shortest so far. The arena owns it.
bool failure_shrink(Arena *arena, const PossibleSettings *settings, const Machine *common,
                    Implementation implementation, Failure *failure);
