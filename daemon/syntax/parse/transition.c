// `sources -> targets : inputs [guard] / outputs { assignments }`, and the `initial` line.

#include "syntax/parse/parser.h"

// Each output of a line looks through all of them.
enum { LINE_MOST_EXPRESSIONS = 1000 };

typedef struct {
  Role role;
  TokenKind separator;
  const char *missing, *unclosed;
} List;

static const List SOURCES = {ROLE_SOURCE, TOKEN_COMMA,
                             "Expected a source state: " TRANSITION_FORM ".",
                             "Expected `->` after the source."};
static const List TARGETS = {ROLE_TARGET, TOKEN_BAR,
                             "Expected a target state, or `?` for any: " TRANSITION_FORM ".",
                             "Expected `: input / output` after the target."};
static const List INPUTS = {ROLE_INPUT, TOKEN_COMMA, "Expected an input: " TRANSITION_FORM ".",
                            MISSING_OUTPUT};
static const List OUTPUTS = {ROLE_OUTPUT, TOKEN_BAR,
                             "Expected an output, or `-` for none, or `?` for any.",
                             "Expected the line to end after the output."};
static const List INITIALS = {ROLE_STATE, TOKEN_BAR,
                              "Expected a state: `initial idle`, or `initial idle | busy`.",
                              "Expected the line to end after the initial state."};

static bool fail_to_close(Parser *parser, const List *list) {
  const char *message = list->unclosed;
  if (parser_at(parser, TOKEN_COMMA) && list == &OUTPUTS)
    message = "A step has one output. Join several actions into one name, as in `x+y`. If only one "
              "of them happens, write `x | y`.";
  else if (parser_at(parser, TOKEN_COMMA))
    message = "Separate alternatives with `|`. Commas are for sources and inputs.";
  else if (parser_at(parser, TOKEN_BAR))
    message = "Separate sources and inputs with `,`. `|` is for targets and outputs.";
  else if (parser_at(parser, TOKEN_ARROW))
    message = "A line has one arrow. Write each transition on a line of its own.";
  else if (parser_at(parser, TOKEN_OPEN_SQUARE))
    message = "A line has one guard, which follows the input: `input [guard] / output`.";
  else if (parser_at(parser, TOKEN_SLASH) && (list == &OUTPUTS || list == &INITIALS))
    message = "Unexpected `/`. A comment starts with `#`, and a name that holds `/` goes in double "
              "quotes.";
  else if (parser_at(parser, TOKEN_NAME) && !parser->line->broken)
    message = arena_format(parser->arena,
                           "%s Separate several names with `%c`, and put a name with spaces in "
                           "double quotes.",
                           list->unclosed, list->separator == TOKEN_BAR ? '|' : ',');
  return parser_fail(parser, message);
}

static bool has_room_for_expression(Parser *parser) {
  return parser->tree->clauses.count - parser->line->first_clause < LINE_MOST_EXPRESSIONS ||
         parser_fail_as(
             parser, CODE_LIMIT,
             arena_format(parser->arena, "A line may have %d expressions.", LINE_MOST_EXPRESSIONS));
}

static bool parse_arguments(Parser *parser) {
  uint32_t output = parser->previous;
  if (!parser_take(parser, TOKEN_OPEN_ROUND, ROLE_NONE))
    return true;
  if (parser_at(parser, TOKEN_CLOSE_ROUND))
    return parser_fail(parser, "Expected a value. Leave out empty brackets, or put the whole name "
                               "in double quotes.");
  do {
    if (!has_room_for_expression(parser) || !parse_expression(parser))
      return false;
    uint32_t root = parser_root(parser);
    parser_add_clause(parser, CLAUSE_ARGUMENT, output, root,
                      parser->tree->terms.items[root].span.start);
  } while (parser_take(parser, TOKEN_COMMA, ROLE_NONE));
  return parser_take(parser, TOKEN_CLOSE_ROUND, ROLE_NONE) ||
         parser_fail(parser, "Expected an operator, `,` or `)`.");
}

static bool take_sign(Parser *parser, Role role) {
  if (role == ROLE_SOURCE)
    return parser_take(parser, TOKEN_STAR, role);
  if (role == ROLE_TARGET &&
      (parser_take(parser, TOKEN_STAY, role) || parser_take(parser, TOKEN_NEVER, role)))
    return true;
  return (role == ROLE_TARGET || role == ROLE_OUTPUT) && parser_take(parser, TOKEN_ANY, role);
}

static bool parse_list(Parser *parser, const List *list) {
  do {
    if (take_sign(parser, list->role))
      continue;
    if (!parser_take(parser, TOKEN_NAME, list->role))
      return parser_fail_for_name(parser, list->missing);
    if (list == &OUTPUTS && !parse_arguments(parser))
      return false;
  } while (parser_take(parser, list->separator, ROLE_NONE));
  return true;
}

static bool parse_closed_list(Parser *parser, const List *list, TokenKind closer) {
  return parse_list(parser, list) &&
         (parser_take(parser, closer, ROLE_NONE) || fail_to_close(parser, list));
}

// After the `{`.
static bool parse_assignments(Parser *parser) {
  while (!parser_at(parser, TOKEN_CLOSE_CURLY)) {
    if (!has_room_for_expression(parser))
      return false;
    if (!parser_take(parser, TOKEN_NAME, ROLE_WORD))
      return parser_fail(parser, "Expected an assignment, such as `{ tries = 0 }`, or `}`.");
    if (!parse_assigned(parser, parser->previous))
      return false;
    if (!parser_take(parser, TOKEN_SEMICOLON, ROLE_NONE) && !parser_at(parser, TOKEN_CLOSE_CURLY))
      return parser_fail(parser, "Expected an operator, `;` before another assignment, or `}`.");
  }
  parser_take(parser, TOKEN_CLOSE_CURLY, ROLE_NONE);
  return parser_at_end(parser) ||
         parser_fail(parser, "Expected the line to end. Assignments come last, after the output.");
}

bool parse_transition(Parser *parser) {
  if (!parse_closed_list(parser, &SOURCES, TOKEN_ARROW) ||
      !parse_closed_list(parser, &TARGETS, TOKEN_COLON) || !parse_list(parser, &INPUTS) ||
      !parse_guard(parser, true))
    return false;
  bool has_output = parser_take(parser, TOKEN_SLASH, ROLE_NONE);
  if (has_output && !parse_list(parser, &OUTPUTS))
    return false;
  if (parser_take(parser, TOKEN_OPEN_CURLY, ROLE_NONE))
    return parse_assignments(parser);
  return parser_at_end(parser) || fail_to_close(parser, has_output ? &OUTPUTS : &INPUTS);
}

bool parse_initial(Parser *parser) {
  return parse_list(parser, &INITIALS) &&
         (parser_at_end(parser) || fail_to_close(parser, &INITIALS));
}
