// What an open engine holds, and the budget, luck and scratch room of one operation on it.
#pragma once

#include "base/key_map.h"
#include "base/random.h"
#include "engine/engine.h"
#include "engine/space/space.h"

struct Engine {
  Model model;
  Effort effort;
  Existence existence; // Whether there is a candidate.
  Space space;         // Unless there is one, only its `picks` hold.
  const bool *live;    // For each transition, whether the space's picks lead to it.
  Candidate witness;   // Only if there is one.
  const KeyMap *twin_outputs;
};

// Whether the pair has just one live transition.
bool engine_is_sure_of(const Engine *engine, uint32_t pair);

// Nothing in an operation outlives it, which is why results repeat.
typedef struct {
  const Engine *engine;
  Budget budget;
  Random random;
  Arena scratch;
} Operation;

Operation operation_start(const Engine *engine, Activity activity, uint64_t seed);
void operation_end(Operation *operation);

// A copy of the witness's picks, as the start of a search for another candidate.
uint32_t *operation_copy_witness(const Operation *operation, Arena *arena);
