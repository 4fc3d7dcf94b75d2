#include "analysis/fixes/restate.h"

#include <stdlib.h>
#include <string.h>

// The first of the line's tokens that starts at the offset or later.
static uint32_t token_from(const Tree *tree, const Line *line, uint32_t offset) {
  uint32_t low = line->first;
  for (uint32_t high = line->end; low < high;) {
    uint32_t middle = low + (high - low) / 2;
    if (tree->tokens.items[middle].span.start < offset)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

void restate_copy(Buffer *buffer, const Tree *tree, const Line *line, Span span) {
  const Token *tokens = tree->tokens.items;
  uint32_t copied = span.start;
  for (uint32_t at = token_from(tree, line, span.start);
       at + 1 < line->end && tokens[at].span.start < span.end; at++) {
    if (tokens[at].kind != TOKEN_COMMENT)
      continue;
    if (tokens[at - 1].span.end > copied)
      buffer_add(buffer, text_slice(tree->text, copied, tokens[at - 1].span.end));
    if (tokens[at + 1].kind != TOKEN_COMMENT)
      buffer_add_byte(buffer, ' ');
    copied = tokens[at + 1].span.start;
  }
  if (copied < span.end)
    buffer_add(buffer, text_slice(tree->text, copied, span.end));
}

static int compare_starts(const void *left_item, const void *right_item) {
  uint32_t left = ((const Edit *)left_item)->span.start;
  uint32_t right = ((const Edit *)right_item)->span.start;
  return (left > right) - (left < right);
}

// Keeps two names from running together.
static void keep_apart(Buffer *buffer, char next) {
  static const char SIGNS[] = " \t()[]{},;|/!";
  if (buffer->bytes.count && !strchr(SIGNS, buffer->bytes.items[buffer->bytes.count - 1]) &&
      !strchr(SIGNS, next))
    buffer_add_byte(buffer, ' ');
}

void restate_line(Amendment *amendment, const Line *line, Edits *changes) {
  if (changes->count == 0)
    return;
  const Tree *tree = &amendment->source->tree;
  qsort(changes->items, changes->count, sizeof *changes->items, compare_starts);
  Buffer statement = {.arena = amendment->arena};
  uint32_t copied = line->span.start;
  for (const Edit *change = changes->items; change < changes->items + changes->count; change++) {
    restate_copy(&statement, tree, line, (Span){copied, change->span.start});
    if (change->text.length)
      keep_apart(&statement, change->text.bytes[0]);
    buffer_add(&statement, change->text);
    copied = change->span.end;
    if (copied < line->span.end)
      keep_apart(&statement, tree->text.bytes[copied]);
  }
  restate_copy(&statement, tree, line, (Span){copied, line->span.end});
  amend_restate(amendment, line, buffer_text(&statement));
}

Span restate_with_separator(const Tree *tree, const Line *line, Span span) {
  const Token *before = &tree->tokens.items[token_from(tree, line, span.start) - 1];
  while (before->kind == TOKEN_COMMENT || before->kind == TOKEN_COMMA || before->kind == TOKEN_BAR)
    before--;
  return (Span){before->span.end, span.end};
}

const Source *restate_read(Arena *arena, const Source *source, const Edits *edits) {
  const Source *result = source_read(arena, edits_apply(arena, source->tree.text, edits));
  return result->valid ? result : NULL;
}
