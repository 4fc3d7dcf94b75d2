// Writes one document as Markdown or as an HTML page that needs nothing else. Whatever text it is
// given stays text. The buffer's arena owns the result.
#pragma once

#include "base/buffer.h"

typedef enum {
  BLOCK_TITLE,
  BLOCK_SECTION,
  BLOCK_HEADING,
  BLOCK_PARAGRAPH,
  BLOCK_QUOTE,
  BLOCK_ITEM, // Those in a row make a list.
  BLOCK_NONE,
} MarkupBlock;

typedef struct {
  Buffer text;
  bool html;
  MarkupBlock block; // The one being written.
} Markup;

// The title is that of a browser's tab.
Markup markup_start(Arena *arena, bool html, const char *title);
// Ends any block before it.
void markup_block(Markup *markup, MarkupBlock block);
// These take one line that is safe to show. A block must not begin with the user's words.
PRINTF_LIKE(2, 3) void markup_words(Markup *markup, const char *format, ...);
void markup_code(Markup *markup, const char *code);
// Starts an item with a label in bold.
void markup_item(Markup *markup, const char *label);
Text markup_finish(Markup *markup);
