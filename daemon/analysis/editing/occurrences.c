#include "analysis/editing/occurrences.h"

#include <string.h>

static const Occurrences NOWHERE = {
    .definition = NONE, .declaration = NONE, .asked = NONE, .unclear_line = NONE};

// How good a definition an occurrence makes.
typedef enum {
  RANK_NONE,
  RANK_USE,
  RANK_IN_MACHINE,
  RANK_DECLARATION,
  RANK_SOURCE,
  RANK_GROUP
} Rank;

static Rank rank_of(const Line *line, Role role) {
  if (role == ROLE_NONE)
    return RANK_USE;
  if (role == ROLE_SOURCE || role == ROLE_GROUP)
    return role == ROLE_GROUP ? RANK_GROUP : RANK_SOURCE;
  if (role_declares(line, role))
    return RANK_DECLARATION;
  return line_kind_has_steps(line->kind) ? RANK_USE : RANK_IN_MACHINE;
}

static bool is_assigned(const Token *token) {
  return token->role == ROLE_WORD &&
         (token[-1].kind == TOKEN_OPEN_CURLY || token[-1].kind == TOKEN_SEMICOLON);
}

static bool holds(Text whole, Text part, const char *before, const char *after) {
  for (size_t start = 0, end = part.length; end <= whole.length; start++, end++)
    if ((start == 0 || strchr(before, whole.bytes[start - 1])) &&
        (end == whole.length || strchr(after, whole.bytes[end])) &&
        text_equal(text_slice(whole, start, end), part))
      return true;
  return false;
}

// Whether a token that an error leaves without pieces might stand for the name.
static bool may_hide(Arena *arena, const Source *source, const Line *line, uint32_t token,
                     Text name) {
  const Token *found = &source->tree.tokens.items[token];
  if (found->kind != TOKEN_NAME || found->role != ROLE_NONE)
    return false;
  Text whole = tree_name(arena, &source->tree, token);
  return source->spec.has_rules && line_kind_has_steps(line->kind)
             ? holds(whole, name, "+(,", "+(,)")
             : text_equal(whole, name);
}

static void choose_homes(const Tree *tree, Occurrences *found) {
  Rank best = RANK_NONE;
  for (uint32_t at = 0; at < found->all.count; at++) {
    const Occurrence *each = &found->all.items[at];
    Rank rank = rank_of(&tree->lines.items[each->line], tree->tokens.items[each->token].role);
    if (rank > best) {
      best = rank;
      found->definition = at;
    }
    if (each->declares && found->declaration == NONE)
      found->declaration = at;
  }
  if (found->declaration == NONE)
    found->declaration = found->definition;
  found->asked = found->all.count ? 0 : NONE;
}

static Occurrence occurrence_of(const Tree *tree, uint32_t line, uint32_t token, NamePiece piece) {
  const Token *found = &tree->tokens.items[token];
  bool declares = role_declares(&tree->lines.items[line], found->role);
  return (Occurrence){line, token, piece, declares,
                      declares || found->role == ROLE_SOURCE || is_assigned(found)};
}

Occurrences occurrences_of(Arena *arena, const Source *source, SymbolKind kind, Text name) {
  const Tree *tree = &source->tree;
  Occurrences found = NOWHERE;
  found.kind = kind;
  found.name = name;
  NamePieces pieces = {0};
  for (uint32_t at = 0; at < tree->lines.count; at++) {
    const Line *line = &tree->lines.items[at];
    for (uint32_t token = line->first; token < line->end; token++) {
      name_pieces_of(arena, source, line, token, &pieces);
      if (!pieces.count && found.unclear_line == NONE && may_hide(arena, source, line, token, name))
        found.unclear_line = at;
      for (size_t index = 0; index < pieces.count; index++)
        if (pieces.items[index].kind == kind && text_equal(pieces.items[index].name, name))
          ARRAY_PUSH(arena, &found.all, occurrence_of(tree, at, token, pieces.items[index]));
    }
  }
  choose_homes(tree, &found);
  return found;
}

Occurrences occurrences_under(Arena *arena, const Source *source, const Cursor *cursor) {
  NamePieces pieces = {0};
  if (cursor->token != NONE)
    name_pieces_of(arena, source, &source->tree.lines.items[cursor->line], cursor->token, &pieces);
  if (!pieces.count)
    return NOWHERE;
  const NamePiece *piece = &pieces.items[pieces.count - 1];
  while (piece > pieces.items && (cursor->offset < piece->span.start ||
                                  (piece->kind == SYMBOL_WORD && cursor->offset > piece->span.end)))
    piece--;
  Occurrences found = occurrences_of(arena, source, piece->kind, piece->name);
  while (found.all.items[found.asked].piece.span.start < piece->span.start)
    found.asked++;
  return found;
}

const char *occurrences_noun(const Source *source, const Occurrences *found) {
  return symbol_own_noun(
      source, (Symbol){found->kind, names_find(symbol_names(source, found->kind), found->name)});
}
