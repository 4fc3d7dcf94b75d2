// The conformance suite for a model's oracle, and the words that go with it. The arena owns each
// result.
#pragma once

#include "engine/engine.h"
#include "model/suite.h"
#include "syntax/source.h"

typedef struct {
  Status status;       // Undecided also if the budget ran out while building the suite.
  const char *refusal; // Unless NULL, the suite of this resolved model is too large.
  Suite suite;         // Only if resolved and not refused. Its numbers are the source's.
  const Vocabulary *names;
  Setting setting; // It names every option.
} Conformance;

// `extra_name` is what the caller's user calls `extra_states`, for the refusal.
Conformance conformance_suite(Arena *arena, const Source *source, Effort effort, Setting setting,
                              SuiteMethod method, uint32_t extra_states, uint32_t most_steps,
                              const char *extra_name);
// One of the suite's tests, in its setting.
Answer conformance_test(Arena *arena, const Conformance *conformance, size_t index);
// The suite's size, and what passing it proves, in whole lines that each start with `margin`.
Text conformance_guarantee(Arena *arena, const Conformance *conformance, const char *margin);
