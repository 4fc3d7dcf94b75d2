// Reading and replacing whole files. Each function returns NULL on success, and otherwise the
// cause in words for the user. The arena owns the bytes and the words.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/buffer.h"

// The cause for an errno, with what to do about it where that is clear.
const char *file_cause(Arena *arena, int error);

// Refuses more than `limit` bytes without reading them all.
const char *file_read(Arena *arena, const char *path, size_t limit, Text *bytes);
// The same for an open descriptor, which stays open.
const char *file_read_descriptor(Arena *arena, int descriptor, size_t limit, Text *bytes);

// Whether both paths lead to one existing file.
bool file_same(const char *left, const char *right);
// The folder that a write to the path changes, after any symbolic links, with its final slash.
const char *file_folder(Arena *arena, const char *path);
// Why a write would be refused, as far as can be told without trying.
const char *file_check_writable(Arena *arena, const char *path);

// Creates or replaces the file in one step, so that a failure or a signal leaves it as it was.
// Keeps its mode, its owner where permitted, and symbolic links to it. A device or a pipe is
// written in place. Unless `expected` is NULL, refuses a file that holds anything else.
const char *file_write(Arena *arena, const char *path, Text bytes, const Text *expected);
// Like file_write, but refuses a path that is taken.
const char *file_create(Arena *arena, const char *path, Text bytes);

// Bytes too many to hold at once. A piece lasts until the next call, and an empty one ends them.
typedef struct {
  Text (*next)(void *context);
  void *context;
} PieceSource;

// Like file_write, for bytes that come in pieces.
const char *file_write_pieces(Arena *arena, const char *path, PieceSource pieces,
                              const Text *expected);
