// Expressions, by recursive descent. EXPRESSION_MOST_DEPTH bounds the recursion.
// NOLINTBEGIN(misc-no-recursion)

#include "syntax/parse/parser.h"
#include "syntax/text.h"

// From the loosest binding to the tightest.
typedef enum {
  LEVEL_OR,
  LEVEL_AND,
  LEVEL_NOT,
  LEVEL_COMPARISON,
  LEVEL_SUM,
  LEVEL_PRODUCT,
  LEVEL_SIGN,
  LEVEL_ATOM,
} Level;

typedef struct {
  const char *spelling;
  Level level;
  TermKind kind;
} Operator;

static const Operator OPERATORS[] = {
    {"or", LEVEL_OR, TERM_OR},           {"||", LEVEL_OR, TERM_OR},
    {"and", LEVEL_AND, TERM_AND},        {"&&", LEVEL_AND, TERM_AND},
    {"not", LEVEL_NOT, TERM_NOT},        {"==", LEVEL_COMPARISON, TERM_EQUAL},
    {"=", LEVEL_COMPARISON, TERM_EQUAL}, {"!=", LEVEL_COMPARISON, TERM_UNEQUAL},
    {"<", LEVEL_COMPARISON, TERM_LESS},  {"<=", LEVEL_COMPARISON, TERM_AT_MOST},
    {">", LEVEL_COMPARISON, TERM_MORE},  {">=", LEVEL_COMPARISON, TERM_AT_LEAST},
    {"+", LEVEL_SUM, TERM_PLUS},         {"-", LEVEL_SUM, TERM_MINUS},
    {"*", LEVEL_PRODUCT, TERM_TIMES},    {"-", LEVEL_SIGN, TERM_NEGATE},
    {"!", LEVEL_SIGN, TERM_NOT},
};

static const Operator *find_operator(const Parser *parser, Level level) {
  for (size_t at = 0; at < LENGTH_OF(OPERATORS); at++)
    if (OPERATORS[at].level == level && text_is_word(parser_text(parser), OPERATORS[at].spelling))
      return &OPERATORS[at];
  return NULL;
}

// Returns the operator's token.
static uint32_t take_operator(Parser *parser, const Operator *found) {
  if (!parser_take_keyword(parser, found->spelling))
    parser_take_operator(parser, found->spelling);
  return parser->previous;
}

bool is_expression_keyword(Text word) {
  static const char *const KEYWORDS[] = {"and", "or",   "not",   "else", "yes",
                                         "no",  "true", "false", "bool"};
  for (size_t at = 0; at < LENGTH_OF(KEYWORDS); at++)
    if (text_is_word(word, KEYWORDS[at]))
      return true;
  return false;
}

uint32_t parser_root(const Parser *parser) {
  return (uint32_t)parser->tree->terms.count - 1;
}

// The token taken last, as a term of its own.
static bool add_leaf(Parser *parser, TermKind kind, int32_t value) {
  Term term = {kind, parser->previous, (uint32_t)parser->tree->terms.count, value,
               parser_span(parser, parser->previous)};
  ARRAY_PUSH(parser->arena, &parser->tree->terms, term);
  return true;
}

// `leftmost` is the root of its first operand.
static void add_operation(Parser *parser, TermKind kind, uint32_t token, uint32_t leftmost) {
  const Term *operand = &parser->tree->terms.items[leftmost];
  uint32_t start = kind <= TERM_NOT ? parser_span(parser, token).start : operand->span.start;
  Term term = {kind, token, operand->first, 0, {start, parser_span(parser, parser->previous).end}};
  ARRAY_PUSH(parser->arena, &parser->tree->terms, term);
}

static bool parse_number(Parser *parser) {
  Text digits = parser_text(parser);
  int64_t value = 0;
  for (size_t at = 0; at < digits.length && value <= NUMBER_MOST; at++)
    value = 10 * value + (digits.bytes[at] - '0');
  if (value > NUMBER_MOST)
    return parser_fail_as(parser, CODE_LIMIT,
                          arena_format(parser->arena, "A number may be at most %d.", NUMBER_MOST));
  parser_take(parser, TOKEN_NUMBER, ROLE_NONE);
  return add_leaf(parser, TERM_NUMBER, (int32_t)value);
}

static bool parse_leaf(Parser *parser, Role role) {
  if (parser_at(parser, TOKEN_NUMBER))
    return parse_number(parser);
  if (parser_take_keyword(parser, "yes") || parser_take_keyword(parser, "true"))
    return add_leaf(parser, TERM_TRUTH, 1);
  if (parser_take_keyword(parser, "no") || parser_take_keyword(parser, "false"))
    return add_leaf(parser, TERM_TRUTH, 0);
  if (text_is_word(parser_text(parser), "else"))
    return parser_fail(parser, "`else` stands alone, as the guard of a transition: `[else]`.");
  if (!is_expression_keyword(parser_text(parser)) && parser_take(parser, TOKEN_NAME, role))
    return add_leaf(parser, TERM_WORD, 0);
  return parser_fail(parser, "Expected a value: a number, `yes`, `no` or a name.");
}

