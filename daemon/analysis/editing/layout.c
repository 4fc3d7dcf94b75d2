#include "analysis/editing/layout.h"

#include "base/columns.h"
#include "base/utf8.h"
#include "syntax/characters.h"
#include "syntax/named.h"
#include "syntax/text.h"

#define INDENT "  "
#define BEFORE_COMMENT "  "

// The tokens that neighbouring lines align, from left to right.
typedef enum { STOP_ARROW, STOP_COLON, STOP_SLASH, STOP_COMMENT, STOP_COUNT } Stop;

// One long list must not push all its neighbours aside. A line is aligned no further than its first
// list that is wider than this, and a comment only if it follows no more than the other limit.
enum { LIST_MOST_COLUMNS = 32, CODE_MOST_COLUMNS = 80 };

// A line that is being laid out. Cell n is the text before stop n, and the last is the comment.
typedef struct {
  const Line *line;
  Text cells[STOP_COUNT + 1];
  bool aligned;
  Buffer text;
  size_t columns; // Of the text so far.
} LayoutRow;

typedef ARRAY(LayoutRow) LayoutRows;

typedef struct {
  Arena *arena;
  Arena scratch; // Lasts for one block.
  const Tree *tree;
  bool aligns_outputs; // Not among rules, where guards would push them far apart.
  Edits edits;
  uint32_t done; // The text before this offset is dealt with.
  Text line_end; // Of the line before that.
  size_t length; // Of the whole text, with the edits so far.
} Formatter;

// Whether an operator, which never starts a line, is a sign such as the `-` of `-1`.
static bool is_prefix(const Token *token) {
  const Token *before = token - 1;
  bool follows_value = before->kind == TOKEN_NUMBER || before->kind == TOKEN_CLOSE_ROUND ||
                       (before->kind == TOKEN_NAME && before->role != ROLE_KEYWORD);
  // A longer operator may follow the keywords `yes` and `no`.
  return !follows_value && token->span.end - token->span.start == 1;
}

static bool holds_next(const Token *token) {
  return token->kind == TOKEN_OPEN_ROUND || token->kind == TOKEN_OPEN_SQUARE ||
         (token->kind == TOKEN_OPERATOR && is_prefix(token));
}

static bool holds_previous(const Token *token) {
  return token->kind == TOKEN_COMMA || token->kind == TOKEN_SEMICOLON ||
         token->kind == TOKEN_CLOSE_ROUND || token->kind == TOKEN_CLOSE_SQUARE;
}

bool layout_sets_apart(const Line *line, const Token *left, const Token *right) {
  if (holds_next(left) || holds_previous(right))
    return false;
  if (left->kind == TOKEN_RANGE || right->kind == TOKEN_RANGE) // A name may hold dots.
    return left->kind == TOKEN_NAME || right->kind == TOKEN_NAME;
  if (right->kind == TOKEN_OPEN_ROUND)
    return left->role != ROLE_INPUT && left->role != ROLE_OUTPUT;
  return line->kind == LINE_TRANSITION || (left->kind != TOKEN_SLASH && right->kind != TOKEN_SLASH);
}

// The line end that closes the span, which may be empty.
static Text closing_line_end(Text text, Span span) {
  uint32_t start = span.end;
  while (start > span.start && character_ends_line((unsigned char)text.bytes[start - 1]))
    start--;
  return text_slice(text, start, span.end);
}

// The line end in the white space between two tokens of a line, which may be empty.
static Text line_end_between(Text text, const Token *left, const Token *right) {
  Span gap = {left->span.end, right->span.start};
  while (gap.end > gap.start && !character_ends_line((unsigned char)text.bytes[gap.end - 1]))
    gap.end--;
  return closing_line_end(text, gap);
}

static void add_token(Buffer *buffer, Text text, const Token *token) {
  static const char *const FIXED[] = {
      [TOKEN_ARROW] = "->", [TOKEN_STAY] = "(stay)", [TOKEN_NEVER] = NEVER_NAME};
  const char *fixed = token->kind < LENGTH_OF(FIXED) ? FIXED[token->kind] : NULL;
  Text spelled = fixed ? text_of(fixed) : span_text(text, token->span);
  while (spelled.bytes[spelled.length - 1] == ' ' || spelled.bytes[spelled.length - 1] == '\t')
    spelled.length--;
  if (token->role != ROLE_KEYWORD) {
    buffer_add(buffer, spelled);
    return;
  }
  for (size_t at = 0; at < spelled.length; at++)
    buffer_add_byte(buffer, character_lower(spelled.bytes[at]));
}

