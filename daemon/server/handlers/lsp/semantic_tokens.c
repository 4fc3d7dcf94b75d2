// Semantic tokens. They use only LSP's standard types, which every theme has colours for.
#include "analysis/editing/name_pieces.h"
#include "protocol/json.h"
#include "server/connection/params.h"
#include "server/handlers/lsp/handlers.h"

typedef enum {
  COLOUR_STATE,
  COLOUR_INPUT,
  COLOUR_OUTPUT,
  COLOUR_ANY,
  COLOUR_KEYWORD,
  COLOUR_OPERATOR,
  COLOUR_COMMENT,
  COLOUR_NUMBER,
  COLOUR_DOUBT,
  COLOUR_OPTION,
  COLOUR_VARIABLE,
  COLOUR_PARAMETER,
  COLOUR_GROUP,
  COLOUR_NONE,
} Colour;

static const char *const TYPES[] = {
    [COLOUR_STATE] = "class",     [COLOUR_INPUT] = "function",    [COLOUR_OUTPUT] = "enumMember",
    [COLOUR_ANY] = "macro",       [COLOUR_KEYWORD] = "keyword",   [COLOUR_OPERATOR] = "operator",
    [COLOUR_COMMENT] = "comment", [COLOUR_NUMBER] = "number",     [COLOUR_DOUBT] = "typeParameter",
    [COLOUR_OPTION] = "property", [COLOUR_VARIABLE] = "variable", [COLOUR_PARAMETER] = "parameter",
    [COLOUR_GROUP] = "namespace",
};

enum { MODIFIER_DECLARATION = 1, MODIFIER_BUILT_IN = 2 };
static const char *const MODIFIERS[] = {"declaration", "defaultLibrary"};

cJSON *semantic_tokens_options(void) {
  cJSON *legend = json_object_of("tokenTypes", cJSON_CreateStringArray(TYPES, LENGTH_OF(TYPES)));
  json_set(legend, "tokenModifiers", cJSON_CreateStringArray(MODIFIERS, LENGTH_OF(MODIFIERS)));
  cJSON *options = json_object_of("legend", legend);
  json_set(options, "full", cJSON_CreateTrue());
  json_set(options, "range", cJSON_CreateTrue());
  return options;
}

static Colour colour_of_piece(const Source *source, const NamePiece *piece) {
  static const Colour OF_WORD[] = {[WORD_DOUBT] = COLOUR_DOUBT,
                                   [WORD_OPTION] = COLOUR_OPTION,
                                   [WORD_VARIABLE] = COLOUR_VARIABLE,
                                   [WORD_PARAMETER] = COLOUR_PARAMETER,
                                   [WORD_SYMBOL] = COLOUR_OUTPUT};
  Symbol symbol = {piece->kind, names_find(symbol_names(source, piece->kind), piece->name)};
  bool known = symbol.number != NONE;
  switch (symbol.kind) {
  case SYMBOL_STATE:
    return known && symbol.number >= source->spec.state_count ? COLOUR_GROUP : COLOUR_STATE;
  case SYMBOL_INPUT:
    return COLOUR_INPUT;
  case SYMBOL_OUTPUT:
    return COLOUR_OUTPUT;
  case SYMBOL_WORD:
    return known ? OF_WORD[source->spec.words.items[symbol.number].kind] : COLOUR_VARIABLE;
  default:
    return COLOUR_NONE;
  }
}

// For a token without pieces. A name that has a role is then a keyword, or else `(never)`.
static Colour colour_of(const Token *token) {
  switch (token->kind) {
  case TOKEN_NAME:
    if (token->role == ROLE_NONE)
      return COLOUR_NONE;
    return token->role == ROLE_KEYWORD ? COLOUR_KEYWORD : COLOUR_ANY;
  case TOKEN_ANY:
  case TOKEN_STAY:
  case TOKEN_NEVER:
    return COLOUR_ANY;
  case TOKEN_STAR:
    return token->role == ROLE_SOURCE ? COLOUR_ANY : COLOUR_OPERATOR;
  case TOKEN_NUMBER:
    return COLOUR_NUMBER;
  case TOKEN_COMMENT:
    return COLOUR_COMMENT;
  case TOKEN_ARROW:
  case TOKEN_COLON:
  case TOKEN_SLASH:
  case TOKEN_BAR:
  case TOKEN_OPERATOR:
  case TOKEN_EQUALS:
  case TOKEN_RANGE:
    return COLOUR_OPERATOR;
  default:
    return COLOUR_NONE;
  }
}

static unsigned modifiers_of(const Source *source, const Line *line, uint32_t token) {
  Symbol symbol = symbol_at(source, token);
  bool declared = role_declares(line, source->tree.tokens.items[token].role);
  bool silent = symbol.kind == SYMBOL_OUTPUT && symbol.number == source->spec.names.silent;
  return (declared ? MODIFIER_DECLARATION : 0) | (silent ? MODIFIER_BUILT_IN : 0);
}

// The array is written as text, because a cJSON node for each number would cost many times more.
typedef struct {
  Buffer numbers;
  const Positions *positions;
  LspPosition last;
  NamePieces pieces;
} TokenEncoder;

static void encode(TokenEncoder *encoder, Span span, Colour colour, unsigned modifiers) {
  LspPosition start = position_at(encoder->positions, span.start);
  LspPosition end = position_at(encoder->positions, span.end);
  size_t lines = start.line - encoder->last.line;
  buffer_format(&encoder->numbers, "%s%zu,%zu,%zu,%u,%u", encoder->numbers.bytes.count ? "," : "",
                lines, start.character - (lines ? 0 : encoder->last.character),
                end.character - start.character, (unsigned)colour, modifiers);
  encoder->last = start;
}

static void encode_token(Request *request, TokenEncoder *encoder, const Line *line, uint32_t at) {
  const Source *source = request->source;
  const Token *token = &source->tree.tokens.items[at];
  name_pieces_of(request->arena, source, line, at, &encoder->pieces);
  for (size_t index = 0; index < encoder->pieces.count; index++) {
    const NamePiece *piece = &encoder->pieces.items[index];
    encode(encoder, piece->span, colour_of_piece(source, piece), modifiers_of(source, line, at));
  }
  if (!encoder->pieces.count && colour_of(token) != COLOUR_NONE)
    encode(encoder, token->span, colour_of(token), 0);
}

static cJSON *tokens_within(Request *request, Span wanted) {
  const Tree *tree = &request->source->tree;
  TokenEncoder encoder = {.numbers.arena = request->arena,
                          .positions = snapshot_positions(request->job.snapshot)};
  for (size_t at = 0; at < tree->lines.count; at++) {
    const Line *line = &tree->lines.items[at];
    for (uint32_t token = line->first; token < line->end; token++) {
      Span span = tree->tokens.items[token].span;
      if (span.start < wanted.end && span.end > wanted.start)
        encode_token(request, &encoder, line, token);
    }
  }
  const char *array = arena_format(request->arena, "[%s]", buffer_text(&encoder.numbers).bytes);
  return json_object_of("data", cJSON_CreateRaw(array));
}

cJSON *handle_semantic_tokens(Request *request) {
  return tokens_within(request, (Span){0, UINT32_MAX});
}

cJSON *handle_semantic_tokens_range(Request *request) {
  Span span;
  return params_span(request, &span) ? tokens_within(request, span) : NULL;
}
