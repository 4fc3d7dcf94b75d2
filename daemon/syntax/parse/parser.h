// Parsing one line: giving its tokens their roles, and adding its expressions to the tree. For
// tree.c alone. Each `parse_` function returns false once it has met an error.
#pragma once

#include "syntax/tree.h"

#define TRANSITION_FORM "`source -> target : input / output`"
#define MISSING_OUTPUT                                                                             \
  "Expected `/ output` after the input. Write `/ -` for no output, or `/ ?` for any."

typedef struct {
  Arena *arena;
  Tree *tree;
  Diagnostics *diagnostics;
  Line *line;
  uint32_t at;       // The next token that is no comment, or the line's end.
  uint32_t previous; // The token taken last.
  uint32_t depth;    // Of the expression at hand.
} Parser;

static inline bool parser_at_end(const Parser *parser) {
  return parser->at == parser->line->end;
}

static inline bool parser_at(const Parser *parser, TokenKind kind) {
  return !parser_at_end(parser) && parser->tree->tokens.items[parser->at].kind == kind;
}

static inline Span parser_span(const Parser *parser, uint32_t token) {
  return parser->tree->tokens.items[token].span;
}

// Of the next token. It is empty at the end.
Text parser_text(const Parser *parser);

static inline bool parser_take(Parser *parser, TokenKind kind, Role role) {
  if (!parser_at(parser, kind))
    return false;
  parser->tree->tokens.items[parser->at].role = role;
  parser->previous = parser->at++;
  while (parser_at(parser, TOKEN_COMMENT))
    parser->at++;
  return true;
}

bool parser_take_keyword(Parser *parser, const char *keyword);
bool parser_take_operator(Parser *parser, const char *sign);
// A clause that ends with the token taken last.
void parser_add_clause(Parser *parser, ClauseKind kind, uint32_t owner, uint32_t root,
                       uint32_t start);

// These mark the next token, or the last one if the line ends too soon, and return false.
bool parser_fail(Parser *parser, const char *message);
bool parser_fail_as(Parser *parser, Code code, const char *message);
bool parser_fail_for_name(Parser *parser, const char *message);

// expression.c. After success, the tree's last term is the root.
bool parse_expression(Parser *parser);
// A number, a range of them, a truth or a symbol.
bool parse_value(Parser *parser);
// `[expression]`, if that comes next.
bool parse_guard(Parser *parser, bool may_be_else);
// `= expression`, for the variable that was taken as token `owner`.
bool parse_assigned(Parser *parser, uint32_t owner);
uint32_t parser_root(const Parser *parser);

// transition.c
bool parse_transition(Parser *parser);
bool parse_initial(Parser *parser);

// statement.c. Each follows its keyword.
bool parse_states(Parser *parser);
bool parse_inputs(Parser *parser);
bool parse_outputs(Parser *parser);
bool parse_otherwise(Parser *parser);
bool parse_observe(Parser *parser);
bool parse_readings(Parser *parser);
bool parse_variable(Parser *parser);
bool parse_group(Parser *parser);
bool parse_assumption(Parser *parser);
bool parse_answer(Parser *parser);
bool parse_test(Parser *parser);
