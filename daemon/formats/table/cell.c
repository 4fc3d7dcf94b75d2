#include "formats/table/cell.h"

#include <stdlib.h>
#include <string.h>

#include "syntax/characters.h"
#include "syntax/text.h"

#define MARK '\''
#define CONTROL_LETTERS "nrt"
#define CONTROL_BYTES "\n\r\t"
// In English and the main languages of western Europe.
#define BOOLEANS                                                                                   \
  "true false wahr falsch vrai faux verdadero verdadeiro falso vero waar onwaar sant falskt"
#define MONTHS                                                                                     \
  "jan feb mar apr may jun jul aug sep oct nov dec mrz mai okt dez avr jui ene abr ago dic gen "   \
  "mag giu lug set ott fev out mrt mei"

enum { HEX_DIGITS = 4, LONGEST_WORD = 24 };

static bool is_digit(uint32_t character) {
  return character >= '0' && character <= '9';
}

static bool is_letter(uint32_t character) {
  return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

static bool is_punctuation(uint32_t character) {
  return character > ' ' && character < 0x7f && !is_letter(character) && !is_digit(character);
}

static bool is_among(char byte, const char *bytes) {
  return byte && strchr(bytes, byte);
}

size_t cell_find(Text text, const char *bytes) {
  bool escaped = false;
  for (size_t at = 0; at < text.length; at++) {
    if (is_among(text.bytes[at], bytes))
      return at;
    escaped |= text.bytes[at] == MARK;
    at += escaped && text.bytes[at] == '\\';
  }
  return text.length;
}

bool cell_is_one_of(Text text, const char *words) {
  char word[LONGEST_WORD];
  size_t length = 0;
  for (size_t at = 0; at < text.length;) {
    uint32_t character = utf8_next(text, &at);
    if (is_punctuation(character) || character_is_space(character) ||
        character_ends_line(character))
      continue;
    if (character >= 0x80 || length == LONGEST_WORD)
      return false;
    word[length++] = character_lower((char)character);
  }
  while (*words) {
    size_t size = strcspn(words, " ");
    if (size == length && memcmp(words, word, length) == 0)
      return true;
    words += size + (words[size] == ' ');
  }
  return false;
}

bool cell_is_blank(Text text) {
  static const char *const BLANKS[] = {"", "-", "'-", "--", "–", "—", "-/-"};
  for (size_t at = 0; at < LENGTH_OF(BLANKS); at++)
    if (text_is(text, BLANKS[at]))
      return true;
  return false;
}

// What the backslash before `*at` stands for, or 0.
static uint32_t read_escape(Text text, size_t *at) {
  uint32_t letter = *at < text.length ? utf8_next(text, at) : 0;
  if (is_punctuation(letter))
    return letter;
  if (letter < 0x80 && is_among((char)letter, CONTROL_LETTERS))
    return (unsigned char)CONTROL_BYTES[strcspn(CONTROL_LETTERS, (char[]){(char)letter, '\0'})];
  if (letter != 'u' || text.length - *at < HEX_DIGITS)
    return 0;
  char digits[HEX_DIGITS + 1] = {0};
  memcpy(digits, text.bytes + *at, HEX_DIGITS);
  *at += HEX_DIGITS;
  uint32_t character = (uint32_t)strtoul(digits, NULL, 16);
  bool surrogate = character >= 0xd800 && character <= 0xdfff;
  return strspn(digits, "0123456789abcdefABCDEF") == HEX_DIGITS && !surrogate ? character : 0;
}

static const char *check_start(Text text) {
  size_t at = 0;
  uint32_t first = text.length ? utf8_next(text, &at) : 0;
  if (character_is_curly_quote(first))
    return "starts with a curly quote. Delete that, or put a plain `'` in front of the name";
  if (first == '=')
    return "is a formula. Save its value, or put `'` in front if it is a name";
  if (first == '#' || (text.length > 4 && memcmp(text.bytes, "Err:", 4) == 0))
    return "looks like a comment or a spreadsheet's error. Put `'` in front if it is a name";
  return NULL;
}

const char *cell_unescape(Arena *arena, Text text, Text *name) {
  const char *problem = check_start(text);
  if (problem)
    return problem;
  bool escaped = text.length > 0 && text.bytes[0] == MARK;
  Buffer buffer = {.arena = arena};
  for (size_t at = escaped; at < text.length;) {
    uint32_t character = utf8_next(text, &at);
    if (character_ends_line(character))
      return "holds a line break. Give each transition a row, or close an open quote";
    if (character_is_control(character) || character == UTF8_INVALID)
      return "holds a tab or another character that cannot be seen. Delete that";
    if (escaped && character == MARK && at == text.length)
      break; // People close what looks like an opening quote.
    if (escaped && character == '\\') {
      character = read_escape(text, &at);
      if (!character)
        return "has an unknown escape. After `'`, write a backslash as `\\\\`";
    } else if (character == 0x200b || character == 0xfeff) {
      continue;
    } else if (character_is_space(character)) {
      character = ' ';
    }
    utf8_add(&buffer, character);
  }
  *name = buffer_text(&buffer);
  return name->length ? NULL : "is empty. Write a name";
}

// Numbers and formulas also start with signs, currencies and digits from beyond ASCII.
static bool starts_a_word(uint32_t character) {
  if (character < 0xc0)
    return is_letter(character) || character == '_';
  return !(character >= 0x660 && character <= 0x6f9) &&
         !(character >= 0x2000 && character <= 0x2bff) &&
         !(character >= 0xfe50 && character <= 0xffef);
}

// Such as `TRUE`, `MAR1`, `Fri 3 May` or `EUR 5`.
static bool looks_like_a_value(Text name) {
  size_t word = 0;
  while (word < name.length && is_letter((unsigned char)name.bytes[word]))
    word++;
  if (cell_find(name, "0123456789") == name.length)
    return word == name.length && cell_is_one_of(name, BOOLEANS);
  if (word >= 3 && cell_is_one_of(text_slice(name, 0, 3), MONTHS))
    return true;
  return is_among(name.bytes[word], " ,:$");
}

// A spreadsheet that splits at another separator would start a cell here.
static bool follows_a_separator(Text name, size_t at) {
  while (at > 0 && name.bytes[at - 1] == ' ')
    at--;
  return at > 0 && is_among(name.bytes[at - 1], ",;");
}

// False if the character can only stand as an escape.
static bool add_character(Buffer *buffer, Text name, size_t *at) {
  size_t start = *at;
  uint32_t character = utf8_next(name, at);
  char byte = name.bytes[start];
  bool last = *at == name.length;
  if (is_among(byte, CONTROL_BYTES)) {
    buffer_format(buffer, "\\%c", CONTROL_LETTERS[strcspn(CONTROL_BYTES, (char[]){byte, '\0'})]);
    return false;
  }
  if (byte == ' ' ? start == 0 || last
                  : character_is_control(character) || character_is_space(character)) {
    buffer_format(buffer, "\\u%04X", character);
    return false;
  }
  bool special = byte == '|' || (is_punctuation(character) && follows_a_separator(name, start));
  if (special || byte == '\\' || (byte == MARK && last))
    buffer_add_byte(buffer, '\\');
  utf8_add(buffer, character);
  return !special;
}

Text cell_escape(Arena *arena, Text name) {
  size_t second = 0;
  bool plain =
      starts_a_word(utf8_next(name, &second)) && !looks_like_a_value(name) && !check_start(name);
  Buffer buffer = {.arena = arena};
  buffer_add_byte(&buffer, MARK);
  for (size_t at = 0; at < name.length;)
    plain &= add_character(&buffer, name, &at);
  return plain ? name : buffer_text(&buffer);
}
