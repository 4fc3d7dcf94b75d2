// Reads and writes UTF-8, one character at a time. Nothing else decides what is valid UTF-8.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

// Stands for a byte that starts no valid sequence.
#define UTF8_INVALID UINT32_MAX

// The character at `*offset`, which must lie inside the text. Moves the offset past it, or past
// one byte if it is invalid. Overlong forms and surrogates are invalid.
uint32_t utf8_next(Text text, size_t *offset);
void utf8_add(Buffer *buffer, uint32_t character);
// The length of the byte-order mark that starts the text, or 0.
uint32_t utf8_mark_length(Text text);
