#include "model/trail.h"

Test trail_test(Arena *arena, const Trail *trail, uint32_t last) {
  size_t length = 0;
  uint32_t root = last;
  for (; trail->items[root].before != NONE; root = trail->items[root].before)
    length++;
  uint32_t *inputs = ARENA_NEW(arena, uint32_t, length);
  size_t step = length;
  for (uint32_t at = last; at != root; at = trail->items[at].before)
    inputs[--step] = trail->items[at].input;
  return (Test){inputs, length, {.number = trail->items[root].input}};
}
