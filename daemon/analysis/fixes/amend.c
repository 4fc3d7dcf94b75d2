#include "analysis/fixes/amend.h"

#include <stdlib.h>
#include <string.h>

#include "syntax/characters.h"
#include "syntax/print.h"

void amend_replace(Amendment *amendment, Span span, Text text) {
  ARRAY_PUSH(amendment->arena, &amendment->edits, (Edit){span, text});
}

static bool starts_line(Text text, uint32_t offset) {
  return offset == 0 || character_ends_line((unsigned char)text.bytes[offset - 1]);
}

void amend_add_after(Amendment *amendment, const Line *line, Text text) {
  const Tree *tree = &amendment->source->tree;
  uint32_t end = line->whole.end;
  bool ended = starts_line(tree->text, end);
  Buffer added = {.arena = amendment->arena};
  buffer_add_string(&added, ended ? "" : tree->line_end);
  buffer_add(&added, text);
  buffer_add_string(&added, ended ? tree->line_end : "");
  amend_replace(amendment, (Span){end, end}, buffer_text(&added));
}

void amend_restate(Amendment *amendment, const Line *line, Text statement) {
  const Tree *tree = &amendment->source->tree;
  Text indentation = text_slice(tree->text, line->whole.start, line->span.start);
  Buffer text = {.arena = amendment->arena};
  uint32_t displaced_end = statement.length ? line->span.end : line->whole.end;
  for (uint32_t at = line->first; at < line->end; at++) {
    const Token *token = &tree->tokens.items[at];
    if (token->kind != TOKEN_COMMENT || token->span.start >= displaced_end)
      continue;
    buffer_add(&text, indentation);
    buffer_add(&text, span_text(tree->text, token->span));
    buffer_add_string(&text, tree->line_end);
  }
  if (statement.length) {
    buffer_add(&text, indentation);
    buffer_add(&text, statement);
    buffer_add(&text, text_slice(tree->text, line->span.end, line->whole.end));
  }
  amend_replace(amendment, line->whole, buffer_text(&text));
}

// What a `?` in this line stands for, less the names that stand beside it.
static Text spell_any(Arena *arena, const Source *source, const Line *line, Part part) {
  const Specification *spec = &source->spec;
  const Names *names = part_names(&spec->names, part);
  size_t count = part == PART_OUTPUT ? spec->any_outputs.count : spec->state_count;
  Arena scratch = {0};
  bool *beside = ARENA_NEW(&scratch, bool, names_count(names));
  for (uint32_t at = line->first; at < line->end; at++) {
    const Token *token = &source->tree.tokens.items[at];
    bool has_values = at + 1 < line->end && token[1].kind == TOKEN_OPEN_ROUND;
    if (part_of_role(token->role) == part && spec->meanings[at] != NONE && !has_values)
      beside[spec->meanings[at]] = true;
  }
  Buffer list = {.arena = arena};
  Buffer first = {.arena = arena};
  for (uint32_t at = 0; at < count; at++) {
    uint32_t number = part == PART_OUTPUT ? spec->any_outputs.items[at] : at;
    if (!first.bytes.count)
      print_name(&first, names->texts.items[number]);
    if (beside[number])
      continue;
    buffer_add_string(&list, list.bytes.count ? " | " : "");
    print_name(&list, names->texts.items[number]);
  }
  arena_release(&scratch);
  return buffer_text(list.bytes.count ? &list : &first);
}

bool amend_pin(Amendment *amendment, Part part) {
  const Tree *tree = &amendment->source->tree;
  size_t length = tree->text.length;
  for (size_t index = 0; index < tree->lines.count; index++) {
    const Line *line = &tree->lines.items[index];
    Text names = {0};
    for (uint32_t at = line->first; line->kind == LINE_TRANSITION && at < line->end; at++) {
      const Token *token = &tree->tokens.items[at];
      if (token->kind != TOKEN_ANY || part_of_role(token->role) != part)
        continue;
      if (!names.bytes)
        names = spell_any(amendment->arena, amendment->source, line, part);
      length += names.length;
      if (length > TEXT_MOST_BYTES)
        return false;
      if (names.length)
        amend_replace(amendment, token->span, names);
    }
  }
  return true;
}

