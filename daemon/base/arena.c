#include "base/arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct ArenaBlock {
  ArenaBlock *older;
  size_t size;
  alignas(max_align_t) char bytes[];
};

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define BLOCK_PER_ALLOCATION
#endif
#endif

// AddressSanitizer sees an overrun only if each allocation is a block of its own.
#if defined(BLOCK_PER_ALLOCATION) || defined(__SANITIZE_ADDRESS__)
enum { SMALLEST_BLOCK = 0, LARGEST_BLOCK = 0 };
#else
enum { SMALLEST_BLOCK = 16 << 10, LARGEST_BLOCK = 1 << 20 };
#endif

static _Noreturn void out_of_memory(void) {
  fputs("nfsm: out of memory\n", stderr);
  abort();
}

static void add_block(Arena *arena, size_t needed) {
  size_t size = arena->block ? 2 * arena->block->size : SMALLEST_BLOCK;
  if (size > LARGEST_BLOCK)
    size = LARGEST_BLOCK;
  if (size < needed)
    size = needed;
  ArenaBlock *block = malloc(sizeof *block + size);
  if (!block)
    out_of_memory();
  block->older = arena->block;
  block->size = size;
  *arena = (Arena){.block = block};
}

static void *take(Arena *arena, size_t count, size_t size) {
  size_t bytes = 0;
  if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 4)
    out_of_memory();
  size_t start = (arena->used + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
  if (!arena->block || start + bytes > arena->block->size) {
    add_block(arena, bytes);
    start = 0;
  }
  arena->used = start + bytes;
  return arena->block->bytes + start;
}

void *arena_fill(Arena *arena, size_t count, size_t size, int byte) {
  void *room = take(arena, count, size);
  return memset(room, byte, count * size);
}

void *arena_allocate(Arena *arena, size_t count, size_t size) {
  return arena_fill(arena, count, size, 0);
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
  void *copy = take(arena, count, size);
  return count ? memcpy(copy, items, count * size) : copy;
}

char *arena_string(Arena *arena, const char *bytes, size_t length) {
  char *string = take(arena, length + 1, 1);
  if (length)
    memcpy(string, bytes, length);
  string[length] = '\0';
  return string;
}

void arena_release(Arena *arena) {
  for (ArenaBlock *block = arena->block, *older = NULL; block; block = older) {
    older = block->older;
    free(block);
  }
  *arena = (Arena){0};
}
