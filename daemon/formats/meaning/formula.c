#include "formats/meaning/formula.h"

#include <inttypes.h>

#include "syntax/print.h"
#include "syntax/text.h"
#include "syntax/tree.h"

#define OPENING "assume ["

// It has no terms if the text is no expression.
static Tree parse(Arena *scratch, Text formula) {
  Buffer line = {.arena = scratch};
  buffer_add_string(&line, OPENING);
  buffer_add(&line, formula);
  buffer_add_byte(&line, ']');
  Diagnostics diagnostics = {0};
  Tree tree = tree_parse(scratch, buffer_text(&line), &diagnostics);
  if (diagnostics_have_error(&diagnostics) || tree.lines.count != 1)
    tree.terms.count = 0;
  return tree;
}

static TermKind root_kind(const Tree *tree) {
  return tree->terms.count ? tree->terms.items[tree->terms.count - 1].kind : TERM_WORD;
}

static void add_operand(Buffer *buffer, Text formula, bool bracketed) {
  buffer_add_string(buffer, bracketed ? "(" : "");
  buffer_add(buffer, formula);
  buffer_add_string(buffer, bracketed ? ")" : "");
}

// False if it overflows.
static bool apply(TermKind kind, int64_t left, int64_t right, int64_t *result) {
  if (kind == TERM_TIMES)
    return !__builtin_mul_overflow(left, right, result);
  if (kind == TERM_PLUS)
    return !__builtin_add_overflow(left, right, result);
  if (kind == TERM_MINUS || kind == TERM_NEGATE)
    return !__builtin_sub_overflow(left, right, result);
  const bool TRUTHS[] = {[TERM_NOT] = !right,
                         [TERM_LESS] = (left < right),
                         [TERM_AT_MOST] = left <= right,
                         [TERM_MORE] = (left > right),
                         [TERM_AT_LEAST] = left >= right,
                         [TERM_EQUAL] = left == right,
                         [TERM_UNEQUAL] = left != right,
                         [TERM_AND] = left && right,
                         [TERM_OR] = left || right};
  *result = TRUTHS[kind];
  return true;
}

static Text value_of(Arena *arena, Arena *scratch, const Tree *tree, const Names *variables) {
  const Term *terms = tree->terms.items;
  int64_t *values = ARENA_NEW(scratch, int64_t, tree->terms.count);
  Names symbols = {0};
  for (uint32_t at = 0; at < tree->terms.count; at++) {
    TermKind kind = terms[at].kind;
    if (kind == TERM_WORD) {
      Text word = tree_name(scratch, tree, terms[at].token);
      if (!variables || names_find(variables, word) != NONE)
        return (Text){0};
      values[at] = names_add(scratch, &symbols, word);
    } else if (kind == TERM_NUMBER || kind == TERM_TRUTH) {
      values[at] = terms[at].value;
    } else if (!apply(kind, kind > TERM_NOT ? values[term_left(terms, at)] : 0,
                      values[term_right(at)], &values[at])) {
      return (Text){0};
    }
  }
  int64_t value = values[tree->terms.count - 1];
  TermKind kind = root_kind(tree);
  Buffer text = {.arena = arena};
  if (kind == TERM_WORD)
    print_word(&text, tree_name(scratch, tree, terms[tree->terms.count - 1].token));
  else if (kind == TERM_TRUTH || kind == TERM_NOT || kind >= TERM_LESS)
    buffer_add_string(&text, value ? "yes" : "no");
  else
    buffer_format(&text, "%" PRId64, value);
  return buffer_text(&text);
}

Text formula_value(Arena *arena, Text formula, const Names *variables) {
  Arena scratch = {0};
  Tree tree = parse(&scratch, formula);
  Text value = tree.terms.count ? value_of(arena, &scratch, &tree, variables) : (Text){0};
  arena_release(&scratch);
  return value;
}

Text formula_with(Arena *arena, Text formula, const Names *variables, const Text *values) {
  Arena scratch = {0};
  Tree tree = parse(&scratch, formula);
  Buffer result = {.arena = arena};
  size_t copied = 0;
  for (size_t at = 0; at < tree.terms.count && result.bytes.count <= TEXT_MOST_BYTES; at++) {
    const Term *term = &tree.terms.items[at];
    uint32_t variable = term->kind == TERM_WORD
                            ? names_find(variables, tree_name(&scratch, &tree, term->token))
                            : NONE;
    if (variable == NONE || values[variable].length == 0)
      continue;
    Span span = tree.tokens.items[term->token].span;
    buffer_add(&result, text_slice(formula, copied, span.start - (sizeof OPENING - 1)));
    copied = span.end - (sizeof OPENING - 1);
    Tree value = parse(&scratch, values[variable]);
    // A sum needs no brackets where it is compared.
    bool compared = tree.terms.count == 3 && root_kind(&tree) >= TERM_LESS;
    TermKind kind = root_kind(&value);
    add_operand(&result, values[variable],
                kind > TERM_WORD && tree.terms.count > 1 &&
                    !(compared && kind >= TERM_TIMES && kind <= TERM_MINUS));
  }
  buffer_add(&result, text_from(formula, copied));
  arena_release(&scratch);
  return buffer_text(&result);
}

Text formula_negated(Arena *arena, Text formula) {
  static const char *const OPPOSITES[] = {
      [TERM_LESS] = ">=",  [TERM_AT_MOST] = ">",  [TERM_MORE] = "<=", [TERM_AT_LEAST] = "<",
      [TERM_EQUAL] = "!=", [TERM_UNEQUAL] = "==", [TERM_OR] = NULL};
  Arena scratch = {0};
  Tree tree = parse(&scratch, formula);
  TermKind kind = root_kind(&tree);
  uint32_t root = (uint32_t)tree.terms.count - 1;
  Buffer result = {.arena = arena};
  if (kind == TERM_NOT) {
    buffer_add(&result, span_text(tree.text, tree.terms.items[term_right(root)].span));
  } else if (OPPOSITES[kind]) {
    buffer_add(&result,
               span_text(tree.text, tree.terms.items[term_left(tree.terms.items, root)].span));
    buffer_format(&result, " %s ", OPPOSITES[kind]);
    buffer_add(&result, span_text(tree.text, tree.terms.items[term_right(root)].span));
  } else {
    buffer_add_string(&result, "not ");
    add_operand(&result, formula, kind > TERM_WORD);
  }
  arena_release(&scratch);
  return buffer_text(&result);
}

static void add_conjunct(Buffer *buffer, Text formula) {
  Arena scratch = {0};
  Tree tree = parse(&scratch, formula);
  add_operand(buffer, formula, root_kind(&tree) == TERM_OR);
  arena_release(&scratch);
}

Text formula_both(Arena *arena, Text left, Text right) {
  if (left.length == 0)
    return right;
  Buffer result = {.arena = arena};
  add_conjunct(&result, left);
  buffer_add_string(&result, " and ");
  add_conjunct(&result, right);
  return buffer_text(&result);
}