bool amend_declare(Amendment *amendment, Part part, Text name) {
  static const LineKind KINDS[PART_COUNT] = {LINE_STATES, LINE_STATES, LINE_INPUTS, LINE_OUTPUTS};
  const Tree *tree = &amendment->source->tree;
  const Line *last = NULL;
  for (size_t at = 0; at < tree->lines.count; at++)
    if (tree->lines.items[at].kind == KINDS[part] && !tree->lines.items[at].broken)
      last = &tree->lines.items[at];
  if (!last || !amend_pin(amendment, part == PART_SOURCE ? PART_TARGET : part))
    return false;
  Buffer text = {.arena = amendment->arena};
  buffer_add_string(&text, tree_find(tree, last, TOKEN_COMMA) == NONE ? " " : ", ");
  print_name(&text, name);
  amend_replace(amendment, (Span){last->span.end, last->span.end}, buffer_text(&text));
  return true;
}

// Walks forward through the lines of a text, reading each at most once.
typedef struct {
  Text text;
  Span line; // With its line end.
  bool ascii;
} Scanner;

// The line around the offset, unless that line is ASCII or the offset is its start.
static Span widened(Scanner *scanner, uint32_t offset) {
  Text text = scanner->text;
  Span *line = &scanner->line;
  if (starts_line(text, offset))
    return (Span){offset, offset};
  if (offset > line->end) {
    *line = (Span){offset, offset};
    scanner->ascii = true;
    for (; !starts_line(text, line->start); line->start--)
      scanner->ascii &= (unsigned char)text.bytes[line->start - 1] < 0x80;
    for (; line->end < text.length && !starts_line(text, line->end); line->end++)
      scanner->ascii &= (unsigned char)text.bytes[line->end] < 0x80;
    line->end += line->end < text.length && text.bytes[line->end - 1] == '\r' &&
                 text.bytes[line->end] == '\n';
  }
  return scanner->ascii ? (Span){offset, offset} : *line;
}

// Insertions at one place are ordered by their text, so that every sort gives the same result.
static int compare_edits(const void *left_item, const void *right_item) {
  const Edit *left = left_item;
  const Edit *right = right_item;
  if (left->span.start != right->span.start)
    return left->span.start < right->span.start ? -1 : 1;
  if (left->span.end != right->span.end)
    return left->span.end < right->span.end ? -1 : 1;
  size_t shared = left->text.length < right->text.length ? left->text.length : right->text.length;
  int order = shared ? memcmp(left->text.bytes, right->text.bytes, shared) : 0;
  return order ? order : (left->text.length > shared) - (right->text.length > shared);
}

Edits amend_finish(Amendment *amendment) {
  Text text = amendment->source->tree.text;
  const Edits *edits = &amendment->edits;
  if (edits->count)
    qsort(edits->items, edits->count, sizeof *edits->items, compare_edits);
  Edits finished = {0};
  Scanner scanner = {.text = text};
  for (size_t at = 0; at < edits->count;) {
    uint32_t start = widened(&scanner, edits->items[at].span.start).start;
    Span span = {start, start};
    Buffer merged = {.arena = amendment->arena};
    for (; at < edits->count && widened(&scanner, edits->items[at].span.start).start <= span.end;
         at++) {
      const Edit *edit = &edits->items[at];
      buffer_add(&merged, text_slice(text, start, edit->span.start));
      buffer_add(&merged, edit->text);
      start = edit->span.end;
      span.end = widened(&scanner, start).end;
    }
    buffer_add(&merged, text_slice(text, start, span.end));
    ARRAY_PUSH(amendment->arena, &finished, (Edit){span, buffer_text(&merged)});
  }
  return finished;
}

const uint32_t *amend_anchors(Arena *arena, const Source *source) {
  const Tree *tree = &source->tree;
  uint32_t scope_count = spec_any_scope(&source->spec) + 1;
  uint32_t *anchors = indices_unset(arena, scope_count);
  uint32_t last = (uint32_t)tree->lines.count - 1;
  for (uint32_t line = 0; line < tree->lines.count; line++)
    for (uint32_t at = tree->lines.items[line].first; at < tree->lines.items[line].end; at++)
      if (tree->tokens.items[at].role == ROLE_SOURCE)
        last = anchors[source->spec.meanings[at]] = line;
  for (uint32_t scope = 0; scope < scope_count; scope++)
    if (anchors[scope] == NONE)
      anchors[scope] = last;
  return anchors;
}
