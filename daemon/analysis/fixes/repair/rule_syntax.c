#include "analysis/fixes/repair/rule_syntax.h"

#include "syntax/print.h"

enum { GUESSED_BOUND = 3 };

// Offers one name in the place of the span, under a title that ends with it.
static void offer_name(Fixer *fixer, const char *lead, Span span, Text name, bool preferred) {
  Buffer text = {.arena = fixer->arena};
  print_name(&text, name);
  Amendment amendment = {.arena = fixer->arena, .source = fixer->source};
  amend_replace(&amendment, span, buffer_text(&text));
  fixer_offer(fixer, arena_format(fixer->arena, "%s `%s`", lead, shown_name(fixer->arena, name)),
              &amendment, preferred);
}

// Makes all from the input up to `end` its name, if that is on one line.
static void offer_quoting(Fixer *fixer, uint32_t input, uint32_t end, bool preferred) {
  const Tree *tree = &fixer->source->tree;
  Span span = tree->tokens.items[input].span;
  Buffer name = {.arena = fixer->arena};
  buffer_add(&name, tree_name(fixer->arena, tree, input));
  for (uint32_t at = span.end; at < end; at++) {
    if ((unsigned char)tree->text.bytes[at] < ' ')
      return;
    buffer_add_byte(&name, tree->text.bytes[at]);
  }
  offer_name(fixer, "Quote the input's name:", (Span){span.start, end}, buffer_text(&name),
             preferred);
}

// What its place suggests of a name: a type, and a number that it is compared with.
typedef struct {
  Type type;
  int32_t bound;
} Guess;

// For a name that must have the type of this expression.
static Guess guess_like(const Specification *spec, uint32_t root) {
  const Term *term = &spec->tree->terms.items[root];
  if (term->kind == TERM_NUMBER)
    return (Guess){TYPE_NUMBER, term->value > 0 ? term->value : GUESSED_BOUND};
  if (term->kind == TERM_WORD) {
    uint32_t word = spec->meanings[term->token];
    return (Guess){word == NONE ? TYPE_UNKNOWN : spec->words.items[word].domain.type,
                   GUESSED_BOUND};
  }
  bool truth = term->kind == TERM_TRUTH || term->kind == TERM_NOT || term->kind >= TERM_LESS;
  return (Guess){truth ? TYPE_TRUTH : TYPE_NUMBER, GUESSED_BOUND};
}

// For a name that is an operand of this term, beside the other one if it has two.
static Guess guess_operand(const Specification *spec, TermKind kind, uint32_t other) {
  if (kind == TERM_NOT || kind == TERM_AND || kind == TERM_OR)
    return (Guess){.type = TYPE_TRUTH};
  if (kind == TERM_EQUAL || kind == TERM_UNEQUAL)
    return guess_like(spec, other);
  return (Guess){TYPE_NUMBER, kind >= TERM_LESS ? guess_like(spec, other).bound : GUESSED_BOUND};
}

static Guess guess_in(const Specification *spec, const Clause *clause, uint32_t token) {
  const Term *terms = spec->tree->terms.items;
  if (clause->owner == token)
    return guess_like(spec, clause->root);
  for (uint32_t at = terms[clause->root].first; at <= clause->root; at++) {
    if (terms[at].kind < TERM_NEGATE)
      continue;
    uint32_t right = term_right(at);
    uint32_t left = terms[at].kind < TERM_TIMES ? right : term_left(terms, at);
    if (terms[right].token == token || terms[left].token == token)
      return guess_operand(spec, terms[at].kind, terms[right].token == token ? left : right);
  }
  uint32_t variable = clause->kind == CLAUSE_ASSIGNMENT ? spec->meanings[clause->owner] : NONE;
  if (variable != NONE)
    return (Guess){spec->words.items[variable].domain.type, GUESSED_BOUND};
  return (Guess){clause->kind == CLAUSE_GUARD ? TYPE_TRUTH : TYPE_NUMBER, GUESSED_BOUND};
}

// The declaration follows the last of its kind or opens the file, so it takes no comment's place.
static void offer_declaration(Fixer *fixer, uint32_t token, WordKind kind, Guess guess) {
  static const LineKind KINDS[] = {LINE_DOUBT, LINE_OPTION, LINE_VAR};
  static const char *const KEYWORDS[] = {"doubt", "option", "var"};
  const Tree *tree = &fixer->source->tree;
  Text name = tree_name(fixer->arena, tree, token);
  Buffer text = {.arena = fixer->arena};
  buffer_format(&text, "%s ", KEYWORDS[kind]);
  print_word(&text, name);
  if (guess.type == TYPE_TRUTH)
    buffer_add_string(&text, kind == WORD_VARIABLE ? " : bool" : " = yes | no");
  else if (kind == WORD_VARIABLE)
    buffer_format(&text, " : 0..%d", guess.bound);
  else
    buffer_format(&text, " = %d | %d", guess.bound - 1, guess.bound);
  const Line *last = NULL;
  for (size_t at = 0; at < tree->lines.count; at++)
    if (tree->lines.items[at].kind == KINDS[kind] && !tree->lines.items[at].broken)
      last = &tree->lines.items[at];
  Amendment amendment = {.arena = fixer->arena, .source = fixer->source};
  if (last) {
    amend_add_after(&amendment, last, buffer_text(&text));
  } else {
    uint32_t start = tree->lines.items[0].whole.start;
    buffer_add_string(&text, tree->line_end);
    amend_replace(&amendment, (Span){start, start}, buffer_text(&text));
  }
  fixer_offer(fixer,
              arena_format(fixer->arena, "Declare the %s `%s`", word_kind_noun(kind),
                           shown_name(fixer->arena, name)),
              &amendment, false);
}

