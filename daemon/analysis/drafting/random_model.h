// A random uncertain model and the true machine that is hidden in it, as in the paper's experiment.
#pragma once

#include "base/random.h"
#include "syntax/named.h"

typedef struct {
  uint32_t states, inputs, outputs;
  uint32_t degree; // Of an uncertain pair. At most states times outputs.
  uint64_t pairs, uncertain_pairs;
} RandomModelSize;

typedef struct {
  NamedModel truth;
  Text text; // Of the uncertain model. It may pass the limit on a text's length.
} RandomModel;

// The transitions must be within MACHINE_MOST_TRANSITIONS. The arena owns the result.
RandomModel random_model(Arena *arena, RandomModelSize size, Random *random);
