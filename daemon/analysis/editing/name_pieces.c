#include "analysis/editing/name_pieces.h"

#include "syntax/print.h"
#include "syntax/text.h"

typedef struct {
  Arena *arena;
  const Specification *spec;
  Span token;
  Text name;
  NamePieces *pieces;
} Cutter;

Text spell_step(Arena *arena, const Source *source, Text name) {
  Buffer spelled = {.arena = arena};
  show_step_name(&spelled, name, source->spec.has_rules);
  if (text_equal(buffer_text(&spelled), name))
    return buffer_text(&spelled);
  spelled = (Buffer){.arena = arena};
  print_name(&spelled, name);
  return buffer_text(&spelled);
}

// Where this offset of the name lies in the text. Escapes make them differ, and so do values, which
// may have spaces around them and say `true` for `yes`.
static uint32_t text_offset(const Cutter *cutter, uint32_t offset) {
  const char *text = cutter->spec->tree->text.bytes;
  uint32_t place = cutter->token.start;
  if (text[place] == '"') {
    for (place++; offset; offset--)
      place += text[place] == '\\' ? 2 : 1;
    return place;
  }
  uint32_t value_start = 0;
  for (uint32_t at = 0; at < offset; at++) {
    if (cutter->name.bytes[at] != '(' && cutter->name.bytes[at] != ',')
      continue;
    while (place < cutter->token.end && text[place] != cutter->name.bytes[at])
      place++;
    for (place++; place < cutter->token.end && text[place] == ' ';)
      place++;
    value_start = at + 1;
  }
  return place + offset - value_start;
}

static void add_piece(Cutter *cutter, SymbolKind kind, Span part) {
  bool whole = part.end - part.start == cutter->name.length;
  Span span = whole ? cutter->token
                    : (Span){text_offset(cutter, part.start), text_offset(cutter, part.end)};
  ARRAY_PUSH(cutter->arena, cutter->pieces,
             (NamePiece){kind, span_text(cutter->name, part), part.start, span});
}

// The symbols in `(2,eco)`, if the name has such a list from `opening` on.
static void add_symbols(Cutter *cutter, uint32_t opening) {
  for (uint32_t start = opening + 1, end = start; end < cutter->name.length; end++) {
    if (cutter->name.bytes[end] != ',' && end + 1 < cutter->name.length)
      continue;
    uint32_t word = names_find(&cutter->spec->word_names, text_slice(cutter->name, start, end));
    if (word != NONE && cutter->spec->words.items[word].kind == WORD_SYMBOL)
      add_piece(cutter, SYMBOL_WORD, (Span){start, end});
    start = end + 1;
  }
}

// False if the name is not made of written ones.
static bool cut_step(Cutter *cutter, Symbol symbol) {
  const Specification *spec = cutter->spec;
  if (symbol.kind == SYMBOL_INPUT) {
    if (symbol.number == NONE)
      return false;
    uint32_t end = (uint32_t)spec->names.inputs.texts.items[symbol.number].length;
    add_piece(cutter, SYMBOL_INPUT, (Span){0, end});
    add_symbols(cutter, end);
    return true;
  }
  OutputParts parts = spec_split_output(spec, cutter->name);
  if (parts.state != NONE)
    add_piece(cutter, SYMBOL_STATE, parts.state_span);
  if (parts.output != NONE) {
    add_piece(cutter, SYMBOL_OUTPUT, parts.output_span);
    add_symbols(cutter, parts.output_span.end);
  }
  return cutter->pieces->count || (spec->has_never && text_is(cutter->name, NEVER_NAME));
}

static SymbolKind only_kind(const Source *source, Text name) {
  SymbolKind only = SYMBOL_NONE;
  for (SymbolKind kind = SYMBOL_STATE; kind <= SYMBOL_WORD; kind++) {
    if (names_find(symbol_names(source, kind), name) == NONE)
      continue;
    if (only != SYMBOL_NONE)
      return SYMBOL_NONE;
    only = kind;
  }
  return only;
}

void name_pieces_of(Arena *arena, const Source *source, const Line *line, uint32_t token,
                    NamePieces *pieces) {
  const Token *found = &source->tree.tokens.items[token];
  pieces->count = 0;
  if (found->kind != TOKEN_NAME || found->role == ROLE_KEYWORD)
    return;
  Cutter cutter = {arena, &source->spec, found->span, tree_name(arena, &source->tree, token),
                   pieces};
  Symbol symbol = symbol_at(source, token);
  bool is_step = line_kind_has_steps(line->kind) &&
                 (symbol.kind == SYMBOL_INPUT || symbol.kind == SYMBOL_OUTPUT);
  if (is_step && source->spec.has_rules && cut_step(&cutter, symbol))
    return;
  SymbolKind kind = found->role == ROLE_NONE ? only_kind(source, cutter.name) : symbol.kind;
  if (kind != SYMBOL_NONE)
    add_piece(&cutter, kind, (Span){0, (uint32_t)cutter.name.length});
}