static Stop stop_at(const Formatter *formatter, const LayoutRow *row, const Token *token,
                    bool last) {
  if (token->kind == TOKEN_COMMENT && last)
    return STOP_COMMENT;
  if (row->line->kind != LINE_TRANSITION)
    return STOP_COUNT;
  if (token->kind == TOKEN_ARROW)
    return STOP_ARROW;
  if (token->kind == TOKEN_COLON)
    return STOP_COLON;
  return token->kind == TOKEN_SLASH && formatter->aligns_outputs ? STOP_SLASH : STOP_COUNT;
}

// A statement of several lines keeps its breaks, and is not aligned.
static LayoutRow cut_into_cells(Formatter *formatter, const Line *line) {
  const Tree *tree = formatter->tree;
  LayoutRow row = {.line = line, .aligned = true, .text.arena = &formatter->scratch};
  Buffer cell = {.arena = &formatter->scratch};
  size_t filling = 0;
  for (uint32_t at = line->first; at < line->end; at++) {
    const Token *token = &tree->tokens.items[at];
    Text line_end = at > line->first ? line_end_between(tree->text, token - 1, token) : (Text){0};
    Stop stop = stop_at(formatter, &row, token, at + 1 == line->end);
    if (stop != STOP_COUNT) {
      row.cells[filling] = buffer_text(&cell);
      cell = (Buffer){.arena = &formatter->scratch};
      filling = stop + 1;
    } else if (line_end.length) {
      buffer_add(&cell, line_end);
      buffer_add_string(&cell, INDENT);
      row.aligned = false;
    } else if (at > line->first && layout_sets_apart(line, token - 1, token)) {
      buffer_add_string(&cell, token->kind == TOKEN_COMMENT ? BEFORE_COMMENT : " ");
    }
    add_token(&cell, tree->text, token);
  }
  row.cells[filling] = buffer_text(&cell);
  return row;
}

static void add_cell(LayoutRow *row, Text cell) {
  buffer_add(&row->text, cell);
  row->columns += text_columns(cell);
}

static bool fits(const LayoutRow *row, Stop stop) {
  if (stop == STOP_COMMENT)
    return row->columns <= CODE_MOST_COLUMNS;
  // Each cell but the first starts with its punctuation and a space.
  static const size_t LEAD[] = {[STOP_COLON] = sizeof "->", [STOP_SLASH] = sizeof ":"};
  return text_columns(row->cells[stop]) <= LEAD[stop] + LIST_MOST_COLUMNS;
}

// Adds to each row the cell that starts at this stop.
static void align(LayoutRows *rows, Stop stop) {
  size_t column = 0;
  for (size_t at = 0; at < rows->count; at++) {
    LayoutRow *row = &rows->items[at];
    if (!row->cells[stop + 1].length)
      continue;
    row->aligned = row->aligned && fits(row, stop);
    if (row->aligned && row->columns > column)
      column = row->columns;
  }
  for (size_t at = 0; at < rows->count; at++) {
    LayoutRow *row = &rows->items[at];
    if (!row->cells[stop + 1].length)
      continue;
    while (row->aligned && row->columns < column)
      add_cell(row, text_of(" "));
    if (row->text.bytes.count)
      add_cell(row, text_of(stop == STOP_COMMENT ? BEFORE_COMMENT : " "));
    add_cell(row, row->cells[stop + 1]);
  }
}

static void replace_up_to(Formatter *formatter, uint32_t end, Text text) {
  Span span = {formatter->done, end};
  Text old = span_text(formatter->tree->text, span);
  formatter->done = end;
  if (text_equal(old, text))
    return;
  formatter->length = formatter->length + text.length - old.length;
  Text kept = {arena_string(formatter->arena, text.bytes, text.length), text.length};
  ARRAY_PUSH(formatter->arena, &formatter->edits, (Edit){span, kept});
}

