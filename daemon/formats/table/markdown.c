#include "formats/table/markdown.h"

#include <stdlib.h>
#include <string.h>

#include "formats/table/cell.h"
#include "syntax/characters.h"
#include "syntax/text.h"

#define STYLE_TAGS "a b i u em strong code kbd tt span small sub sup nobr font center"

// They keep the work on a cell linear. Past them, marks are plain text.
enum { MOST_MISSES = 32, MOST_DEPTH = 8, LONGEST_ENTITY = 10 };

bool markdown_next_line(Text *rest, Text *line) {
  if (rest->length == 0)
    return false;
  size_t end = text_find_line_end(*rest, 0);
  *line = text_trimmed(text_slice(*rest, 0, end));
  *rest = text_from(*rest, end);
  *rest = text_from(*rest, text_starts_with(*rest, "\r\n") ? 2 : rest->length > 0);
  while (text_starts_with(*line, ">") || text_starts_with(*line, " "))
    *line = text_from(*line, 1);
  return true;
}

Text markdown_row(Text line) {
  return text_from(line, text_starts_with(line, "|"));
}

bool markdown_next_cell(Text *row, Text *cell) {
  if (row->length == 0)
    return false;
  size_t end = 0;
  while (end < row->length && (row->bytes[end] != '|' || (end && row->bytes[end - 1] == '\\')))
    end++;
  *cell = text_trimmed(text_slice(*row, 0, end));
  *row = text_from(*row, end + (end < row->length));
  return true;
}

bool markdown_is_rule(Text line) {
  for (size_t at = 0; at < line.length; at++)
    if (!line.bytes[at] || !strchr("|-: \t", line.bytes[at]))
      return false;
  return cell_find(line, "|") < line.length && cell_find(line, "-") < line.length;
}

typedef struct {
  Buffer shown;
  unsigned misses, depth;
  Text pending[MOST_DEPTH]; // What follows each emphasis or link that is open.
  Text inside;              // Of the one that was just found.
} Inlines;

static size_t run_length(Text text, size_t at) {
  size_t end = at;
  while (end < text.length && text.bytes[end] == text.bytes[at])
    end++;
  return end - at;
}

static bool is_in_word(Text text, size_t at) {
  if (at >= text.length)
    return false;
  char byte = character_lower(text.bytes[at]);
  return (byte >= 'a' && byte <= 'z') || (byte >= '0' && byte <= '9') || (byte & 0x80);
}

// Where the run that closes the one at the start stands, or 0.
static size_t find_closing_run(Inlines *inlines, Text text) {
  char mark = text.bytes[0];
  size_t length = run_length(text, 0);
  for (size_t at = length; at < text.length; at += run_length(text, at)) {
    if (text.bytes[at] != mark || run_length(text, at) != length)
      continue;
    char before = text.bytes[at - 1];
    if (mark == '`' ||
        (before != ' ' && before != '\\' && (mark == '*' || !is_in_word(text, at + length))))
      return at;
  }
  inlines->misses++;
  return 0;
}

// Each of the next five returns how many bytes it took, or 0 if the mark is plain text.
static size_t add_code(Inlines *inlines, Text text) {
  size_t length = run_length(text, 0);
  size_t end = find_closing_run(inlines, text);
  for (size_t at = length; at < end; at++)
    if (!text_starts_with(text_from(text, at), "\\|"))
      buffer_add_byte(&inlines->shown, text.bytes[at]);
  return end ? end + length : 0;
}

static size_t add_emphasis(Inlines *inlines, Text text) {
  size_t length = run_length(text, 0);
  size_t end =
      length < text.length && text.bytes[length] != ' ' ? find_closing_run(inlines, text) : 0;
  if (end)
    inlines->inside = text_slice(text, length, end);
  return end ? end + length : 0;
}

static size_t add_link(Inlines *inlines, Text text) {
  size_t end = cell_find(text, "]");
  Text after = text_from(text, end);
  size_t close = text_starts_with(after, "](") ? cell_find(after, ")") : after.length;
  if (close == after.length) {
    inlines->misses++;
    return 0;
  }
  inlines->inside = text_slice(text, 1, end);
  return end + close + 1;
}

