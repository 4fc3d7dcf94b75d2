#include "analysis/editing/outline.h"

#include "analysis/editing/cursor.h"
#include "analysis/editing/layout.h"
#include "syntax/print.h"

enum { LABEL_MOST_BYTES = 80 }; // Once a label is this long, its other tokens are left out.

static Span span_of(const Tree *tree, uint32_t first, uint32_t end) {
  return (Span){tree->tokens.items[first].span.start, tree->tokens.items[end - 1].span.end};
}

// The tokens of a sound line, from `first` up to `end` and without comments.
static const char *label(Arena *arena, const Tree *tree, const Line *line, uint32_t first,
                         uint32_t end) {
  Buffer text = {.arena = arena};
  const Token *previous = NULL;
  for (uint32_t at = first; at < end; at++) {
    const Token *token = &tree->tokens.items[at];
    if (token->kind == TOKEN_COMMENT)
      continue;
    if (text.bytes.count >= LABEL_MOST_BYTES) {
      buffer_add_string(&text, " …");
      break;
    }
    if (previous && layout_sets_apart(line, previous, token))
      buffer_add_byte(&text, ' ');
    Text spelled = span_text(tree->text, token->span);
    if (spelled.bytes[0] == '"' && (token->role == ROLE_WORD || token->role == ROLE_SYMBOL))
      show_text(&text, spelled);
    else if (token->kind == TOKEN_NAME)
      show_step_name(&text, tree_name(arena, tree, at), spelled.bytes[0] != '"');
    else
      buffer_add(&text, spelled);
    previous = token;
  }
  return buffer_text(&text).bytes;
}

static bool is_transition(const Line *line) {
  return line->kind == LINE_TRANSITION && !line->broken;
}

static bool same_sources(Arena *arena, const Tree *tree, const Line *left, const Line *right) {
  const Token *tokens = tree->tokens.items;
  uint32_t one = left->first;
  for (uint32_t other = right->first; tokens[one].kind == tokens[other].kind; one++, other++) {
    if (tokens[one].kind == TOKEN_ARROW)
      return true;
    if (tokens[one].kind == TOKEN_NAME &&
        !text_equal(tree_name(arena, tree, one), tree_name(arena, tree, other)))
      break;
  }
  return false;
}

// Where the transitions that share the sources of the one at `first` end, at `end` at the latest.
static const Line *end_of_sources(Arena *arena, const Tree *tree, const Line *first,
                                  const Line *end) {
  const Line *last = first;
  for (const Line *line = first + 1; line < end; line++) {
    if (line->broken || line->kind == LINE_COMMENT)
      continue;
    if (!is_transition(line) || !same_sources(arena, tree, first, line))
      break;
    last = line;
  }
  return last + 1;
}

static void add_transitions(Arena *arena, const Tree *tree, const Line *first, const Line *end,
                            OutlineEntries *entries) {
  uint32_t arrow = tree_find(tree, first, TOKEN_ARROW);
  ARRAY_PUSH(arena, entries,
             (OutlineEntry){.kind = OUTLINE_STATE,
                            .name = label(arena, tree, first, first->first, arrow),
                            .span = {first->span.start, end[-1].span.end},
                            .focus = span_of(tree, first->first, arrow)});
  for (const Line *line = first; line < end; line++) {
    if (!is_transition(line))
      continue;
    uint32_t colon = tree_find(tree, line, TOKEN_COLON);
    ARRAY_PUSH(arena, entries,
               (OutlineEntry){
                   .kind = OUTLINE_TRANSITION,
                   .nested = true,
                   .name = label(arena, tree, line, colon + 1, line->end),
                   .detail = label(arena, tree, line, tree_find(tree, line, TOKEN_ARROW), colon),
                   .span = line->span,
                   .focus = {tree->tokens.items[colon + 1].span.start, line->span.end}});
  }
}

// An entry that is named by the line's tokens up to `end`.
static void add_statement(Arena *arena, const Tree *tree, const Line *line, OutlineKind kind,
                          uint32_t end, OutlineEntries *entries) {
  ARRAY_PUSH(arena, entries,
             (OutlineEntry){.kind = kind,
                            .name = label(arena, tree, line, line->first, end),
                            .span = line->span,
                            .focus = tree->tokens.items[line->first].span});
}

// `(amount : 0..3)` after the input at this token, or NULL.
static const char *parameters_label(Arena *arena, const Tree *tree, const Line *line,
                                    uint32_t input) {
  const Token *tokens = tree->tokens.items;
  uint32_t end = input + 1;
  if (end == line->end || tokens[end].kind != TOKEN_OPEN_ROUND)
    return NULL;
  while (tokens[end].kind != TOKEN_CLOSE_ROUND)
    end++;
  return label(arena, tree, line, input + 1, end + 1);
}

