#include "analysis/editing/cursor.h"

#include "syntax/characters.h"

SymbolKind symbol_kind(Role role) {
  static const SymbolKind KINDS[] = {
      [ROLE_SOURCE] = SYMBOL_STATE,  [ROLE_TARGET] = SYMBOL_STATE, [ROLE_STATE] = SYMBOL_STATE,
      [ROLE_GROUP] = SYMBOL_STATE,   [ROLE_INPUT] = SYMBOL_INPUT,  [ROLE_OUTPUT] = SYMBOL_OUTPUT,
      [ROLE_DECLARED] = SYMBOL_WORD, [ROLE_SYMBOL] = SYMBOL_WORD,  [ROLE_WORD] = SYMBOL_WORD};
  return KINDS[role];
}

bool role_declares(const Line *line, Role role) {
  return role == ROLE_GROUP || role == ROLE_DECLARED || role == ROLE_SYMBOL ||
         (line_kind_declares(line->kind) && symbol_kind(role) != SYMBOL_NONE);
}

Symbol symbol_at(const Source *source, uint32_t token) {
  const Token *found = &source->tree.tokens.items[token];
  return (Symbol){symbol_kind(found->role),
                  found->kind == TOKEN_NAME ? source->spec.meanings[token] : NONE};
}

const Names *symbol_names(const Source *source, SymbolKind kind) {
  const Vocabulary *names = &source->spec.names;
  if (kind == SYMBOL_WORD)
    return &source->spec.word_names;
  if (kind == SYMBOL_STATE)
    return &names->states;
  return kind == SYMBOL_INPUT ? &names->inputs : &names->outputs;
}

static const char *symbol_noun(SymbolKind kind) {
  static const char *const NOUNS[] = {[SYMBOL_STATE] = "state",
                                      [SYMBOL_INPUT] = "input",
                                      [SYMBOL_OUTPUT] = "output",
                                      [SYMBOL_WORD] = "name"};
  return NOUNS[kind];
}

const char *symbol_own_noun(const Source *source, Symbol symbol) {
  if (symbol.number != NONE && symbol.kind == SYMBOL_WORD)
    return word_kind_noun(source->spec.words.items[symbol.number].kind);
  if (symbol.number != NONE && symbol.kind == SYMBOL_STATE &&
      symbol.number >= source->spec.state_count)
    return "group";
  return symbol_noun(symbol.kind);
}

// How many of `count` items have a key below `bound`. Keys ascend, and lie `stride` bytes apart.
static uint32_t count_below(const uint32_t *first_key, size_t stride, size_t count,
                            uint32_t bound) {
  size_t low = 0;
  while (low < count) {
    size_t middle = low + (count - low) / 2;
    if (first_key[middle * (stride / sizeof *first_key)] < bound)
      low = middle + 1;
    else
      count = middle;
  }
  return (uint32_t)low;
}

static uint32_t line_at(const Tree *tree, uint32_t offset) {
  const Line *lines = tree->lines.items;
  if (tree->lines.count == 0 || offset < lines[0].whole.start)
    return NONE;
  uint32_t line =
      count_below(&lines->whole.start, sizeof *lines, tree->lines.count, offset + 1) - 1;
  uint32_t end = lines[line].whole.end;
  bool unended = !character_ends_line((unsigned char)tree->text.bytes[end - 1]);
  return offset < end + unended ? line : NONE;
}

static bool is_word(const Token *token) {
  return token->kind == TOKEN_NAME || token->role != ROLE_NONE;
}

static void find_tokens(const Tree *tree, Cursor *cursor) {
  const Line *line = &tree->lines.items[cursor->line];
  const Token *tokens = tree->tokens.items;
  uint32_t next = line->first + count_below(&tokens[line->first].span.start, sizeof *tokens,
                                            line->end - line->first, cursor->offset + 1);
  if (next > line->first && tokens[next - 1].span.end >= cursor->offset) {
    next--;
    if (next > line->first && tokens[next - 1].span.end == cursor->offset &&
        is_word(&tokens[next - 1]) && !is_word(&tokens[next]))
      next--;
    cursor->token = next;
  }
  while (next > line->first && tokens[next - 1].kind == TOKEN_COMMENT)
    next--;
  cursor->previous = next > line->first ? next - 1 : NONE;
}

static uint32_t place_among(const Indices *lines, uint32_t line) {
  uint32_t place = count_below(lines->items, sizeof *lines->items, lines->count, line);
  return place < lines->count && lines->items[place] == line ? place : NONE;
}

Cursor cursor_at(const Source *source, uint32_t offset) {
  Cursor cursor = {.offset = offset,
                   .line = line_at(&source->tree, offset),
                   .token = NONE,
                   .previous = NONE,
                   .symbol = {SYMBOL_NONE, NONE}};
  cursor.answer = place_among(&source->answer_lines, cursor.line);
  cursor.test = place_among(&source->test_lines, cursor.line);
  if (cursor.line != NONE)
    find_tokens(&source->tree, &cursor);
  if (cursor.token != NONE) {
    cursor.role = source->tree.tokens.items[cursor.token].role;
    cursor.symbol = symbol_at(source, cursor.token);
  }
  return cursor;
}

Indices cursor_mentions(Arena *arena, const Source *source, const Cursor *cursor) {
  Indices found = {0};
  const Mention *mentions = source->spec.mentions.items;
  size_t count = source->spec.mentions.count;
  if (!source->valid)
    return found;
  uint32_t token = cursor->token;
  bool whole_line = cursor->symbol.kind == SYMBOL_NONE || cursor->symbol.kind == SYMBOL_WORD;
  for (uint32_t at = count_below(&mentions->line, sizeof *mentions, count, cursor->line);
       at < count && mentions[at].line == cursor->line; at++)
    if (whole_line || mentions[at].source == token || mentions[at].target == token ||
        mentions[at].input == token || mentions[at].output == token)
      ARRAY_PUSH(arena, &found, at);
  return found;
}
