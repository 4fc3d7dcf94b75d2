// Text: a borrowed view of bytes, and a buffer that builds text in an arena.
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include "base/arena.h"
#include "base/array.h"

#define PRINTF_LIKE(format_at, values_at) __attribute__((format(printf, format_at, values_at)))

// Borrowed bytes. They may hold NULs, and need not end in one.
typedef struct {
  const char *bytes;
  size_t length;
} Text;

Text text_of(const char *string);
Text text_slice(Text text, size_t start, size_t end);
bool text_equal(Text left, Text right);

// The bytes of the indices, as a key for interning.
static inline Text text_of_indices(const Indices *indices) {
  return (Text){(const char *)indices->items, indices->count * sizeof *indices->items};
}

// `Buffer buffer = {.arena = arena}` is empty and ready. The arena owns the bytes.
typedef struct {
  Arena *arena;
  ARRAY(char) bytes;
} Buffer;

void buffer_add(Buffer *buffer, Text text);
void buffer_add_string(Buffer *buffer, const char *string);
void buffer_add_byte(Buffer *buffer, char byte);
PRINTF_LIKE(2, 3) void buffer_format(Buffer *buffer, const char *format, ...);
PRINTF_LIKE(2, 0) void buffer_format_list(Buffer *buffer, const char *format, va_list values);
// What was added so far, followed by a NUL that the length does not count.
Text buffer_text(Buffer *buffer);

PRINTF_LIKE(2, 3) const char *arena_format(Arena *arena, const char *format, ...);
