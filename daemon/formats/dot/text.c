#include "formats/dot/text.h"

#include <string.h>

#include "formats/control_pictures.h"
#include "syntax/characters.h"
#include "syntax/text.h"

enum {
  REFERENCE_MOST_BYTES = 12,
  LAST_CHARACTER = 0x10ffff,
  FIRST_SURROGATE = 0xd800,
  LAST_SURROGATE = 0xdfff
};

typedef struct {
  Importer *importer;
  Span span;
  bool html; // So a backslash is no escape.
} LabelPlace;

static uint32_t numbered_character(Text digits) {
  static const char DIGITS[] = "0123456789abcdef";
  bool hexadecimal = digits.length > 1 && character_lower(digits.bytes[0]) == 'x';
  size_t base = hexadecimal ? 16 : 10;
  uint64_t value = 0;
  for (size_t at = hexadecimal; at < digits.length; at++) {
    const char *digit = memchr(DIGITS, character_lower(digits.bytes[at]), base);
    if (!digit)
      return NONE;
    value = value * base + (size_t)(digit - DIGITS);
  }
  if (value == 0 || value > LAST_CHARACTER || (value >= FIRST_SURROGATE && value <= LAST_SURROGATE))
    return NONE;
  return character_of_picture((uint32_t)value);
}

static uint32_t named_character(Text name) {
  static const struct {
    const char *name;
    char character;
  } ENTITIES[] = {{"amp", '&'},  {"lt", '<'},    {"gt", '>'},
                  {"quot", '"'}, {"apos", '\''}, {"nbsp", ' '}};
  for (size_t at = 0; at < LENGTH_OF(ENTITIES); at++)
    if (text_equal(name, text_of(ENTITIES[at].name)))
      return (uint32_t)ENTITIES[at].character;
  return NONE;
}

// Reads what follows an `&`. If that is no reference, the `&` stands for itself.
static uint32_t read_reference(const LabelPlace *place, Text text, size_t *offset, bool *blank) {
  size_t end = *offset;
  while (end < text.length && end - *offset < REFERENCE_MOST_BYTES &&
         (text.bytes[end] == '#' || character_is_bare((unsigned char)text.bytes[end])))
    end++;
  if (end == *offset || end == text.length || text.bytes[end] != ';')
    return '&';
  Text name = text_slice(text, *offset, end);
  bool numbered = name.bytes[0] == '#';
  uint32_t character = numbered ? numbered_character(text_from(name, 1)) : named_character(name);
  if (character == NONE) {
    importer_warn(place->importer, place->span,
                  "%s is not a reference that nfsm knows, so it stays in the name. Write the "
                  "character itself, or `&amp;` for the `&`.",
                  importer_quote(place->importer, text_slice(text, *offset - 1, end + 1)));
    return '&';
  }
  *offset = end + 1;
  *blank = !numbered && character == ' ';
  return character;
}

// Any space or line end that is not escaped is a plain space. Trimming spares those that are.
static Text unescape(const LabelPlace *place, Text text, bool trim) {
  Buffer name = {.arena = place->importer->arena};
  size_t solid_end = 0;
  for (size_t at = 0; at < text.length;) {
    size_t start = at;
    uint32_t character = utf8_next(text, &at);
    bool blank = character_is_space(character) || character_ends_line(character);
    if (character == '&')
      character = read_reference(place, text, &at, &blank);
    else if (character == '\\' && !place->html && at < text.length && text.bytes[at] == '\\')
      at++;
    if (blank && trim && solid_end == 0)
      continue;
    if (character == UTF8_INVALID)
      buffer_add(&name, text_slice(text, start, at));
    else
      utf8_add(&name, blank ? ' ' : character);
    if (!blank || !trim)
      solid_end = name.bytes.count;
  }
  return text_slice(buffer_text(&name), 0, solid_end);
}

Text dot_unescape(Importer *importer, Span span, Text text) {
  return unescape(&(LabelPlace){.importer = importer, .span = span}, text, false);
}

Text dot_unescape_part(Importer *importer, const DotToken *label, Text part) {
  return unescape(&(LabelPlace){importer, label->span, label->kind == DOT_HTML}, part, true);
}

void dot_end_line(Arena *arena, DotLines *lines, Text line) {
  line = text_trimmed(line);
  if (line.length)
    ARRAY_PUSH(arena, lines, line);
}

DotLines dot_lines(Arena *arena, Text text) {
  DotLines lines = {0};
  size_t start = 0;
  for (size_t at = 0; at < text.length; at++) {
    size_t end = at;
    bool escaped = text.bytes[at] == '\\' && at + 1 < text.length;
    at += escaped;
    char byte = text.bytes[at];
    if (byte == '\n' || (escaped && (byte == 'n' || byte == 'l' || byte == 'r'))) {
      dot_end_line(arena, &lines, text_slice(text, start, end));
      start = at + 1;
    }
  }
  dot_end_line(arena, &lines, text_from(text, start));
  return lines;
}

Text dot_joined(Arena *arena, const DotLines *lines, size_t first) {
  Buffer text = {.arena = arena};
  for (size_t at = first; at < lines->count; at++) {
    buffer_add_string(&text, at > first ? " " : "");
    buffer_add(&text, lines->items[at]);
  }
  return buffer_text(&text);
}