void fix_unknown_word(Fixer *fixer, uint32_t token) {
  const Tree *tree = &fixer->source->tree;
  uint32_t start = tree->tokens.items[token].span.start;
  const Line *line = fixer_line(fixer, start);
  const Clause *clause = NULL;
  for (uint32_t at = line->first_clause; at < line->end_clause; at++)
    if (tree->clauses.items[at].span.start <= start && start < tree->clauses.items[at].span.end)
      clause = &tree->clauses.items[at];
  if (!clause || clause->root == NONE)
    return;
  Guess guess = guess_in(&fixer->source->spec, clause, token);
  if (guess.type == TYPE_NUMBER || guess.type == TYPE_TRUTH) {
    if (clause->owner != token)
      offer_declaration(fixer, token,
                        line_kind_answers(line->kind) || line->kind == LINE_TEST ? WORD_OPTION
                                                                                 : WORD_DOUBT,
                        guess);
    if (line->kind == LINE_TRANSITION)
      offer_declaration(fixer, token, WORD_VARIABLE, guess);
  }
  if (clause->kind == CLAUSE_GUARD && tree->tokens.items[clause->owner - 1].role == ROLE_INPUT)
    offer_quoting(fixer, clause->owner - 1, clause->span.end, false);
}

void fix_output_list(Fixer *fixer, const Line *line) {
  const Tree *tree = &fixer->source->tree;
  const Token *tokens = tree->tokens.items;
  uint32_t comma = fixer_token(fixer, fixer->diagnostic->span.start);
  if (line->kind != LINE_TRANSITION || comma == NONE || comma == line->first ||
      tokens[comma - 1].role != ROLE_OUTPUT || tokens[comma - 1].kind != TOKEN_NAME)
    return;
  Buffer joined = {.arena = fixer->arena};
  Buffer listed = {.arena = fixer->arena};
  uint32_t last = comma - 1;
  for (;; last += 2) {
    Text name = tree_name(fixer->arena, tree, last);
    buffer_add(&joined, name);
    print_name(&listed, name);
    if (last + 2 >= line->end || tokens[last + 1].kind != TOKEN_COMMA ||
        tokens[last + 2].kind != TOKEN_NAME)
      break;
    buffer_add_byte(&joined, '+');
    buffer_add_string(&listed, " | ");
  }
  if (last < comma)
    return;
  Span span = {tokens[comma - 1].span.start, tokens[last].span.end};
  offer_name(fixer, "All of them happen: change to", span, buffer_text(&joined), true);
  Buffer title = {.arena = fixer->arena};
  buffer_add_string(&title, "Only one of them happens: change to `");
  show_text(&title, buffer_text(&listed));
  buffer_add_byte(&title, '`');
  Amendment amendment = {.arena = fixer->arena, .source = fixer->source};
  amend_replace(&amendment, span, buffer_text(&listed));
  fixer_offer(fixer, buffer_text(&title).bytes, &amendment, false);
}

void fix_input_brackets(Fixer *fixer, const Line *line) {
  const Token *tokens = fixer->source->tree.tokens.items;
  uint32_t error = fixer->diagnostic->span.start;
  uint32_t input = NONE;
  for (uint32_t at = line->first; at + 1 < line->end && tokens[at].span.start <= error; at++)
    if (tokens[at].role == ROLE_INPUT && tokens[at].kind == TOKEN_NAME)
      input = at;
  if (input == NONE || tokens[input + 1].kind != TOKEN_OPEN_ROUND)
    return;
  size_t depth = 0;
  // A colon shows that parameters were meant.
  for (uint32_t at = input + 1; at < line->end && tokens[at].kind != TOKEN_COLON; at++) {
    depth += tokens[at].kind == TOKEN_OPEN_ROUND;
    depth -= tokens[at].kind == TOKEN_CLOSE_ROUND;
    if (depth > 0)
      continue;
    if (error < tokens[at].span.end)
      offer_quoting(fixer, input, tokens[at].span.end, true);
    return;
  }
}
