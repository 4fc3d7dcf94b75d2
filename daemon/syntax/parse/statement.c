// The lines that start with a keyword: declarations, answers and tests.

#include "syntax/parse/parser.h"
#include "syntax/text.h"

// After an item of a declaration, answer or test: whether another must follow.
static bool more_items(Parser *parser) {
  return parser_take(parser, TOKEN_COMMA, ROLE_NONE) || !parser_at_end(parser);
}

static bool parse_name(Parser *parser, Role role, const char *missing) {
  if (parser_at(parser, TOKEN_BAR))
    return parser_fail(parser, "This line lists no alternatives. Separate its names with spaces.");
  return parser_take(parser, TOKEN_NAME, role) || parser_fail_for_name(parser, missing);
}

static bool parse_names(Parser *parser, Role role, const char *missing) {
  do {
    if (!parse_name(parser, role, missing))
      return false;
  } while (more_items(parser));
  return true;
}

// `name`, then the sign that `form` shows after it.
static bool parse_declared(Parser *parser, TokenKind sign, const char *form) {
  if (is_expression_keyword(parser_text(parser)))
    return parser_fail(parser, "This word has a meaning in expressions. Choose another name.");
  if (!parser_take(parser, TOKEN_NAME, ROLE_DECLARED))
    return parser_fail_for_name(parser, form);
  if (text_is(parser_text(parser), "-") || text_is(parser_text(parser), "+"))
    return parser_fail(parser, "In expressions `+` and `-` are operators. Use `_` in this name.");
  return parser_take(parser, sign, ROLE_NONE) || parser_fail(parser, form);
}

// The name, its sign and its values.
static bool parse_domain(Parser *parser, TokenKind sign, TokenKind separator, const char *form) {
  uint32_t owner = parser->at;
  if (!parse_declared(parser, sign, form))
    return false;
  if (parser_take_keyword(parser, "bool")) {
    parser_add_clause(parser, CLAUSE_VALUE, owner, NONE,
                      parser_span(parser, parser->previous).start);
    return true;
  }
  do {
    if (!parse_value(parser))
      return false;
    uint32_t root = parser_root(parser);
    parser_add_clause(parser, CLAUSE_VALUE, owner, root,
                      parser->tree->terms.items[root].span.start);
  } while (parser_take(parser, separator, ROLE_NONE));
  if (parser_at(parser, TOKEN_OPERATOR))
    return parser_fail(parser, "Values are plain numbers or names. Use `_` in a name, or put it in "
                               "double quotes.");
  if (parser_at(parser, TOKEN_BAR) || parser_at(parser, TOKEN_COMMA))
    return parser_fail(parser, separator == TOKEN_BAR ? "Separate these values with `|`."
                                                      : "Separate these values with `,`.");
  return true;
}

static bool parse_parameters(Parser *parser) {
  static const char FORM[] = "Expected parameters with their values: `pay(amount : 0..3; fast : "
                             "bool)`. A name that holds brackets goes in double quotes.";
  if (!parser_take(parser, TOKEN_OPEN_ROUND, ROLE_NONE))
    return true;
  do {
    if (!parse_domain(parser, TOKEN_COLON, TOKEN_COMMA, FORM))
      return false;
  } while (parser_take(parser, TOKEN_SEMICOLON, ROLE_NONE));
  return parser_take(parser, TOKEN_CLOSE_ROUND, ROLE_NONE) ||
         parser_fail(parser, "Expected `;` before another parameter, or `)`.");
}

bool parse_states(Parser *parser) {
  return parse_names(parser, ROLE_STATE, "Expected a state's name: `states idle busy`.");
}

bool parse_inputs(Parser *parser) {
  do {
    if (!parse_name(parser, ROLE_INPUT, "Expected an input's name: `inputs open close`.") ||
        !parse_parameters(parser))
      return false;
  } while (more_items(parser));
  return true;
}

bool parse_outputs(Parser *parser) {
  return parse_names(parser, ROLE_OUTPUT, "Expected an output's name: `outputs ok error`.");
}

bool parse_otherwise(Parser *parser) {
  bool known = parser_take_keyword(parser, "ignore") || parser_take_keyword(parser, "never");
  return (known && parser_at_end(parser)) ||
         parser_fail(parser,
                     "Write `otherwise ignore` or `otherwise never`, with nothing after it.");
}

bool parse_observe(Parser *parser) {
  return (parser_take_keyword(parser, "state") && parser_at_end(parser)) ||
         parser_fail(parser, "Write `observe state`, with nothing after it.");
}

bool parse_readings(Parser *parser) {
  const char *form = parser->line->kind == LINE_DOUBT
                         ? "Expected a name and its readings: `doubt limit = 3 | 4`."
                         : "Expected a name and its values: `option collect = no | yes`.";
  return parse_domain(parser, TOKEN_EQUALS, TOKEN_BAR, form) &&
         (parser_at_end(parser) || parser_fail(parser, "Expected `|` or the end of the line."));
}

bool parse_variable(Parser *parser) {
  uint32_t owner = parser->at;
  if (!parse_domain(parser, TOKEN_COLON, TOKEN_COMMA,
                    "Expected a name and its values: `var tries : 0..3 = 0`, or `var on : bool`."))
    return false;
  if (parser_at(parser, TOKEN_EQUALS) && !parse_assigned(parser, owner))
    return false;
  return parser_at_end(parser) ||
         parser_fail(parser, "Expected the line to end after the values and the initial value.");
}

bool parse_group(Parser *parser) {
  static const char FORM[] = "Expected a name and its members: `group active = idle, busy`.";
  if (!parser_take(parser, TOKEN_NAME, ROLE_GROUP))
    return parser_fail_for_name(parser, FORM);
  if (!parser_take(parser, TOKEN_EQUALS, ROLE_NONE))
    return parser_fail(parser, FORM);
  return parse_names(parser, ROLE_STATE, FORM);
}

bool parse_assumption(Parser *parser) {
  if (!parser_at(parser, TOKEN_OPEN_SQUARE))
    return parser_fail(parser, "Expected a condition in brackets: `assume [limit == 3]`.");
  return parse_guard(parser, false) &&
         (parser_at_end(parser) || parser_fail(parser, "Expected the line to end after `]`."));
}

bool parse_answer(Parser *parser) {
  if (!parse_guard(parser, false))
    return false;
  do {
    if (parser_at(parser, TOKEN_BAR))
      return parser_fail(parser, "A step has one output. Write `?` to leave it unjudged.");
    if (!parser_take(parser, TOKEN_NAME, ROLE_INPUT))
      return parser_fail_for_name(parser, "Expected a step: `input/output`.");
    if (!parser_take(parser, TOKEN_SLASH, ROLE_NONE))
      return parser_fail(parser,
                         "Expected `/output` after each input, or `/?` to leave it unjudged.");
    if (!parser_take(parser, TOKEN_NAME, ROLE_OUTPUT) &&
        !parser_take(parser, TOKEN_ANY, ROLE_OUTPUT))
      return parser_fail(parser,
                         "Expected an output, or `-` for none, or `?` to leave it unjudged.");
  } while (more_items(parser));
  return true;
}

bool parse_test(Parser *parser) {
  return parse_names(parser, ROLE_INPUT,
                     "Expected an input: `test a b a`. For outputs too, write `expect`.");
}
