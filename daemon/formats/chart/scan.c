#include "formats/chart/scan.h"

#include <string.h>

#include "formats/control_pictures.h"
#include "formats/importer.h"
#include "syntax/characters.h"
#include "syntax/text.h"

enum { LAST_CHARACTER = 0x10ffff, FIRST_SURROGATE = 0xd800, LAST_SURROGATE = 0xdfff };

bool scan_line(Text *rest, Text *line) {
  if (rest->length == 0)
    return false;
  size_t end = text_find_line_end(*rest, 0);
  *line = text_trimmed(text_slice(*rest, 0, end));
  *rest = text_from(*rest, end + (end < rest->length));
  return true;
}

void scan_skip(Text *rest, size_t count) {
  for (size_t next = count; next < rest->length && character_is_space(utf8_next(*rest, &next));)
    count = next;
  *rest = text_from(*rest, count);
}

static bool starts_in_any_case(Text text, Text mark) {
  if (text.length < mark.length)
    return false;
  for (size_t at = 0; at < mark.length; at++)
    if (character_lower(text.bytes[at]) != mark.bytes[at])
      return false;
  return true;
}

bool scan_starts(Text text, const char *mark) {
  return starts_in_any_case(text, text_of(mark));
}

bool scan_ends(Text text, const char *mark) {
  size_t length = strlen(mark);
  return text.length >= length && scan_starts(text_from(text, text.length - length), mark);
}

size_t scan_find(Text text, const char *mark) {
  size_t at = 0;
  while (at < text.length &&
         (character_lower(text.bytes[at]) != *mark || !scan_starts(text_from(text, at), mark)))
    at++;
  return at;
}

bool scan_has(Text text, const char *mark) {
  return scan_find(text, mark) < text.length;
}

bool scan_mark(Text *rest, const char *mark) {
  if (!scan_starts(*rest, mark))
    return false;
  scan_skip(rest, strlen(mark));
  return true;
}

static bool continues_word(Text text, size_t at) {
  if (at == text.length)
    return false;
  char byte = text.bytes[at];
  uint32_t character = utf8_next(text, &at);
  return is_letter_or_digit(byte) || byte == '_' ||
         (character >= 0x80 && character_is_bare(character));
}

bool scan_word(Text *rest, const char *words) {
  while (*words) {
    Text word = {words, strcspn(words, " ")};
    if (starts_in_any_case(*rest, word) && !continues_word(*rest, word.length)) {
      scan_skip(rest, word.length);
      return true;
    }
    words += word.length + (words[word.length] == ' ');
  }
  return false;
}

bool scan_is(Text text, const char *words) {
  return scan_word(&text, words) && text.length == 0;
}

bool scan_between(Text *rest, const char *open, const char *close, Text *inside) {
  if (!scan_starts(*rest, open))
    return false;
  Text after = text_from(*rest, strlen(open));
  size_t end = scan_find(after, close);
  if (end == after.length)
    return false;
  *inside = text_slice(after, 0, end);
  scan_skip(rest, strlen(open) + end + strlen(close));
  return true;
}

size_t scan_reference(Text text, const char *open, uint32_t base, const char *close,
                      uint32_t *character) {
  static const char DIGITS[] = "0123456789abcdef";
  if (!scan_starts(text, open))
    return 0;
  size_t at = strlen(open);
  uint32_t value = 0;
  for (; at < text.length && value <= LAST_CHARACTER; at++) {
    const char *digit = memchr(DIGITS, character_lower(text.bytes[at]), base);
    if (!digit)
      break;
    value = value * base + (uint32_t)(digit - DIGITS);
  }
  if (value == 0 || value > LAST_CHARACTER ||
      (value >= FIRST_SURROGATE && value <= LAST_SURROGATE) ||
      !scan_starts(text_from(text, at), close))
    return 0;
  *character = character_of_picture(value);
  return at + strlen(close);
}
