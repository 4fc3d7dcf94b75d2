#include "analysis/editing/slot.h"

#include "analysis/editing/name_pieces.h"
#include "syntax/text.h"

// An indented line after a comma is not part of the tree until it has a token.
static void join_line_above(const Source *source, CursorSlot *slot) {
  const Tree *tree = &source->tree;
  uint32_t start = slot->span.start;
  while (start > 0 && (tree->text.bytes[start - 1] == ' ' || tree->text.bytes[start - 1] == '\t'))
    start--;
  if (start == 0 || start == slot->span.start)
    return;
  uint32_t above = cursor_at(source, start - 1).line;
  if (above == NONE)
    return;
  uint32_t last = tree->lines.items[above].end - 1;
  while (last > tree->lines.items[above].first && tree->tokens.items[last].kind == TOKEN_COMMENT)
    last--;
  if (tree->tokens.items[last].kind == TOKEN_COMMA) {
    slot->line = above;
    slot->previous = last;
  }
}

static void take_token(const Tree *tree, const Cursor *cursor, CursorSlot *slot) {
  const Token *token = &tree->tokens.items[cursor->token];
  bool quoted = tree->text.bytes[token->span.start] == '"';
  if (token->kind != TOKEN_NAME && token->kind != TOKEN_ANY && token->kind != TOKEN_STAY &&
      token->kind != TOKEN_NEVER && token->role != ROLE_SOURCE && !quoted) {
    if (cursor->offset > token->span.start)
      slot->previous = cursor->token;
    return;
  }
  slot->word = cursor->token;
  slot->span = token->span;
  // An open quote swallows what follows, up to the line's end or the next name's quote.
  bool closes_here =
      token->span.end == cursor->offset + 1 && tree->text.bytes[cursor->offset] == '"';
  if (quoted && !closes_here &&
      tree_find(tree, &tree->lines.items[cursor->line], TOKEN_INVALID) != NONE)
    slot->span.end = cursor->offset;
}

// A bracket that is still being typed belongs to the name: `(st` may become `(stay)`, and `pay(`
// may become `pay(50)`.
static void take_bracket(const Source *source, const Line *line, CursorSlot *slot) {
  const Token *tokens = source->tree.tokens.items;
  const Token *bracket = &tokens[slot->previous];
  if (slot->previous == line->first || source->tree.text.bytes[bracket->span.start] != '(')
    return;
  bool in_step = bracket->kind == TOKEN_INVALID && source->spec.has_rules &&
                 line_kind_has_steps(line->kind) && bracket->span.end >= slot->span.start;
  bool in_target = bracket->kind == TOKEN_OPEN_ROUND &&
                   (bracket[-1].kind == TOKEN_ARROW || bracket[-1].kind == TOKEN_BAR);
  if (!in_step && !in_target)
    return;
  uint32_t next = (slot->word == NONE ? slot->previous : slot->word) + 1;
  if (in_step)
    slot->span.end = bracket->span.end;
  else if (next < line->end && tokens[next].kind == TOKEN_CLOSE_ROUND)
    slot->span.end = tokens[next].span.end;
  bool after_name = in_step && bracket[-1].span.end == bracket->span.start &&
                    bracket[-1].kind == TOKEN_NAME && bracket[-1].role != ROLE_KEYWORD;
  slot->word = slot->previous - after_name;
  slot->span.start = tokens[slot->word].span.start;
  slot->previous = slot->word - 1;
}

// The outermost bracket that is open after this token, or NONE.
static uint32_t open_bracket(const Tree *tree, const Line *line, uint32_t last) {
  uint32_t outermost = NONE;
  uint32_t depth = 0;
  for (uint32_t at = line->first; at <= last; at++) {
    TokenKind kind = tree->tokens.items[at].kind;
    if (kind == TOKEN_OPEN_ROUND || kind == TOKEN_OPEN_SQUARE || kind == TOKEN_OPEN_CURLY)
      outermost = depth++ ? outermost : at;
    else if (kind == TOKEN_CLOSE_ROUND || kind == TOKEN_CLOSE_SQUARE || kind == TOKEN_CLOSE_CURLY)
      depth -= depth > 0;
  }
  return depth ? outermost : NONE;
}

static SlotKind kind_in_expression(const Tree *tree, const CursorSlot *slot, bool in_guard) {
  const Token *previous = &tree->tokens.items[slot->previous];
  Text spelled = span_text(tree->text, previous->span);
  switch (previous->kind) {
  case TOKEN_OPEN_CURLY:
  case TOKEN_SEMICOLON:
    return in_guard ? SLOT_NONE : SLOT_VARIABLE;
  case TOKEN_OPEN_ROUND:
  case TOKEN_OPEN_SQUARE:
  case TOKEN_OPERATOR:
  case TOKEN_STAR:
  case TOKEN_EQUALS:
  case TOKEN_COMMA:
    return SLOT_VALUE;
  default:
    if (text_is_word(spelled, "and") || text_is_word(spelled, "or") || text_is_word(spelled, "not"))
      return SLOT_VALUE;
    return in_guard && previous->span.end < slot->span.start && !text_is_word(spelled, "else")
               ? SLOT_CONNECTIVE
               : SLOT_NONE;
  }
}

