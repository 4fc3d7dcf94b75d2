// Finds interchangeable outputs. Outputs are twins for an input if the same pairs may give them
// with the same targets, and none of those pairs is tied. While no answer mentions either for that
// input, what is proved of one holds for the other.
#pragma once

#include "base/budget.h"
#include "base/key_map.h"
#include "model/model.h"

// From an input and an output that no tied pair gives for it, to a number that only its twins
// share. Inputs with few outputs are left out, and it is NULL if all are. The arena owns it.
const KeyMap *twin_outputs_find(Arena *arena, const Machine *machine, Budget *budget);

// The twins for the last step of a test. It borrows the table and its arena.
typedef struct {
  const KeyMap *twins;
  uint32_t input;
  KeyMap mentioned;
  bool any_reject; // Among the answers.
} FreshOutputs;

// `before` has the outputs of the test's other steps, which count as mentioned too.
FreshOutputs fresh_outputs(Arena *arena, const KeyMap *twins, const Answers *answers, Test test,
                           const uint32_t *before, Budget *budget);
// The number that the output shares with its twins, or NONE if it is mentioned or left out.
uint32_t fresh_output_kind(const FreshOutputs *fresh, uint32_t output);
