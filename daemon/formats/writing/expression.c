#include "formats/writing/expression.h"

#include <inttypes.h>

#include "syntax/print.h"

enum { BINDS_OR, BINDS_AND, BINDS_COMPARISON, BINDS_SUM, BINDS_PRODUCT, BINDS_SIGN, BINDS_ATOM };

// Spaces keep the operators from being markup.
static const struct {
  const char *spelling;
  int binds;
} OPERATORS[] = {
    [TERM_NUMBER] = {"", BINDS_ATOM},
    [TERM_TRUTH] = {"", BINDS_ATOM},
    [TERM_WORD] = {"", BINDS_ATOM},
    [TERM_NEGATE] = {"-", BINDS_SIGN},
    [TERM_NOT] = {"not ", BINDS_AND},
    [TERM_TIMES] = {" * ", BINDS_PRODUCT},
    [TERM_PLUS] = {" + ", BINDS_SUM},
    [TERM_MINUS] = {" - ", BINDS_SUM},
    [TERM_LESS] = {" < ", BINDS_COMPARISON},
    [TERM_AT_MOST] = {" <= ", BINDS_COMPARISON},
    [TERM_MORE] = {" > ", BINDS_COMPARISON},
    [TERM_AT_LEAST] = {" >= ", BINDS_COMPARISON},
    [TERM_EQUAL] = {" == ", BINDS_COMPARISON},
    [TERM_UNEQUAL] = {" != ", BINDS_COMPARISON},
    [TERM_AND] = {" and ", BINDS_AND},
    [TERM_OR] = {" or ", BINDS_OR},
};

// A symbol always has quotes, which tell it from a value that the diagram does not model.
static void write_name(const ExpressionWriter *writer, uint32_t word) {
  Buffer spelled = {.arena = writer->buffer->arena};
  print_word(&spelled, writer->spec->word_names.texts.items[word]);
  bool needs_quotes =
      writer->spec->words.items[word].kind == WORD_SYMBOL && spelled.bytes.items[0] != '"';
  buffer_add_string(writer->buffer, needs_quotes ? "\"" : "");
  chart_add_name(writer->buffer, buffer_text(&spelled), writer->style);
  buffer_add_string(writer->buffer, needs_quotes ? "\"" : "");
}

void expression_write_value(const ExpressionWriter *writer, Type type, int64_t value) {
  if (type == TYPE_SYMBOL)
    write_name(writer, (uint32_t)value);
  else if (type == TYPE_TRUTH)
    buffer_add_string(writer->buffer, value ? "true" : "false");
  else
    buffer_format(writer->buffer, "%" PRId64, value);
}

// A constant is written as its value, since a diagram cannot declare it.
void expression_write_word(const ExpressionWriter *writer, uint32_t word) {
  const Word *found = &writer->spec->words.items[word];
  if (found->kind == WORD_DOUBT && found->domain.count == 1)
    expression_write_value(writer, found->domain.type, domain_value(&found->domain, 0));
  else
    write_name(writer, word);
}

// NOLINTBEGIN(misc-no-recursion): a few calls for each of EXPRESSION_MOST_DEPTH.
static void write_term(const ExpressionWriter *writer, uint32_t root, int least);

// A long sum leans to the left without any limit on its depth, so that side is walked in a loop.
static void write_chain(const ExpressionWriter *writer, uint32_t root) {
  const Term *terms = writer->spec->tree->terms.items;
  int binds = OPERATORS[terms[root].kind].binds;
  Indices chain = {0};
  do {
    ARRAY_PUSH(writer->buffer->arena, &chain, root);
    root = term_left(terms, root);
  } while (binds != BINDS_COMPARISON && terms[root].kind > TERM_NOT &&
           OPERATORS[terms[root].kind].binds == binds);
  write_term(writer, root, binds + (binds == BINDS_COMPARISON));
  for (size_t at = chain.count; at-- > 0;) {
    uint32_t right = term_right(chain.items[at]);
    buffer_add_string(writer->buffer, OPERATORS[terms[chain.items[at]].kind].spelling);
    write_term(writer, right, binds + (binds > BINDS_AND));
  }
}

static void write_term(const ExpressionWriter *writer, uint32_t root, int least) {
  const Term *term = &writer->spec->tree->terms.items[root];
  bool bracketed = OPERATORS[term->kind].binds < least;
  buffer_add_string(writer->buffer, bracketed ? "(" : "");
  if (term->kind == TERM_WORD) {
    expression_write_word(writer, writer->spec->meanings[term->token]);
  } else if (term->kind == TERM_NUMBER || term->kind == TERM_TRUTH) {
    expression_write_value(writer, term->kind == TERM_NUMBER ? TYPE_NUMBER : TYPE_TRUTH,
                           term->value);
  } else if (term->kind == TERM_NEGATE || term->kind == TERM_NOT) {
    buffer_add_string(writer->buffer, OPERATORS[term->kind].spelling);
    write_term(writer, term_right(root), BINDS_ATOM);
  } else {
    write_chain(writer, root);
  }
  buffer_add_string(writer->buffer, bracketed ? ")" : "");
}
// NOLINTEND(misc-no-recursion)

void expression_write(const ExpressionWriter *writer, uint32_t root, TermKind around) {
  write_term(writer, root, around == TERM_NOT ? BINDS_ATOM : OPERATORS[around].binds);
}