// In a line that declares values.
static SlotKind kind_among_values(const Tree *tree, const Line *line, const CursorSlot *slot) {
  TokenKind previous = tree->tokens.items[slot->previous].kind;
  if (line->kind == LINE_DOUBT || line->kind == LINE_OPTION)
    return previous == TOKEN_EQUALS || previous == TOKEN_BAR ? SLOT_READING : SLOT_NONE;
  if (line->kind == LINE_VAR && tree_find(tree, line, TOKEN_EQUALS) <= slot->previous)
    return kind_in_expression(tree, slot, false);
  return previous == TOKEN_COLON ? SLOT_DOMAIN : SLOT_NONE;
}

static Role role_in_transition(const Tree *tree, const Line *line, uint32_t previous) {
  Role role = ROLE_SOURCE;
  for (uint32_t token = line->first; token <= previous; token++) {
    TokenKind kind = tree->tokens.items[token].kind;
    if (kind == TOKEN_ARROW)
      role = ROLE_TARGET;
    else if (kind == TOKEN_COLON)
      role = ROLE_INPUT;
    else if (kind == TOKEN_SLASH)
      role = ROLE_OUTPUT;
  }
  switch (tree->tokens.items[previous].kind) {
  case TOKEN_ARROW:
  case TOKEN_COLON:
  case TOKEN_SLASH:
    return role;
  case TOKEN_COMMA:
    return role == ROLE_SOURCE || role == ROLE_INPUT ? role : ROLE_NONE;
  case TOKEN_BAR:
    return role == ROLE_TARGET || role == ROLE_OUTPUT ? role : ROLE_NONE;
  default:
    return ROLE_NONE;
  }
}

static Role role_in_answer(const Tree *tree, uint32_t previous) {
  const Token *token = &tree->tokens.items[previous];
  if (token->kind == TOKEN_SLASH)
    return ROLE_OUTPUT;
  bool ends_step = token->role == ROLE_KEYWORD || token->kind == TOKEN_COMMA ||
                   token->kind == TOKEN_CLOSE_SQUARE ||
                   tree->tokens.items[previous - 1].kind == TOKEN_SLASH;
  return ends_step ? ROLE_INPUT : ROLE_NONE;
}

static Role role_after(const Tree *tree, const Line *line, uint32_t previous) {
  switch (line->kind) {
  case LINE_STATES:
    return ROLE_STATE;
  case LINE_INPUTS:
  case LINE_TEST:
  case LINE_SKIP:
    return ROLE_INPUT;
  case LINE_OUTPUTS:
    return ROLE_OUTPUT;
  case LINE_INITIAL:
    return previous == line->first || tree->tokens.items[previous].kind == TOKEN_BAR ? ROLE_STATE
                                                                                     : ROLE_NONE;
  case LINE_EXPECT:
  case LINE_REJECT:
    return role_in_answer(tree, previous);
  case LINE_GROUP:
    return tree_find(tree, line, TOKEN_EQUALS) <= previous ? ROLE_STATE : ROLE_NONE;
  case LINE_OTHERWISE:
  case LINE_OBSERVE:
  case LINE_ASSUME:
    return ROLE_NONE;
  default:
    return role_in_transition(tree, line, previous);
  }
}

static void classify(const Tree *tree, const Line *line, CursorSlot *slot) {
  uint32_t bracket = open_bracket(tree, line, slot->previous);
  if (line->kind == LINE_DOUBT || line->kind == LINE_OPTION || line->kind == LINE_VAR ||
      (line->kind == LINE_INPUTS && bracket != NONE)) {
    slot->kind = kind_among_values(tree, line, slot);
  } else if (bracket != NONE) {
    slot->kind =
        kind_in_expression(tree, slot, tree->tokens.items[bracket].kind == TOKEN_OPEN_SQUARE);
  } else if (slot->previous == line->first &&
             (line->kind == LINE_OTHERWISE || line->kind == LINE_OBSERVE)) {
    slot->kind = line->kind == LINE_OBSERVE ? SLOT_OBSERVE : SLOT_OTHERWISE;
  } else {
    slot->role = role_after(tree, line, slot->previous);
    slot->kind = slot->role == ROLE_NONE ? SLOT_NONE : SLOT_NAME;
  }
}

CursorSlot slot_at(const Source *source, const Cursor *cursor) {
  const Tree *tree = &source->tree;
  CursorSlot slot = {.line = cursor->line,
                     .word = NONE,
                     .previous = cursor->previous,
                     .span = {cursor->offset, cursor->offset}};
  if (cursor->line == NONE)
    join_line_above(source, &slot);
  else if (cursor->token != NONE)
    take_token(tree, cursor, &slot);
  if (slot.previous == NONE) {
    slot.kind = SLOT_START;
    slot.role = ROLE_SOURCE;
    return slot;
  }
  const Line *line = &tree->lines.items[slot.line];
  if (tree->tokens.items[slot.previous].kind == TOKEN_COMMENT)
    return slot;
  take_bracket(source, line, &slot);
  classify(tree, line, &slot);
  return slot;
}
