#include "formats/json/scanner.h"

#include <string.h>

#include "syntax/characters.h"

enum {
  MOST_DEPTH = 100,
  HIGH_SURROGATE = 0xd800,
  LOW_SURROGATE = 0xdc00,
  SURROGATES = 0x400,
  FIRST_ASTRAL = 0x10000
};

static char current(const JsonScanner *scanner) {
  return (char)(scanner->offset < scanner->text.length ? scanner->text.bytes[scanner->offset]
                                                       : '\0');
}

static bool accept_any(JsonScanner *scanner, const char *bytes) {
  bool found = current(scanner) && strchr(bytes, current(scanner));
  scanner->offset += found;
  return found;
}

static void fail(JsonScanner *scanner, Span span, const char *message) {
  if (!scanner->failed)
    importer_error(scanner->importer, span, "%s", message);
  scanner->failed = true;
}

char json_peek(JsonScanner *scanner) {
  for (size_t end = scanner->offset; end < scanner->text.length; scanner->offset = (uint32_t)end) {
    uint32_t character = utf8_next(scanner->text, &end);
    if (!character_is_space(character) && !character_ends_line(character))
      break;
  }
  return current(scanner);
}

void json_expected(JsonScanner *scanner, const char *what) {
  Arena *arena = scanner->importer->arena;
  size_t end = scanner->offset;
  if (end == scanner->text.length) {
    fail(scanner, (Span){scanner->offset, scanner->offset},
         arena_format(arena, "The text ends where it needs %s.", what));
    return;
  }
  uint32_t character = utf8_next(scanner->text, &end);
  Span span = {scanner->offset, (uint32_t)end};
  const char *cause = "";
  if (character_is_curly_quote(character) || character == '\'')
    cause = " Curly or single quotes do not quote in JSON. Use straight double ones.";
  else if (character == '/')
    cause = " JSON has no comments.";
  fail(scanner, span,
       arena_format(arena, "This should be %s, not %s.%s", what,
                    importer_quote(scanner->importer, span_text(scanner->text, span)), cause));
}

static bool take(JsonScanner *scanner, char byte, const char *what) {
  if (json_peek(scanner) == byte)
    scanner->offset++;
  else
    json_expected(scanner, what);
  return !scanner->failed;
}

static bool next_in(JsonScanner *scanner, size_t index, bool is_object) {
  const char *close = is_object ? "}" : "]";
  if (index == 0)
    take(scanner, is_object ? '{' : '[', is_object ? "an object" : "an array");
  json_peek(scanner);
  if (scanner->failed || accept_any(scanner, close))
    return false;
  Span comma = {scanner->offset, scanner->offset + 1};
  if (index > 0 && take(scanner, ',', is_object ? "`,` or `}`" : "`,` or `]`") &&
      json_peek(scanner) == *close)
    fail(scanner, comma, "JSON allows no comma after the last item. Delete it.");
  return !scanner->failed;
}

// Four hexadecimal digits, or NONE.
static uint32_t scan_unit(JsonScanner *scanner) {
  static const char DIGITS[] = "0123456789abcdef";
  uint32_t unit = 0;
  for (int count = 0; count < 4; count++, scanner->offset++) {
    const char *digit = memchr(DIGITS, character_lower(current(scanner)), sizeof DIGITS - 1);
    if (!digit)
      return NONE;
    unit = unit << 4 | (uint32_t)(digit - DIGITS);
  }
  return unit;
}

// What follows a backslash, or NONE.
static uint32_t scan_escape(JsonScanner *scanner) {
  static const char LETTERS[] = "\"\\/bfnrt", MEANINGS[] = "\"\\/\b\f\n\r\t";
  char letter = current(scanner);
  if (accept_any(scanner, LETTERS))
    return (uint32_t)MEANINGS[strchr(LETTERS, letter) - LETTERS];
  uint32_t high = accept_any(scanner, "u") ? scan_unit(scanner) : NONE;
  if (high - HIGH_SURROGATE >= 2 * SURROGATES)
    return high;
  uint32_t low = high < LOW_SURROGATE && accept_any(scanner, "\\") && accept_any(scanner, "u")
                     ? scan_unit(scanner)
                     : NONE;
  if (low - LOW_SURROGATE >= SURROGATES)
    return NONE;
  return FIRST_ASTRAL + (high - HIGH_SURROGATE) * SURROGATES + (low - LOW_SURROGATE);
}

