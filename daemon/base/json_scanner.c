#include "base/json_scanner.h"

#include <ctype.h>
#include <string.h>

#include "base/utf8.h"

enum {
  HIGH_SURROGATE = 0xd800,
  LOW_SURROGATE = 0xdc00,
  SURROGATES = 0x400,
  FIRST_ASTRAL = 0x10000,
  REPLACEMENT_CHARACTER = 0xfffd,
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

static void report(JsonScanner *scanner, JsonFault fault) {
  if (!scanner->failed && scanner->dialect->report)
    scanner->dialect->report(scanner, fault);
  scanner->failed = true;
}

static void fail(JsonScanner *scanner, JsonFaultKind kind, uint32_t start, uint32_t end) {
  report(scanner, (JsonFault){kind, start, end, NULL});
}

// No dialect takes it for a blank, which spares most tokens the asking.
static bool is_visible_ascii(char byte) {
  return byte > ' ' && byte <= '~';
}

char json_peek(JsonScanner *scanner) {
  size_t end = scanner->offset;
  while (!is_visible_ascii(current(scanner)) && end < scanner->text.length &&
         scanner->dialect->is_blank(utf8_next(scanner->text, &end)))
    scanner->offset = (uint32_t)end;
  return current(scanner);
}

void json_expected(JsonScanner *scanner, const char *what) {
  size_t end = scanner->offset;
  if (end < scanner->text.length)
    utf8_next(scanner->text, &end);
  report(scanner, (JsonFault){JSON_UNEXPECTED, scanner->offset, (uint32_t)end, what});
}

void json_expect_end(JsonScanner *scanner, const char *what) {
  json_peek(scanner);
  if (scanner->offset < scanner->text.length)
    json_expected(scanner, what);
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
  uint32_t comma = scanner->offset;
  if (index > 0 && take(scanner, ',', is_object ? "`,` or `}`" : "`,` or `]`") &&
      json_peek(scanner) == *close)
    fail(scanner, JSON_LAST_COMMA, comma, comma + 1);
  return !scanner->failed;
}

// Four hexadecimal digits, or NONE.
static uint32_t scan_unit(JsonScanner *scanner) {
  static const char DIGITS[] = "0123456789abcdef";
  uint32_t unit = 0;
  for (int count = 0; count < 4; count++, scanner->offset++) {
    const char *digit = memchr(DIGITS, tolower((unsigned char)current(scanner)), sizeof DIGITS - 1);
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
  uint32_t past_high = scanner->offset;
  uint32_t low = high < LOW_SURROGATE && accept_any(scanner, "\\") && accept_any(scanner, "u")
                     ? scan_unit(scanner)
                     : NONE;
  if (low - LOW_SURROGATE < SURROGATES)
    return FIRST_ASTRAL + (high - HIGH_SURROGATE) * SURROGATES + (low - LOW_SURROGATE);
  if (!scanner->dialect->mends_strings)
    return NONE;
  scanner->offset = past_high;
  return REPLACEMENT_CHARACTER;
}

// Passes the bytes of a string that stand for themselves, and returns them.
static Text scan_plain(JsonScanner *scanner) {
  const unsigned char *bytes = (const unsigned char *)scanner->text.bytes;
  unsigned char least = scanner->dialect->mends_strings ? 0 : ' ';
  uint32_t start = scanner->offset;
  uint32_t end = start;
  while (end < scanner->text.length && bytes[end] >= least && bytes[end] != '"' &&
         bytes[end] != '\\')
    end++;
  scanner->offset = end;
  return text_slice(scanner->text, start, end);
}

// The whole of a string that has an escape after its plain `start`.
static Text scan_escaped(JsonScanner *scanner, Text start) {
  Buffer text = {.arena = scanner->arena};
  buffer_add(&text, start);
  while (current(scanner) == '\\') {
    uint32_t backslash = scanner->offset++;
    uint32_t character = scan_escape(scanner);
    if (character == NONE) {
      fail(scanner, JSON_BAD_ESCAPE, backslash, scanner->offset);
      break;
    }
    utf8_add(&text, character);
    buffer_add(&text, scan_plain(scanner));
  }
  return buffer_text(&text);
}

static JsonScalar scan_string(JsonScanner *scanner) {
  uint32_t start = scanner->offset++;
  Text text = scan_plain(scanner);
  if (current(scanner) == '\\')
    text = scan_escaped(scanner, text);
  if (current(scanner) == '"')
    scanner->offset++;
  else
    fail(scanner, JSON_OPEN_STRING, start, scanner->offset);
  return (JsonScalar){text, start, scanner->offset};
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

bool json_next_key(JsonScanner *scanner, size_t index, JsonScalar *key) {
  if (!next_in(scanner, index, true))
    return false;
  if (json_peek(scanner) == '"')
    *key = scan_string(scanner);
  else
    json_expected(scanner, "a member's name in double quotes");
  return take(scanner, ':', "`:`");
}

JsonScalar json_scan_scalar(JsonScanner *scanner, const char *what) {
  if (json_peek(scanner) == '"')
    return scan_string(scanner);
  uint32_t start = scanner->offset;
  if (!accept_number(scanner))
    json_expected(scanner, what);
  return (JsonScalar){text_slice(scanner->text, start, scanner->offset), start, scanner->offset};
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

// NOLINTNEXTLINE(misc-no-recursion): values nest, up to JSON_MOST_SKIPPED_DEPTH.
static void skip_nested(JsonScanner *scanner, unsigned depth) {
  char first = json_peek(scanner);
  JsonScalar key;
  if (depth > JSON_MOST_SKIPPED_DEPTH)
    fail(scanner, JSON_TOO_DEEP, scanner->offset, scanner->offset);
  else if (first == '{' || first == '[')
    for (size_t at = 0;
         first == '{' ? json_next_key(scanner, at, &key) : json_next_item(scanner, at); at++)
      skip_nested(scanner, depth + 1);
  else if (first == '"')
    scan_string(scanner);
  else if (!accept_number(scanner) && !accept_literal(scanner))
    json_expected(scanner, "a value");
}

void json_skip_value(JsonScanner *scanner) {
  skip_nested(scanner, 0);
}
