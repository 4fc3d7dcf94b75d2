#include "analysis/editing/operands.h"

#include "syntax/text.h"

// The word's values in this line, or NULL if the line may not use it. A parameter must belong to
// all of the line's inputs.
static const Domain *domain_in(const Specification *spec, const Line *line, uint32_t number) {
  const Word *word = &spec->words.items[number];
  if (line->kind == LINE_VAR)
    return word->kind <= WORD_OPTION ? &word->domain : NULL;
  if (line->kind == LINE_ASSUME || line_kind_answers(line->kind))
    return word->kind == (line->kind == LINE_ASSUME ? WORD_DOUBT : WORD_OPTION) ? &word->domain
                                                                                : NULL;
  if (word->kind != WORD_PARAMETER)
    return word->kind == WORD_SYMBOL ? NULL : &word->domain;
  const Parameter *parameter = NULL;
  for (uint32_t at = line->first; at < line->end; at++) {
    if (spec->tree->tokens.items[at].role != ROLE_INPUT || spec->meanings[at] == NONE)
      continue;
    parameter = spec_parameter(spec, spec->meanings[at], number);
    if (!parameter)
      return NULL;
  }
  return parameter ? &parameter->domain : NULL;
}

// The values of the word that the slot is compared with or assigned to, or NULL.
static const Domain *domain_opposite(Arena *arena, const Specification *spec, const Line *line,
                                     uint32_t sign) {
  const Token *tokens = spec->tree->tokens.items;
  Text spelled = span_text(spec->tree->text, tokens[sign].span);
  if (tokens[sign].kind != TOKEN_EQUALS && !text_is(spelled, "==") && !text_is(spelled, "!="))
    return NULL;
  bool starts_variable =
      line->kind == LINE_VAR && sign == tree_find(spec->tree, line, TOKEN_EQUALS);
  uint32_t token = starts_variable ? line->first + 1 : sign - 1;
  uint32_t word = tokens[token].kind == TOKEN_NAME
                      ? names_find(&spec->word_names, tree_name(arena, spec->tree, token))
                      : NONE;
  if (word == NONE)
    return NULL;
  const Domain *domain =
      starts_variable ? &spec->words.items[word].domain : domain_in(spec, line, word);
  return domain && domain->type != TYPE_UNKNOWN ? domain : NULL;
}

// A word that an unfinished `var` line declares has no domain yet, but its symbols stand there.
static void add_declared_symbols(Arena *arena, const Specification *spec, const Line *line,
                                 Indices *words) {
  for (uint32_t at = line->first; at < line->end; at++)
    if (spec->tree->tokens.items[at].role == ROLE_SYMBOL && spec->meanings[at] != NONE)
      ARRAY_PUSH(arena, words, spec->meanings[at]);
}

static bool follows_arithmetic(const Tree *tree, uint32_t previous) {
  const Token *token = &tree->tokens.items[previous];
  char first = tree->text.bytes[token->span.start];
  return token->kind == TOKEN_STAR ||
         (token->kind == TOKEN_OPERATOR &&
          (first == '+' || first == '-' || first == '<' || first == '>'));
}

Operands operands_at(Arena *arena, const Source *source, const CursorSlot *slot) {
  const Specification *spec = &source->spec;
  const Line *line = &source->tree.lines.items[slot->line];
  if (slot->kind == SLOT_VARIABLE)
    return (Operands){.words = spec->variables};
  const Domain *opposite = domain_opposite(arena, spec, line, slot->previous);
  Type wanted = follows_arithmetic(&source->tree, slot->previous) ? TYPE_NUMBER : TYPE_UNKNOWN;
  wanted = opposite ? opposite->type : wanted;
  Operands operands = {.truths = wanted == TYPE_TRUTH || (!wanted && line->kind == LINE_VAR),
                       .negation = !wanted};
  for (uint32_t rank = 0; opposite && wanted == TYPE_SYMBOL && rank < opposite->count; rank++)
    ARRAY_PUSH(arena, &operands.words, (uint32_t)domain_value(opposite, rank));
  if (!wanted && line->kind == LINE_VAR)
    add_declared_symbols(arena, spec, line, &operands.words);
  // A truth may be worked out from words of any type.
  bool any_type = wanted == TYPE_UNKNOWN || wanted == TYPE_TRUTH;
  for (uint32_t word = 0; word < spec->words.count; word++) {
    const Domain *domain = domain_in(spec, line, word);
    if (domain && (any_type || domain->type == wanted))
      ARRAY_PUSH(arena, &operands.words, word);
  }
  return operands;
}
