#include "model/trail.h"

Test trail_test(Arena *arena, const Trail *trail, uint32_t last) {
  size_t length = 0;
  for (uint32_t at = last; at != NONE; at = trail->items[at].before)
    length++;
  uint32_t *inputs = ARENA_NEW(arena, uint32_t, length);
  size_t step = length;
  for (uint32_t at = last; at != NONE; at = trail->items[at].before)
    inputs[--step] = trail->items[at].input;
  return (Test){.inputs = inputs, .length = length};
}
