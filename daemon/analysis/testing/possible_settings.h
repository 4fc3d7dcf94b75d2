// The settings that an implementation may still have, and what they agree on.
#pragma once

#include "base/budget.h"
#include "syntax/source.h"

typedef struct {
  const Source *source;
  Candidate oracle;
  Indices possible; // Ascending. There is at least one.
} PossibleSettings;

// All those that agree with the options that `given` names. The arena owns the list.
PossibleSettings possible_settings_open(Arena *arena, const Source *source, Candidate oracle,
                                        Setting given);
// The test up to its first step that cannot happen in some possible setting.
Test possible_settings_safe_part(const PossibleSettings *settings, Test test);
// For how many steps the outputs are those of some possible setting, and the first such setting.
size_t possible_settings_fit(const PossibleSettings *settings, Test test, const uint32_t *outputs,
                             uint32_t *closest);
// Keeps the settings that give the outputs. There must be one.
void possible_settings_narrow(PossibleSettings *settings, Test test, const uint32_t *outputs);
// The oracle's pair at each step of the test, in the arena.
uint32_t *possible_settings_pairs(Arena *arena, const PossibleSettings *settings, uint32_t setting,
                                  Test test);

// The written alternative that the last step takes, in the test's own setting.
uint32_t possible_settings_last_alternative(const PossibleSettings *settings, Test test);

// A shortest test that can happen in all possible settings and tells some of them apart, at its
// last step. It takes none of the `barred` pairs, which ascend. It has no steps if there is none.
// False if the work limit came first.
bool possible_settings_probe(Arena *arena, const PossibleSettings *settings, const Indices *barred,
                             Budget *budget, Test *probe);

// A deterministic machine in which a step can happen only if it can in all possible settings, and
// with one output.
typedef struct {
  Machine machine;
  bool withholds; // It lacks a step that some of them have.
} CommonMachine;

// `spare_output` is one that the oracle never gives. False if the work limit came first.
bool possible_settings_common_machine(Arena *arena, const PossibleSettings *settings,
                                      uint32_t spare_output, Budget *budget, CommonMachine *common);
