// Holds bytes that grow on the heap. Their holder owns them, and frees them with bytes_release.
#pragma once

#include <stddef.h>

// `Bytes bytes = {0}` is empty and ready. Once anything is added, a NUL follows the data.
typedef struct {
  char *data;
  size_t length, capacity;
} Bytes;

void bytes_add(Bytes *bytes, const char *data, size_t length);
void bytes_add_string(Bytes *bytes, const char *string);
// Puts `data`, which must lie outside the bytes, in place of those from `start` up to `end`.
void bytes_replace(Bytes *bytes, size_t start, size_t end, const char *data, size_t length);
// Leaves the bytes empty and ready.
void bytes_release(Bytes *bytes);

// Returns newly allocated `memory`, or ends the process if it is NULL. The limits on input bound
// every size, so there is nothing better to do.
void *memory_checked(void *memory);
