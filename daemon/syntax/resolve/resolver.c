#include "syntax/resolve/resolver.h"

#include "syntax/print.h"
#include "syntax/suggest.h"
#include "syntax/text.h"

void resolver_report(Resolver *resolver, Code code, Span span, const char *format, ...) {
  resolver->faulty[resolver->line] = true;
  va_list values;
  va_start(values, format);
  diagnostics_add_list(resolver->arena, resolver->diagnostics, code, span, format, values);
  va_end(values);
}

void resolver_report_unknown(Resolver *resolver, uint32_t token, const char *noun,
                             const Names *known, const char *advice) {
  Text name = resolver_name(resolver, token);
  resolver->faulty[resolver->line] = true;
  if (names_find(&resolver->unexplained, name) != NONE ||
      !diagnostics_admit(resolver->diagnostics, CODE_UNKNOWN_NAME))
    return;
  const char *guess = resolver->diagnostics->seen[CODE_UNKNOWN_NAME] < SUGGESTIONS_MOST
                          ? suggest_sentence(resolver->arena, known, name)
                          : "";
  resolver_report(resolver, CODE_UNKNOWN_NAME, resolver_token(resolver, token)->span,
                  "Unknown %s `%s`.%s", noun, shown_name(resolver->arena, name),
                  *guess ? guess : advice);
}

static void read_otherwise(Resolver *resolver, const Line *line) {
  Specification *spec = resolver->spec;
  Text word = span_text(spec->tree->text, resolver_token(resolver, line->first + 1)->span);
  Otherwise otherwise = text_is_word(word, "never") ? OTHERWISE_NEVER : OTHERWISE_IGNORE;
  if (spec->otherwise != OTHERWISE_WARN && spec->otherwise != otherwise)
    resolver_report(resolver, CODE_SYNTAX, line->span,
                    "`otherwise ignore` and `otherwise never` contradict each other. Delete one.");
  spec->otherwise = otherwise;
  spec->has_never |= otherwise == OTHERWISE_NEVER;
}

static void survey_line(Resolver *resolver, const Line *line) {
  Specification *spec = resolver->spec;
  resolver->faulty[resolver->line] = line->broken;
  spec->observes_state |= line->kind == LINE_OBSERVE;
  spec->has_rules |= line->kind >= LINE_DOUBT && line->kind <= LINE_ASSUME;
  if (line->kind == LINE_OTHERWISE && !line->broken)
    read_otherwise(resolver, line);
  for (uint32_t at = line->first; at < line->end; at++) {
    const Token *token = resolver_token(resolver, at);
    spec->has_never |= token->kind == TOKEN_NEVER;
    spec->has_rules |= token->kind > TOKEN_INVALID;
    if (token->kind == TOKEN_NAME && token->role == ROLE_NONE)
      names_add(resolver->arena, &resolver->unexplained, resolver_name(resolver, at));
  }
}

Specification specification_resolve(Arena *arena, const Tree *tree, Diagnostics *diagnostics) {
  Specification spec = {.tree = tree};
  Resolver resolver = {.arena = arena,
                       .spec = &spec,
                       .diagnostics = diagnostics,
                       .meanings = indices_unset(arena, tree->tokens.count),
                       .faulty = ARENA_NEW(arena, bool, tree->lines.count)};
  spec.meanings = resolver.meanings;
  spec.faulty = resolver.faulty;
  for (; resolver.line < tree->lines.count; resolver.line++)
    survey_line(&resolver, &tree->lines.items[resolver.line]);
  spec.has_rules |= spec.has_never;
  resolve_names(&resolver);
  resolve_groups(&resolver);
  resolve_words(&resolver);
  resolve_expressions(&resolver);
  resolve_steps(&resolver);
  return spec;
}
