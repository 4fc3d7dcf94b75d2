// Arrays that grow in an arena, which owns their items. `{0}` is an empty array. Growth moves the
// items, so keep indices and not pointers across a push.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/arena.h"

// "No such index", wherever an index is a uint32_t.
#define NONE UINT32_MAX

#define ARRAY(Type)                                                                                \
  struct {                                                                                         \
    Type *items;                                                                                   \
    size_t count, capacity;                                                                        \
  }

typedef ARRAY(uint32_t) Indices;

// Makes room for `extra` more items, after which `items` is never NULL. These macros evaluate
// `array` more than once.
#define ARRAY_RESERVE(arena, array, extra)                                                         \
  ((void)((!(array)->items || (array)->capacity - (array)->count < (extra)) &&                     \
          ((array)->items = array_grow(arena, (array)->items, (array)->count, &(array)->capacity,  \
                                       extra, sizeof *(array)->items))))

// The pushed value must not itself read or change the array's count.
#define ARRAY_PUSH(arena, array, ...)                                                              \
  (ARRAY_RESERVE(arena, array, 1), (void)((array)->items[(array)->count++] = (__VA_ARGS__)))

#define LENGTH_OF(table) (sizeof(table) / sizeof *(table))

__attribute__((returns_nonnull)) void *array_grow(Arena *arena, const void *items, size_t count,
                                                  size_t *capacity, size_t extra, size_t size);

// `count` indices, each of them NONE.
uint32_t *indices_unset(Arena *arena, size_t count);
// Orders lists as a dictionary does words.
int indices_compare(const Indices *left, const Indices *right);
// The indices must ascend.
bool indices_contain(const Indices *indices, uint32_t index);
// Sorts in ascending order, and drops repeats.
void indices_sort(Indices *indices);