static FoundName scan_string(JsonScanner *scanner) {
  uint32_t start = scanner->offset++;
  uint32_t copied = scanner->offset;
  Buffer name = {.arena = scanner->importer->arena};
  while (!scanner->failed && current(scanner) != '"') {
    uint32_t at = scanner->offset;
    if ((unsigned char)current(scanner) < ' ') {
      fail(scanner, (Span){start, at},
           "This string needs a straight `\"` before the end of its line, and an escape for any "
           "control character.");
    } else if (accept_any(scanner, "\\")) {
      uint32_t character = scan_escape(scanner);
      buffer_add(&name, text_slice(scanner->text, copied, at));
      copied = scanner->offset;
      if (character == NONE)
        fail(scanner, (Span){at, copied},
             "This escape gives no character. For a backslash, write two.");
      else
        utf8_add(&name, character);
    } else {
      scanner->offset++;
    }
  }
  Text text = text_slice(scanner->text, copied, scanner->offset);
  if (name.bytes.count) {
    buffer_add(&name, text);
    text = buffer_text(&name);
  }
  accept_any(scanner, "\"");
  return (FoundName){.text = text, .span = {start, scanner->offset}};
}

static bool accept_digits(JsonScanner *scanner) {
  uint32_t start = scanner->offset;
  while (accept_any(scanner, "0123456789")) {
  }
  return scanner->offset > start;
}

static bool accept_number(JsonScanner *scanner) {
  JsonScanner ahead = *scanner;
  accept_any(&ahead, "-");
  if (!accept_digits(&ahead) || (accept_any(&ahead, ".") && !accept_digits(&ahead)))
    return false;
  if (accept_any(&ahead, "eE")) {
    accept_any(&ahead, "+-");
    if (!accept_digits(&ahead))
      return false;
  }
  *scanner = ahead;
  return true;
}

bool json_next_item(JsonScanner *scanner, size_t index) {
  return next_in(scanner, index, false);
}

bool json_next_member(JsonScanner *scanner, size_t index, FoundName *key) {
  if (!next_in(scanner, index, true))
    return false;
  if (json_peek(scanner) == '"')
    *key = scan_string(scanner);
  else
    json_expected(scanner, "a member's name in double quotes");
  return take(scanner, ':', "`:`");
}

FoundName json_scan_name(JsonScanner *scanner) {
  if (json_peek(scanner) == '"')
    return scan_string(scanner);
  uint32_t start = scanner->offset;
  if (!accept_number(scanner))
    json_expected(scanner, "a name in double quotes");
  Span span = {start, scanner->offset};
  return (FoundName){.text = span_text(scanner->text, span), .span = span};
}

static bool accept_literal(JsonScanner *scanner) {
  static const char *const LITERALS[] = {"true", "false", "null"};
  for (size_t at = 0; at < LENGTH_OF(LITERALS); at++) {
    size_t end = scanner->offset + strlen(LITERALS[at]);
    if (end <= scanner->text.length &&
        text_equal(text_slice(scanner->text, scanner->offset, end), text_of(LITERALS[at]))) {
      scanner->offset = (uint32_t)end;
      return true;
    }
  }
  return false;
}

// NOLINTNEXTLINE(misc-no-recursion): values nest, up to MOST_DEPTH.
static void skip_nested(JsonScanner *scanner, unsigned depth) {
  char first = json_peek(scanner);
  FoundName key;
  if (depth > MOST_DEPTH)
    fail(scanner, (Span){scanner->offset, scanner->offset},
         arena_format(scanner->importer->arena, "Values may nest only %d deep.", MOST_DEPTH));
  else if (first == '{' || first == '[')
    for (size_t at = 0;
         first == '{' ? json_next_member(scanner, at, &key) : json_next_item(scanner, at); at++)
      skip_nested(scanner, depth + 1);
  else if (first == '"')
    scan_string(scanner);
  else if (!accept_number(scanner) && !accept_literal(scanner))
    json_expected(scanner, "a value");
}

void json_skip_value(JsonScanner *scanner) {
  skip_nested(scanner, 0);
}
