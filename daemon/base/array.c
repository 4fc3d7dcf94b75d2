#include "base/array.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 8 };

void *array_grow(Arena *arena, const void *items, size_t count, size_t *capacity, size_t extra,
                 size_t size) {
  size_t growth = *capacity ? *capacity : FIRST_CAPACITY;
  if (growth < extra)
    growth = extra;
  if (__builtin_add_overflow(*capacity, growth, capacity))
    *capacity = SIZE_MAX; // The arena refuses it.
  void *grown = arena_allocate(arena, *capacity, size);
  return count ? memcpy(grown, items, count * size) : grown;
}

uint32_t *indices_unset(Arena *arena, size_t count) {
  return arena_fill(arena, count, sizeof(uint32_t), 0xff);
}

static int ascending(const void *left, const void *right) {
  uint32_t a = *(const uint32_t *)left;
  uint32_t b = *(const uint32_t *)right;
  return (a > b) - (a < b);
}

void indices_sort(Indices *indices) {
  if (indices->count < 2)
    return;
  qsort(indices->items, indices->count, sizeof *indices->items, ascending);
  size_t kept = 1;
  for (size_t at = 1; at < indices->count; at++)
    if (indices->items[at] != indices->items[kept - 1])
      indices->items[kept++] = indices->items[at];
  indices->count = kept;
}

int indices_compare(const Indices *left, const Indices *right) {
  for (size_t at = 0; at < left->count && at < right->count; at++)
    if (left->items[at] != right->items[at])
      return left->items[at] < right->items[at] ? -1 : 1;
  return (left->count > right->count) - (left->count < right->count);
}

bool indices_contain(const Indices *indices, uint32_t index) {
  return indices->count &&
         bsearch(&index, indices->items, indices->count, sizeof index, ascending) != NULL;
}
