// Converts text as people save it to UTF-8, and back. The arena owns each result, unless it is a
// view of the argument.
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

typedef enum {
  CHARSET_UTF8,
  CHARSET_UTF32_LITTLE,
  CHARSET_UTF32_BIG,
  CHARSET_UTF16_LITTLE,
  CHARSET_UTF16_BIG,
  CHARSET_WINDOWS_1252, // Always a guess, since nothing in a file marks it.
} Charset;

// `{0}` is plain UTF-8.
typedef struct {
  Charset charset;
  bool marked; // The bytes start with a byte-order mark.
} Encoding;

const char *charset_name(Charset charset);

typedef struct {
  Encoding encoding;
  Text text;           // In UTF-8, without the mark. On a problem, the text that comes before it.
  const char *problem; // NULL, or why the bytes are not text.
} Decoded;

Decoded encoding_decode(Arena *arena, Text bytes);

// For bytes that come in pieces. `{0}` is ready.
typedef struct {
  Encoding encoding;
  bool started;
  bool has_sequence; // Some character so far was valid UTF-8 of several bytes.
} Decoder;

// Takes bytes off the front. Unless they are the last, it leaves those that need more to follow.
Decoded decoder_take(Arena *arena, Decoder *decoder, Text *rest, bool last);

// The inverse of decoding. False if the encoding cannot hold some character of the text.
bool encoding_encode(Arena *arena, Encoding encoding, Text text, Text *bytes);
