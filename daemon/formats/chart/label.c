#include "formats/chart/label.h"

#include <string.h>

#include "formats/chart/scan.h"
#include "syntax/characters.h"
#include "syntax/text.h"

enum { MOST_TAG_BYTES = 100 };

// The length of a tag that only styles the text, such as `<b>` or `<color:red>`, or 0.
static size_t tag_length(Text text) {
  Text tag = text_slice(text, 0, text.length < MOST_TAG_BYTES ? text.length : MOST_TAG_BYTES);
  size_t end = scan_find(tag, ">");
  if (end == tag.length)
    return 0;
  tag = text_slice(tag, 1, end);
  scan_mark(&tag, "/");
  bool styles =
      scan_is(tag, "b i u em strong small code center") ||
      (scan_word(&tag, "back color font size span") &&
       (tag.length == 0 || scan_starts(tag, ":") || scan_starts(tag, "#") || scan_has(tag, "=")));
  return styles ? end + 1 : 0;
}

// A tag, or the `\` and line end by which PlantUML joins two lines.
static size_t markup_length(Text text) {
  if (scan_starts(text, "<"))
    return tag_length(text);
  if (scan_starts(text, "\\\r\n"))
    return 3;
  return scan_starts(text, "\\\n") || scan_starts(text, "\\\r") ? 2 : 0;
}

// Line breaks become line ends and tags become spaces. All else keeps its offset.
static Text without_markup(const Chart *chart, Text spelled) {
  char *bytes = NULL;
  for (size_t at = 0, length; at < spelled.length; at += length ? length : 1) {
    length = 0;
    if (spelled.bytes[at] != '<' && spelled.bytes[at] != '\\')
      continue;
    Text rest = text_from(spelled, at);
    uint32_t character;
    length = chart->spelling->escape(rest, &character);
    if (length > 0)
      continue;
    size_t gap = chart->spelling->line_break(rest);
    length = gap ? gap : markup_length(rest);
    if (length == 0)
      continue;
    if (!bytes)
      bytes = memcpy(ARENA_NEW(chart->importer->arena, char, spelled.length), spelled.bytes,
                     spelled.length);
    memset(bytes + at, ' ', length);
    if (gap)
      bytes[at] = '\n';
  }
  return bytes ? (Text){bytes, spelled.length} : spelled;
}

static bool is_one_word(Text text) {
  for (size_t at = 0; at < text.length; at++)
    if (!is_letter_or_digit(text.bytes[at]) && text.bytes[at] != '_')
      return false;
  return true;
}

static Text unescaped(const void *context, Text spelled) {
  const Chart *chart = context;
  if (is_one_word(spelled)) // Most are, and a large diagram need not copy them.
    return spelled;
  Buffer name = {.arena = chart->importer->arena};
  bool apart = false;
  while (spelled.length > 0) {
    uint32_t character = 0;
    size_t escape = chart->spelling->escape(spelled, &character);
    size_t length = escape;
    if (!escape)
      character = utf8_next(spelled, &length);
    if (!escape && (character == '\n' || character == '\r' || character_is_space(character))) {
      apart = name.bytes.count > 0;
    } else {
      if (apart)
        buffer_add_byte(&name, ' ');
      apart = false;
      if (escape)
        utf8_add(&name, character);
      else
        buffer_add(&name, text_slice(spelled, 0, length));
    }
    spelled = text_from(spelled, length);
  }
  return buffer_text(&name);
}

Text label_name(const Chart *chart, Text spelled) {
  return unescaped(chart, without_markup(chart, spelled));
}

Label label_of(const Chart *chart, Text spelled) {
  return (Label){without_markup(chart, spelled), chart_span(chart, spelled), unescaped, chart};
}
