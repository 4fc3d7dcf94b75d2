#include "formats/label/brackets.h"

#include <string.h>

#include "syntax/characters.h"
#include "syntax/text.h"

static bool is_one_of(char byte, const char *bytes) {
  while (*bytes && *bytes != byte)
    bytes++;
  return *bytes;
}

// The offset after the quotation that starts here, or else `start`. An apostrophe starts none.
static size_t quotation_end(Text text, size_t start) {
  enum { MOST_BYTES = 256 }; // So that unclosed quotes cost little.
  char byte = text.bytes[start];
  const char *close = NULL;
  if (byte == '"')
    close = "\"";
  else if (byte == '\'' && (start == 0 || !character_is_in_word((uint8_t)text.bytes[start - 1])))
    close = "'";
  else if (byte == *"“" && text_starts_with(text_from(text, start), "“"))
    close = "”";
  for (size_t at = start + 1; close && at < text.length && at - start < MOST_BYTES; at++)
    if (text.bytes[at] == *close && text_starts_with(text_from(text, at), close))
      return at + strlen(close);
  return start;
}

// The same for a pair of brackets.
static size_t pair_end(Text text, size_t start) {
  size_t depth = 0;
  for (size_t at = start; at < text.length;) {
    size_t end = quotation_end(text, at);
    depth += is_one_of(text.bytes[at], "([{");
    if (is_one_of(text.bytes[at], ")]}") && --depth == 0)
      return at + 1;
    at = end > at ? end : at + 1;
  }
  return start;
}

size_t outside_next(BracketScanner *outside, const char *bytes) {
  Text text = outside->text;
  while (outside->at < text.length) {
    size_t start = outside->at;
    char byte = text.bytes[start];
    size_t end = quotation_end(text, start);
    if (!outside->flat && (byte == '(' || byte == '[' || byte == '{')) {
      end = pair_end(text, start);
      outside->flat = end == start;
    }
    outside->at = end > start ? end : start + 1;
    if (is_one_of(byte, bytes))
      return start;
  }
  return text.length;
}
