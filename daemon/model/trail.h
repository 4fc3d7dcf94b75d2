// The tests that a search has tried, each stored as one input after an earlier test. The arena
// owns them.
#pragma once

#include <stdint.h>

#include "model/model.h"

typedef struct {
  uint32_t before; // The index of the test that this one extends, or NONE for an empty test.
  uint32_t input;  // For an empty test, its setting.
} TrailStep;

typedef ARRAY(TrailStep) Trail;

// Returns the index of the longer test.
static inline uint32_t trail_extend(Arena *arena, Trail *trail, uint32_t before, uint32_t input) {
  ARRAY_PUSH(arena, trail, (TrailStep){before, input});
  return (uint32_t)trail->count - 1;
}

// Returns the index of the empty test in a setting.
static inline uint32_t trail_start(Arena *arena, Trail *trail, uint32_t setting) {
  return trail_extend(arena, trail, NONE, setting);
}

Test trail_test(Arena *arena, const Trail *trail, uint32_t last);
