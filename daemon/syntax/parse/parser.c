#include "syntax/parse/parser.h"

#include "syntax/text.h"

Text parser_text(const Parser *parser) {
  return parser_at_end(parser) ? text_of("")
                               : span_text(parser->tree->text, parser_span(parser, parser->at));
}

bool parser_take_keyword(Parser *parser, const char *keyword) {
  return text_is_word(parser_text(parser), keyword) &&
         parser_take(parser, TOKEN_NAME, ROLE_KEYWORD);
}

bool parser_take_operator(Parser *parser, const char *sign) {
  return text_is(parser_text(parser), sign) &&
         parser_take(parser, parser->tree->tokens.items[parser->at].kind, ROLE_NONE);
}

void parser_add_clause(Parser *parser, ClauseKind kind, uint32_t owner, uint32_t root,
                       uint32_t start) {
  Span span = {start, parser_span(parser, parser->previous).end};
  ARRAY_PUSH(parser->arena, &parser->tree->clauses, (Clause){kind, owner, root, span});
}

// A line that the lexer has complained of gets no second opinion, which would only follow from the
// first.
bool parser_fail_as(Parser *parser, Code code, const char *message) {
  uint32_t token = parser_at_end(parser) ? parser->previous : parser->at;
  if (!parser->line->broken)
    diagnostics_add(parser->arena, parser->diagnostics, code, parser_span(parser, token), "%s",
                    message);
  parser->line->broken = true;
  return false;
}

// As in `s[0]` or `send(a)`, where no bracket can be.
static bool bracket_is_inside_name(const Parser *parser) {
  const Token *before = &parser->tree->tokens.items[parser->previous];
  return (parser_at(parser, TOKEN_OPEN_ROUND) || parser_at(parser, TOKEN_OPEN_SQUARE) ||
          parser_at(parser, TOKEN_OPEN_CURLY)) &&
         before->kind == TOKEN_NAME && before->role >= ROLE_SOURCE && before->role <= ROLE_GROUP &&
         before->span.end == parser_span(parser, parser->at).start;
}

bool parser_fail(Parser *parser, const char *message) {
  if (!parser->line->broken && bracket_is_inside_name(parser))
    message =
        arena_format(parser->arena, "Unexpected `%c`. Put a name that holds it in double quotes.%s",
                     parser_text(parser).bytes[0],
                     parser->tree->tokens.items[parser->previous].role == ROLE_INPUT
                         ? " Parameters are declared in `inputs`, and tested in a guard."
                         : "");
  return parser_fail_as(parser, CODE_SYNTAX, message);
}

bool parser_fail_for_name(Parser *parser, const char *message) {
  const Token *before = &parser->tree->tokens.items[parser->previous];
  if (parser_at_end(parser) && before->kind == TOKEN_COMMA)
    message = "A line that ends in a comma continues on the next. Indent that line, or delete the "
              "comma.";
  else if (parser_at(parser, TOKEN_COLON) && before->role == ROLE_KEYWORD)
    message = "No colon follows a keyword. Delete it.";
  else if (parser_at(parser, TOKEN_ANY))
    message = "`?` can only be a target or an output. Write the names here.";
  else if (parser_at(parser, TOKEN_STAR))
    message = "Unexpected `*`, which can only be a source. Write `?` for any target or output, or "
              "put the name in double quotes.";
  else if (parser_at(parser, TOKEN_STAY) || parser_at(parser, TOKEN_NEVER))
    message = "`(stay)` and `(never)` can only be targets.";
  return parser_fail(parser, message);
}