static bool parse_level(Parser *parser, Level level);

static bool parse_nested(Parser *parser, Level level) {
  if (parser->depth == EXPRESSION_MOST_DEPTH)
    return parser_fail_as(parser, CODE_LIMIT,
                          arena_format(parser->arena,
                                       "This expression is nested more than %d deep. Simplify it.",
                                       EXPRESSION_MOST_DEPTH));
  parser->depth++;
  bool parsed = parse_level(parser, level);
  parser->depth--;
  return parsed;
}

static bool fail_to_close(Parser *parser, const char *message) {
  if (parser_at(parser, TOKEN_BAR))
    message = "Write `or` between conditions. `|` is for alternatives.";
  else if (parser_at(parser, TOKEN_RANGE))
    message = "A range only declares values. Compare with `>=` and `<=` here.";
  return parser_fail(parser, message);
}

static bool parse_atom(Parser *parser) {
  if (!parser_take(parser, TOKEN_OPEN_ROUND, ROLE_NONE))
    return parse_leaf(parser, ROLE_WORD);
  uint32_t start = parser_span(parser, parser->previous).start;
  if (!parse_nested(parser, LEVEL_OR))
    return false;
  if (!parser_take(parser, TOKEN_CLOSE_ROUND, ROLE_NONE))
    return fail_to_close(parser, "Expected an operator or `)`.");
  parser->tree->terms.items[parser_root(parser)].span =
      (Span){start, parser_span(parser, parser->previous).end};
  return true;
}

static bool parse_prefixed(Parser *parser, Level level) {
  const Operator *found = find_operator(parser, level);
  if (!found)
    return parse_level(parser, level + 1);
  uint32_t token = take_operator(parser, found);
  if (!parse_nested(parser, level))
    return false;
  add_operation(parser, found->kind, token, parser_root(parser));
  return true;
}

static bool parse_level(Parser *parser, Level level) {
  if (level == LEVEL_ATOM)
    return parse_atom(parser);
  if (level == LEVEL_NOT || level == LEVEL_SIGN)
    return parse_prefixed(parser, level);
  if (!parse_level(parser, level + 1))
    return false;
  for (const Operator *found = NULL; (found = find_operator(parser, level));) {
    uint32_t left = parser_root(parser);
    uint32_t token = take_operator(parser, found);
    if (!parse_level(parser, level + 1))
      return false;
    add_operation(parser, found->kind, token, left);
    if (level == LEVEL_COMPARISON && find_operator(parser, level))
      return parser_fail(parser, "Comparisons do not chain. Join them: `0 < n and n < 5`.");
  }
  return true;
}

bool parse_expression(Parser *parser) {
  return parse_level(parser, LEVEL_OR);
}

// NOLINTEND(misc-no-recursion)

// A negative number is one term here.
static bool parse_constant(Parser *parser) {
  if (!parser_take_operator(parser, "-"))
    return parse_leaf(parser, ROLE_SYMBOL);
  uint32_t start = parser_span(parser, parser->previous).start;
  if (!parser_at(parser, TOKEN_NUMBER))
    return parser_fail(parser, "Expected a number after `-`.");
  if (!parse_number(parser))
    return false;
  Term *number = &parser->tree->terms.items[parser_root(parser)];
  number->value = -number->value;
  number->span.start = start;
  return true;
}

bool parse_value(Parser *parser) {
  if (!parse_constant(parser))
    return false;
  uint32_t low = parser_root(parser);
  if (!parser_take(parser, TOKEN_RANGE, ROLE_NONE))
    return true;
  uint32_t token = parser->previous;
  if (!parse_constant(parser))
    return false;
  add_operation(parser, TERM_RANGE, token, low);
  return true;
}

bool parse_guard(Parser *parser, bool may_be_else) {
  if (!parser_take(parser, TOKEN_OPEN_SQUARE, ROLE_NONE))
    return true;
  uint32_t opening = parser->previous;
  bool is_else = may_be_else && parser_take_keyword(parser, "else");
  if (!is_else && !parse_expression(parser))
    return false;
  if (!parser_take(parser, TOKEN_CLOSE_SQUARE, ROLE_NONE))
    return fail_to_close(parser, is_else ? "Expected `]` after `else`."
                                         : "Expected an operator or `]`. A guard in prose is part "
                                           "of the input's name: `\"coin [is enough]\"`.");
  parser_add_clause(parser, CLAUSE_GUARD, opening, is_else ? NONE : parser_root(parser),
                    parser_span(parser, opening).start);
  return true;
}

bool parse_assigned(Parser *parser, uint32_t owner) {
  if (!parser_take(parser, TOKEN_EQUALS, ROLE_NONE))
    return parser_fail(parser, "Expected `=` and a value, as in `tries = tries + 1`.");
  if (!parse_expression(parser))
    return false;
  parser_add_clause(parser, CLAUSE_ASSIGNMENT, owner, parser_root(parser),
                    parser_span(parser, owner).start);
  return true;
}