// A line of the form `keyword name = values`.
static void add_definition(Arena *arena, const Tree *tree, const Line *line,
                           OutlineEntries *entries) {
  static const OutlineKind KINDS[] = {[LINE_DOUBT] = OUTLINE_DOUBT,
                                      [LINE_OPTION] = OUTLINE_OPTION,
                                      [LINE_VAR] = OUTLINE_VARIABLE,
                                      [LINE_GROUP] = OUTLINE_GROUP};
  uint32_t name = line->first + 1;
  ARRAY_PUSH(arena, entries,
             (OutlineEntry){.kind = KINDS[line->kind],
                            .name = label(arena, tree, line, name, name + 1),
                            .detail = label(arena, tree, line, name + 2, line->end),
                            .span = line->span,
                            .focus = tree->tokens.items[name].span});
}

static void add_declaration(Arena *arena, const Tree *tree, const Line *line,
                            OutlineEntries *entries) {
  static const OutlineKind KINDS[] = {[LINE_STATES] = OUTLINE_STATE,
                                      [LINE_INPUTS] = OUTLINE_INPUT,
                                      [LINE_OUTPUTS] = OUTLINE_OUTPUT};
  add_statement(arena, tree, line, OUTLINE_DECLARATION, line->first + 1, entries);
  for (uint32_t at = line->first + 1; at < line->end; at++) {
    const Token *token = &tree->tokens.items[at];
    if (token->kind == TOKEN_NAME && symbol_kind(token->role) != SYMBOL_WORD &&
        token->role != ROLE_KEYWORD)
      ARRAY_PUSH(arena, entries,
                 (OutlineEntry){.kind = KINDS[line->kind],
                                .nested = true,
                                .name = label(arena, tree, line, at, at + 1),
                                .detail = parameters_label(arena, tree, line, at),
                                .span = token->span,
                                .focus = token->span});
  }
}

OutlineEntries outline_entries(Arena *arena, const Tree *tree) {
  OutlineEntries entries = {0};
  for (size_t at = 0; at < tree->lines.count; at++) {
    const Line *line = &tree->lines.items[at];
    if (line->broken)
      continue;
    if (line->kind == LINE_TRANSITION) {
      const Line *end = end_of_sources(arena, tree, line, tree->lines.items + tree->lines.count);
      add_transitions(arena, tree, line, end, &entries);
      at += (size_t)(end - line) - 1;
    } else if (line_kind_declares(line->kind)) {
      add_declaration(arena, tree, line, &entries);
    } else if (line->kind == LINE_INITIAL) {
      add_statement(arena, tree, line, OUTLINE_INITIAL, line->end, &entries);
    } else if (line->kind >= LINE_DOUBT && line->kind <= LINE_GROUP) {
      add_definition(arena, tree, line, &entries);
    } else if (line_kind_answers(line->kind) || line->kind == LINE_ASSUME) {
      add_statement(arena, tree, line, OUTLINE_ANSWER, line->end, &entries);
    } else if (line_kind_has_steps(line->kind)) {
      add_statement(arena, tree, line, OUTLINE_TEST, line->end, &entries);
    }
  }
  return entries;
}

static void add_fold(Arena *arena, const Line *first, const Line *end, bool comment,
                     OutlineFolds *folds) {
  Span span = {first->span.start, end[-1].span.end};
  const Span *last = folds->count ? &folds->items[folds->count - 1].span : NULL;
  if (!last || last->start != span.start || last->end != span.end)
    ARRAY_PUSH(arena, folds, (OutlineFold){span, comment});
}

static const Line *end_of_comments(const Line *line, const Line *end) {
  while (line < end && line->kind == LINE_COMMENT)
    line++;
  return line;
}

static void fold_parts(Arena *arena, const Tree *tree, const Line *line, const Line *end,
                       OutlineFolds *folds) {
  for (const Line *sources_end = line; line < end;) {
    if (line >= sources_end && is_transition(line)) {
      sources_end = end_of_sources(arena, tree, line, end);
      add_fold(arena, line, sources_end, false, folds);
    }
    bool comment = line->kind == LINE_COMMENT;
    const Line *next = comment ? end_of_comments(line, end) : line + 1;
    add_fold(arena, line, next, comment, folds);
    line = next;
  }
}

// A comment of one line is the paragraph's heading, and stays in view. A longer one folds by
// itself.
static void fold_paragraph(Arena *arena, const Tree *tree, const Line *first, const Line *end,
                           OutlineFolds *folds) {
  const Line *body = end_of_comments(first, end);
  if (body > first + 1) {
    add_fold(arena, first, body, true, folds);
    first = body;
  }
  if (body < end)
    add_fold(arena, first, end, false, folds);
  fold_parts(arena, tree, body, end, folds);
}

OutlineFolds outline_folds(Arena *arena, const Tree *tree) {
  OutlineFolds folds = {0};
  for (size_t first = 0, end = 0; first < tree->lines.count; first = end) {
    end = tree_paragraph_end(tree, first);
    fold_paragraph(arena, tree, &tree->lines.items[first], &tree->lines.items[end], &folds);
  }
  return folds;
}