static size_t add_tag(Inlines *inlines, Text text) {
  size_t end = cell_find(text, ">");
  Text name = text_slice(text, 0, cell_find(text_slice(text, 0, end), " "));
  bool is_break = cell_is_one_of(name, "br");
  if (end == text.length || !(is_break || cell_is_one_of(name, STYLE_TAGS))) {
    inlines->misses++;
    return 0;
  }
  if (is_break)
    buffer_add_byte(&inlines->shown, '\n');
  return end + 1;
}

static size_t add_entity(Inlines *inlines, Text text) {
  static const struct {
    const char *name;
    uint32_t character;
  } NAMED[] = {{"amp", '&'},   {"lt", '<'},    {"gt", '>'},       {"quot", '"'},    {"nbsp", ' '},
               {"vert", '|'},  {"ast", '*'},   {"rarr", 0x2192},  {"le", 0x2264},   {"ge", 0x2265},
               {"ne", 0x2260}, {"apos", '\''}, {"ndash", 0x2013}, {"mdash", 0x2014}};
  Text head = text_slice(text, 0, text.length < LONGEST_ENTITY ? text.length : LONGEST_ENTITY);
  size_t end = cell_find(head, ";");
  if (end == head.length)
    return 0;
  char name[LONGEST_ENTITY] = {0};
  memcpy(name, text.bytes + 1, end - 1);
  uint32_t character = 0;
  if (name[0] == '#') {
    bool hex = character_lower(name[1]) == 'x';
    char *rest = NULL;
    character = (uint32_t)strtoul(name + 1 + hex, &rest, hex ? 16 : 10);
    if (*rest || character > 0x10ffff || (character >= 0xd800 && character <= 0xdfff))
      return 0;
  }
  for (size_t at = 0; at < LENGTH_OF(NAMED); at++)
    if (strcmp(NAMED[at].name, name) == 0)
      character = NAMED[at].character;
  if (character)
    utf8_add(&inlines->shown, character);
  return character ? end + 1 : 0;
}

static size_t add_markup(Inlines *inlines, Text text, size_t at) {
  Text rest = text_from(text, at);
  switch (rest.bytes[0]) {
  case '`':
    return add_code(inlines, rest);
  case '*':
    return add_emphasis(inlines, rest);
  case '_':
    return at > 0 && is_in_word(text, at - 1) ? 0 : add_emphasis(inlines, rest);
  case '[':
    return add_link(inlines, rest);
  case '<':
    return add_tag(inlines, rest);
  case '&':
    return add_entity(inlines, rest);
  default:
    return 0;
  }
}

static size_t add_literal(Inlines *inlines, Text text) {
  char byte = text.bytes[0];
  size_t start = byte == '\\' && text.length > 1 && text.bytes[1] != ' ' && !is_in_word(text, 1);
  size_t end = byte == '`' || byte == '*' || byte == '_' ? run_length(text, 0) : start + 1;
  buffer_add(&inlines->shown, text_slice(text, start, end));
  return end;
}

// Up to the end, or up to an emphasis or a link, whose inside then comes next.
static void add_inlines(Inlines *inlines, Text text) {
  inlines->inside.length = 0;
  size_t at = 0;
  while (at < text.length && inlines->inside.length == 0) {
    bool may_search = inlines->misses < MOST_MISSES && inlines->depth + 2 <= MOST_DEPTH;
    size_t taken = may_search ? add_markup(inlines, text, at) : 0;
    at += taken ? taken : add_literal(inlines, text_from(text, at));
  }
  if (inlines->inside.length == 0)
    return;
  inlines->pending[inlines->depth++] = text_from(text, at);
  inlines->pending[inlines->depth++] = inlines->inside;
}

Text markdown_plain(Arena *arena, Text cell) {
  if (cell_find(cell, "`*_[<&\\") == cell.length)
    return cell;
  Inlines inlines = {.shown.arena = arena, .depth = 1, .pending = {cell}};
  while (inlines.depth > 0)
    add_inlines(&inlines, inlines.pending[--inlines.depth]);
  return text_trimmed(buffer_text(&inlines.shown));
}
