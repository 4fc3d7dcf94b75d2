#include "formats/chart/flow_parts.h"

#include <string.h>

#include "formats/chart/scan.h"
#include "syntax/characters.h"
#include "syntax/text.h"

// No text is longer, and so a mark that is never closed costs little.
enum { MOST_TEXT_BYTES = 1 << 14 };

// The longer of two that start alike comes first.
static const struct {
  const char *open, *close;
} BRACKETS[] = {{"(((", ")))"}, {"((", "))"}, {"([", "])"}, {"(-", "-)"},  {"(", ")"},
                {"[[", "]]"},   {"[(", ")]"}, {"[/", "/]"}, {"[/", "\\]"}, {"[\\", "\\]"},
                {"[\\", "/]"},  {"[", "]"},   {"{{", "}}"}, {"{", "}"},    {">", "]"}};

static bool is_at(Text text, size_t at, const char *bytes) {
  return at < text.length && text.bytes[at] && strchr(bytes, text.bytes[at]);
}

static size_t run_end(Text text, size_t at, const char *bytes) {
  while (is_at(text, at, bytes))
    at++;
  return at;
}

static void skip_lines(Text *rest, size_t count) {
  for (scan_skip(rest, count); is_at(*rest, 0, "\r\n");)
    scan_skip(rest, 1);
}

// The offset of the first of these bytes outside quotes, or the text's length.
static size_t find_unquoted(Text text, size_t at, const char *bytes) {
  for (bool quoted = false; at < text.length && at < MOST_TEXT_BYTES; at++) {
    if (!quoted && is_at(text, at, bytes))
      return at;
    quoted ^= text.bytes[at] == '"';
  }
  return text.length;
}

static Text unquoted(Text text) {
  text = text_trimmed(text);
  for (const char *quote = "\"`"; *quote; quote++)
    if (text.length >= 2 && text.bytes[0] == *quote && text.bytes[text.length - 1] == *quote)
      text = text_trimmed(text_slice(text, 1, text.length - 1));
  return text;
}

static size_t id_length(Text text) {
  size_t end = 0;
  for (size_t next = 0; end < text.length; end = next) {
    uint32_t character = utf8_next(text, &next);
    Text here = text_from(text, end);
    if (character >= 0x80 ? !character_is_bare(character)
                          : character <= ' ' || is_at(here, 0, "[](){}<>|;&@~\""))
      break;
    if ((character == '-' && is_at(here, 1, "->.")) || scan_starts(here, "==") ||
        scan_starts(here, ":::") || scan_starts(here, "%%"))
      break;
  }
  return end;
}

static bool take_bracketed(Text *rest, FlowNode *node) {
  for (size_t at = 0; at < LENGTH_OF(BRACKETS); at++) {
    if (!scan_starts(*rest, BRACKETS[at].open))
      continue;
    const char *close = BRACKETS[at].close;
    size_t start = strlen(BRACKETS[at].open);
    size_t lead = strchr("-/\\", *close) != NULL;
    const char stops[] = {close[lead], '\0'};
    size_t end = find_unquoted(*rest, start + lead, stops) - lead;
    if (!scan_starts(text_from(*rest, end), close))
      continue;
    node->text = unquoted(text_slice(*rest, start, end));
    node->shape = strcmp(close, "}") == 0 ? SHAPE_DIAMOND : SHAPE_BOX;
    scan_skip(rest, end + strlen(close));
    return true;
  }
  return false;
}

// `@{ shape: diamond, label: "text" }`
static void take_properties(Text *rest, FlowNode *node) {
  size_t close = scan_starts(*rest, "@{") ? find_unquoted(*rest, 2, "}") : rest->length;
  if (close == rest->length)
    return;
  Text all = text_slice(*rest, 0, close);
  for (size_t start = 2, end; start < close; start = end + 1) {
    end = find_unquoted(all, start, ",\r\n");
    Text value = text_trimmed(text_slice(all, start, end));
    if (scan_word(&value, "label") && scan_mark(&value, ":")) {
      node->text = unquoted(value);
    } else if (scan_word(&value, "shape") && scan_mark(&value, ":")) {
      value = unquoted(value);
      node->shape = scan_is(value, "sm-circ small-circle start") ? SHAPE_START : SHAPE_BOX;
      if (scan_is(value, "diam diamond decision question"))
        node->shape = SHAPE_DIAMOND;
    }
  }
  scan_skip(rest, close + 1);
}

bool flow_take_node(Text *rest, FlowNode *node) {
  size_t length = scan_starts(*rest, "[*]") ? 3 : id_length(*rest);
  *node = (FlowNode){.id = text_slice(*rest, 0, length), .text = text_slice(*rest, 0, 0)};
  if (length == 0)
    return false;
  scan_skip(rest, length);
  take_bracketed(rest, node);
  if (scan_starts(*rest, ":::"))
    scan_skip(rest, 3 + id_length(text_from(*rest, 3)));
  take_properties(rest, node);
  return true;
}

// The length of the stroke that ends a link, such as `-->`, `===` or `.-x`, or 0.
static size_t stroke_length(Text text) {
  if (scan_starts(text, "--") || scan_starts(text, "==")) {
    size_t end = run_end(text, 0, text.bytes[0] == '-' ? "-" : "=");
    if (is_at(text, end, ">xo"))
      return end + 1;
    return end > 2 ? end : 0;
  }
  size_t start = is_at(text, 0, "-");
  size_t end = run_end(text, start, ".");
  return end > start && is_at(text, end, "-") ? end + 1 + is_at(text, end + 1, ">xo") : 0;
}

// `-- text -->`, `== text ==>` or `-. text .->`. Leaves the last stroke in `rest`.
static bool take_inner_label(Text *rest, Text *label) {
  if (!scan_starts(*rest, "--") && !scan_starts(*rest, "==") && !scan_starts(*rest, "-."))
    return false;
  const char stops[] = {rest->bytes[1], '\n', '\r', '\0'};
  for (size_t end = 2; (end = find_unquoted(*rest, end, stops)) < rest->length; end++) {
    if (is_at(*rest, end, "\r\n"))
      return false;
    if (stroke_length(text_from(*rest, end)) > 0) {
      size_t dash = *stops == '.' && end > 2 && rest->bytes[end - 1] == '-';
      *label = unquoted(text_slice(*rest, 2, end - dash));
      *rest = text_from(*rest, end);
      return true;
    }
  }
  return false;
}

bool flow_take_link(Text *rest, FlowLink *link) {
  Text ahead = *rest;
  skip_lines(&ahead, 0);
  size_t name = id_length(ahead);
  if (is_at(ahead, name, "@"))
    ahead = text_from(ahead, name + 1);
  *link = (FlowLink){.label = text_slice(ahead, 0, 0),
                     .backward = is_at(ahead, 0, "<xo"),
                     .invisible = scan_starts(ahead, "~~~")};
  ahead = text_from(ahead, link->backward);
  if (!link->invisible && stroke_length(ahead) == 0 && !take_inner_label(&ahead, &link->label))
    return false;
  size_t length = link->invisible ? run_end(ahead, 0, "~") : stroke_length(ahead);
  link->forward = is_at(ahead, length - 1, ">xo");
  skip_lines(&ahead, length);
  if (is_at(ahead, 0, "|")) {
    size_t end = find_unquoted(ahead, 1, "|");
    if (end == ahead.length || link->label.length > 0)
      return false;
    link->label = unquoted(text_slice(ahead, 1, end));
    skip_lines(&ahead, end + 1);
  }
  *rest = ahead;
  return true;
}