static void finish_row(Formatter *formatter, LayoutRow *row) {
  const Line *line = row->line;
  formatter->line_end = closing_line_end(formatter->tree->text, line->whole);
  if (line->broken) {
    formatter->done = line->whole.end;
    return;
  }
  buffer_add(&row->text, formatter->line_end);
  if (!formatter->line_end.length)
    buffer_add_string(&row->text, formatter->tree->line_end);
  replace_up_to(formatter, line->whole.end, buffer_text(&row->text));
}

// An indented comment under one that follows a statement continues it, and stays under it.
static bool continues_comment(const LayoutRow *row, const LayoutRow *above) {
  return above && above->aligned && above->cells[STOP_COMMENT + 1].length &&
         row->line->span.start > row->line->whole.start;
}

static void format_block(Formatter *formatter, const Line *first, const Line *end) {
  LayoutRows rows = {0};
  ARRAY_RESERVE(&formatter->scratch, &rows, (size_t)(end - first));
  for (const Line *line = first; line < end; line++) {
    LayoutRow row = line->broken ? (LayoutRow){.line = line} : cut_into_cells(formatter, line);
    if (row.cells[0].length)
      add_cell(&row, row.cells[0]);
    ARRAY_PUSH(&formatter->scratch, &rows, row);
  }
  for (Stop stop = 0; stop < STOP_COMMENT; stop++)
    align(&rows, stop);
  for (size_t at = 0; at < rows.count; at++) {
    LayoutRow *row = &rows.items[at];
    row->aligned = row->line->kind == LINE_COMMENT ? continues_comment(row, at ? row - 1 : NULL)
                                                   : row->aligned && fits(row, STOP_COMMENT);
  }
  align(&rows, STOP_COMMENT);
  for (size_t at = 0; at < rows.count; at++)
    finish_row(formatter, &rows.items[at]);
  arena_release(&formatter->scratch);
}

static bool is_rule(const Tree *tree, const Line *line) {
  const Token *tokens = tree->tokens.items;
  if (line->kind == LINE_OTHERWISE)
    return text_is_word(span_text(tree->text, tokens[line->first + 1].span), "never");
  for (uint32_t at = line->first; at < line->end; at++)
    if (tokens[at].kind >= TOKEN_STAR)
      return true;
  return line->kind >= LINE_DOUBT;
}

// Broken lines do not count, so that a slip in one does not move all the others.
static bool is_flat(const Tree *tree) {
  for (size_t at = 0; at < tree->lines.count; at++)
    if (!tree->lines.items[at].broken && is_rule(tree, &tree->lines.items[at]))
      return false;
  return true;
}

const char *layout_edits(Arena *arena, const Tree *tree, Edits *edits) {
  Formatter formatter = {.arena = arena,
                         .tree = tree,
                         .aligns_outputs = is_flat(tree),
                         .done = utf8_mark_length(tree->text),
                         .line_end = text_of(""),
                         .length = tree->text.length};
  for (size_t first = 0, end = 0; first < tree->lines.count; first = end) {
    end = tree_paragraph_end(tree, first);
    replace_up_to(&formatter, tree->lines.items[first].whole.start, formatter.line_end);
    format_block(&formatter, &tree->lines.items[first], &tree->lines.items[end]);
  }
  if (tree->text.length <= TEXT_MOST_BYTES)
    replace_up_to(&formatter, (uint32_t)tree->text.length, text_of(""));
  bool too_long = formatter.length > TEXT_MOST_BYTES;
  *edits = too_long ? (Edits){0} : formatter.edits;
  return too_long ? arena_format(arena, "the formatted text would pass the limit of %d MiB",
                                 TEXT_MOST_BYTES >> 20)
                  : NULL;
}

Text layout_text(Arena *arena, Text text) {
  Arena scratch = {0};
  Diagnostics diagnostics = {0};
  Tree tree = tree_parse(&scratch, text, &diagnostics);
  Edits edits = {0};
  (void)layout_edits(&scratch, &tree, &edits);
  text = edits_apply(arena, text, &edits);
  arena_release(&scratch);
  return text;
}

Text layout_like(Arena *arena, const Tree *original, Text text) {
  Arena scratch = {0};
  Edits edits = {0};
  (void)layout_edits(&scratch, original, &edits);
  arena_release(&scratch);
  return edits.count ? text : layout_text(arena, text);
}
