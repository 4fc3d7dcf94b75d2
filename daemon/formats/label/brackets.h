// Finding punctuation that stands outside all brackets and quotes.
#pragma once

#include "base/buffer.h"

typedef struct {
  Text text;
  size_t at;
  bool flat; // A bracket is never closed, so the rest is plain text.
} BracketScanner;

// Moves to just after the next of these bytes that nothing encloses, and gives its offset. At the
// end, that is the length. An opening bracket can be found too, and then all its pair is passed.
size_t outside_next(BracketScanner *outside, const char *bytes);

static inline size_t outside_find(Text text, const char *bytes) {
  return outside_next(&(BracketScanner){.text = text}, bytes);
}
