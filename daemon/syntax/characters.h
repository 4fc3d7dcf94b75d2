// The classes of character that the language tells apart. Each test takes a code point or
// UTF8_INVALID.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/utf8.h"

static inline bool character_ends_line(uint32_t character) {
  return character == '\n' || character == '\r';
}

static inline bool character_is_control(uint32_t character) {
  return character < 0x20 || (character >= 0x7f && character <= 0x9f);
}

// Unicode's spaces, with the two of no width. U+FEFF is also the byte-order mark.
static inline bool character_is_space(uint32_t character) {
  if (character < 0x80)
    return character == ' ' || character == '\t';
  return character == 0xa0 || character == 0x1680 || (character >= 0x2000 && character <= 0x200b) ||
         character == 0x2028 || character == 0x2029 || character == 0x202f || character == 0x205f ||
         character == 0x3000 || character == 0xfeff;
}

static inline bool character_is_curly_quote(uint32_t character) {
  return character >= 0x2018 && character <= 0x201f;
}

static inline bool character_is_arrow(uint32_t character) {
  return character >= 0x2190 && character <= 0x21ff;
}

// Names beyond ASCII are never folded.
static inline char character_lower(char byte) {
  return (char)(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
}

// It may be part of a name without quotes.
static inline bool character_is_bare(uint32_t character) {
  if (character < 0x80)
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') ||
           (character >= '0' && character <= '9') || character == '_' || character == '.' ||
           character == '+' || character == '-';
  return character != UTF8_INVALID && !character_is_control(character) &&
         !character_is_space(character) && !character_is_curly_quote(character) &&
         !character_is_arrow(character);
}

// The same in an expression, where a dot must also not be one of two.
static inline bool character_is_in_word(uint32_t character) {
  return character_is_bare(character) && character != '+' && character != '-';
}

// In a quoted name, a backslash and one of these letters stands for the byte at the same place.
#define ESCAPE_LETTERS "\"\\nrt"
#define ESCAPED_BYTES "\"\\\n\r\t"
