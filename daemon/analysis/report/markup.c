#include "analysis/report/markup.h"

#include <string.h>

#include "analysis/hover/writer.h"

static const char HEAD[] =
    "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<style>\n"
    ":root { color-scheme: light dark }\n"
    "body { max-width: 50rem; margin: 0 auto; padding: 1.5rem; overflow-wrap: anywhere;\n"
    "  font: 1rem/1.5 system-ui, sans-serif }\n"
    "h1 { font-size: 1.6rem }\n"
    "h2 { margin-top: 2.5rem; border-bottom: 1px solid #8886; font-size: 1.3rem }\n"
    "h3 { margin: 1.75rem 0 0.5rem; font-size: 1rem; font-weight: normal; break-after: avoid }\n"
    "h3 code { font-size: 1rem; font-weight: bold }\n"
    "code { padding: 0.1em 0.3em; border-radius: 0.25rem; background: #8882;\n"
    "  font: 0.875rem ui-monospace, monospace; white-space: pre-wrap; unicode-bidi: isolate }\n"
    "blockquote { margin: 0.5rem 0; padding-left: 0.75rem; border-left: 3px solid #4a8fe0 }\n"
    "ul { margin: 0.5rem 0; padding: 0; list-style: none }\n"
    "li { margin: 0.25rem 0; padding-left: 2rem; text-indent: -1rem }\n"
    "</style>\n<title>";

static const struct {
  const char *tag, *mark;
} BLOCKS[] = {
    [BLOCK_TITLE] = {"h1", "# "},         [BLOCK_SECTION] = {"h2", "## "},
    [BLOCK_HEADING] = {"h3", "### "},     [BLOCK_PARAGRAPH] = {"p", ""},
    [BLOCK_QUOTE] = {"blockquote", "> "}, [BLOCK_ITEM] = {"li", "- "},
};

static void add_as_html(Buffer *text, const char *words) {
  for (const char *at = words; *at; at++) {
    if (*at == '&')
      buffer_add_string(text, "&amp;");
    else if (*at == '<' || *at == '>')
      buffer_add_string(text, *at == '<' ? "&lt;" : "&gt;");
    else
      buffer_add_byte(text, *at);
  }
}

// Besides the usual marks, some renderers make links of `http://` and `www.`, and icons of `:x:`.
static void add_as_markdown(Buffer *text, const char *words) {
  for (const char *at = words; *at; at++) {
    bool is_inside = at[1] && at[1] != ' ';
    bool ends_www = at > words && (at[-1] == 'w' || at[-1] == 'W') && *at == '.';
    if (strchr("\\`*_[]<>&#|~$@{", *at) || (is_inside && (*at == ':' || ends_www)))
      buffer_add_byte(text, '\\');
    buffer_add_byte(text, *at);
  }
}

Markup markup_start(Arena *arena, bool html, const char *title) {
  Markup markup = {.text = {.arena = arena}, .html = html, .block = BLOCK_NONE};
  if (html) {
    buffer_add_string(&markup.text, HEAD);
    add_as_html(&markup.text, title);
    buffer_add_string(&markup.text, "</title>\n</head>\n<body>\n");
  }
  return markup;
}

static void change_element(Buffer *text, MarkupBlock before, MarkupBlock next) {
  if (before != BLOCK_NONE)
    buffer_format(text, "</%s>\n", BLOCKS[before].tag);
  if ((before == BLOCK_ITEM) != (next == BLOCK_ITEM))
    buffer_add_string(text, next == BLOCK_ITEM ? "<ul>\n" : "</ul>\n");
  if (next != BLOCK_NONE)
    buffer_format(text, "<%s>", BLOCKS[next].tag);
}

static void change_line(Buffer *text, MarkupBlock before, MarkupBlock next) {
  bool is_tight = next == BLOCK_NONE || (before == BLOCK_ITEM && next == BLOCK_ITEM);
  if (before != BLOCK_NONE)
    buffer_add_string(text, is_tight ? "\n" : "\n\n");
  if (next != BLOCK_NONE)
    buffer_add_string(text, BLOCKS[next].mark);
}

void markup_block(Markup *markup, MarkupBlock block) {
  (markup->html ? change_element : change_line)(&markup->text, markup->block, block);
  markup->block = block;
}

void markup_words(Markup *markup, const char *format, ...) {
  Buffer words = {.arena = markup->text.arena};
  va_list values;
  va_start(values, format);
  buffer_format_list(&words, format, values);
  va_end(values);
  (markup->html ? add_as_html : add_as_markdown)(&markup->text, buffer_text(&words).bytes);
}

void markup_code(Markup *markup, const char *code) {
  if (markup->html) {
    buffer_add_string(&markup->text, "<code>");
    add_as_html(&markup->text, code);
    buffer_add_string(&markup->text, "</code>");
    return;
  }
  HoverWriter writer = {.text = markup->text, .markdown = true};
  hover_write_code(&writer, code);
  markup->text = writer.text;
}

void markup_item(Markup *markup, const char *label) {
  markup_block(markup, BLOCK_ITEM);
  buffer_add_string(&markup->text, markup->html ? "<strong>" : "**");
  markup_words(markup, "%s:", label);
  buffer_add_string(&markup->text, markup->html ? "</strong> " : "** ");
}

Text markup_finish(Markup *markup) {
  markup_block(markup, BLOCK_NONE);
  buffer_add_string(&markup->text, markup->html ? "</body>\n</html>\n" : "");
  return buffer_text(&markup->text);
}
