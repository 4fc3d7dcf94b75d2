// Semantic tokens. They use only LSP's standard types, which every theme has colours for.
#include "analysis/editing/occurrences.h"
#include "protocol/json.h"
#include "server/handlers/handlers.h"
#include "server/handlers/params.h"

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

static Colour colour_of_name(Arena *arena, const Source *source, uint32_t token) {
  static const Colour OF_WORD[] = {[WORD_DOUBT] = COLOUR_DOUBT,
                                   [WORD_OPTION] = COLOUR_OPTION,
                                   [WORD_VARIABLE] = COLOUR_VARIABLE,
                                   [WORD_PARAMETER] = COLOUR_PARAMETER,
                                   [WORD_SYMBOL] = COLOUR_OUTPUT};
  Symbol symbol = symbol_at(source, token);
  if (symbol.kind == SYMBOL_NONE)
    symbol.kind = occurrence_kind(arena, source, token);
  if (symbol.kind != SYMBOL_NONE && symbol.number == NONE)
    symbol.number =
        names_find(symbol_names(source, symbol.kind), tree_name(arena, &source->tree, token));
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

static Colour colour_of(Request *request, uint32_t at) {
  const Token *token = &request->source->tree.tokens.items[at];
  switch (token->kind) {
  case TOKEN_NAME:
    return token->role == ROLE_KEYWORD ? COLOUR_KEYWORD
                                       : colour_of_name(request->arena, request->source, at);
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
  Position last;
} Encoder;

static void encode(Encoder *encoder, Position start, Position end, Colour colour,
                   unsigned modifiers) {
  size_t lines = start.line - encoder->last.line;
  buffer_format(&encoder->numbers, "%s%zu,%zu,%zu,%u,%u", encoder->numbers.bytes.count ? "," : "",
                lines, start.character - (lines ? 0 : encoder->last.character),
                end.character - start.character, (unsigned)colour, modifiers);
  encoder->last = start;
}

static cJSON *tokens_within(Request *request, Span wanted) {
  const Tree *tree = &request->source->tree;
  const Positions *positions = snapshot_positions(request->job.snapshot);
  Encoder encoder = {.numbers.arena = request->arena};
  for (size_t at = 0; at < tree->lines.count; at++) {
    const Line *line = &tree->lines.items[at];
    for (uint32_t token = line->first; token < line->end; token++) {
      Span span = tree->tokens.items[token].span;
      bool inside = span.start < wanted.end && span.end > wanted.start;
      Colour colour = inside ? colour_of(request, token) : COLOUR_NONE;
      if (colour != COLOUR_NONE)
        encode(&encoder, position_at(positions, span.start), position_at(positions, span.end),
               colour, modifiers_of(request->source, line, token));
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
