// Memory that is freed all at once. A function that takes an arena puts its result there, and the
// result lives until the arena's owner releases it. An arena belongs to one thread at a time.
#pragma once

#include <stddef.h>

typedef struct ArenaBlock ArenaBlock;

// `Arena arena = {0}` is empty and ready.
typedef struct {
  ArenaBlock *block;
  size_t used; // Bytes taken from the newest block.
} Arena;

// Zeroed room for `count` items. Never NULL: the limits on input bound every size, so running out
// of memory ends the process.
void *arena_allocate(Arena *arena, size_t count, size_t size);
// The same with every byte set to `byte`.
void *arena_fill(Arena *arena, size_t count, size_t size, int byte);
void *arena_copy(Arena *arena, const void *items, size_t count, size_t size);
// A copy of `length` bytes with a NUL after them.
char *arena_string(Arena *arena, const char *bytes, size_t length);
// Frees everything and leaves the arena empty and ready.
void arena_release(Arena *arena);

#define ARENA_NEW(arena, Type, count) ((Type *)arena_allocate(arena, count, sizeof(Type)))
#define ARENA_COPY(arena, items, count) arena_copy(arena, items, count, sizeof *(items))
