// The fixes that change a word or a sign.
#include "analysis/editing/cursor.h"
#include "analysis/fixes/fixes.h"
#include "syntax/characters.h"
#include "syntax/print.h"
#include "syntax/suggest.h"
#include "syntax/text.h"

static void offer_replacement(Fixer *fixer, const char *title, Span span, Text text) {
  Amendment amendment = {.arena = fixer->arena, .source = fixer->source};
  amend_replace(&amendment, span, text);
  fixer_offer(fixer, title, &amendment, true);
}

static void offer_near_name(Fixer *fixer, uint32_t token, const Names *known) {
  const Tree *tree = &fixer->source->tree;
  Text name = tree_name(fixer->arena, tree, token);
  uint32_t near = suggest_name(known, name);
  if (near == NONE)
    return;
  Span span = tree->tokens.items[token].span;
  Buffer text = {.arena = fixer->arena};
  print_name(&text, known->texts.items[near]);
  // A hyphen at the end of the name must not run into an arrow.
  if (text.bytes.items[text.bytes.count - 1] == '-' && span.end < tree->text.length &&
      tree->text.bytes[span.end] == '-')
    buffer_add_byte(&text, ' ');
  offer_replacement(fixer,
                    arena_format(fixer->arena, "Change `%s` to `%s`",
                                 shown_name(fixer->arena, name),
                                 shown_number(fixer->arena, known, near)),
                    span, buffer_text(&text));
}

void fix_unknown_name(Fixer *fixer) {
  const Source *source = fixer->source;
  uint32_t token = fixer_token(fixer, fixer->diagnostic->span.start);
  if (source->tree.tokens.items[token].kind != TOKEN_NAME)
    return;
  Part part = part_of_role(source->tree.tokens.items[token].role);
  offer_near_name(fixer, token, part_names(&source->named.names, part));
  Text name = tree_name(fixer->arena, &source->tree, token);
  Amendment amendment = {.arena = fixer->arena, .source = source};
  if (amend_declare(&amendment, part, name))
    fixer_offer(fixer,
                arena_format(fixer->arena, "Declare the %s `%s`%s",
                             symbol_noun(symbol_at(source, token).kind),
                             shown_name(fixer->arena, name),
                             amendment.edits.count > 1 ? ", writing out `?` first" : ""),
                &amendment, false);
}

void fix_foreign_outputs(Fixer *fixer) {
  const Source *source = fixer->source;
  const Vocabulary *names = &source->named.names;
  const Line *line = fixer_line(fixer, fixer->diagnostic->span.start);
  for (uint32_t at = line->first; at < line->end; at++) {
    if (source->tree.tokens.items[at].role != ROLE_OUTPUT || source->spec.meanings[at] == NONE ||
        !vocabulary_is_foreign(names, source->spec.meanings[at]))
      continue;
    Names own = vocabulary_own_outputs(fixer->arena, names);
    offer_near_name(fixer, at, &own);
    return;
  }
}

// Takes the name, and the comma that parts it from the others. Comments between them stay.
static void remove_from_list(Amendment *amendment, const Line *line, uint32_t token) {
  const Tree *tree = &amendment->source->tree;
  const Token *tokens = tree->tokens.items;
  uint32_t before = token - 1;
  while (tokens[before].kind != TOKEN_NAME && tokens[before].kind != TOKEN_COMMENT)
    before--;
  if (tokens[before].kind == TOKEN_NAME && tokens[before].role != ROLE_KEYWORD) {
    bool joins = token + 1 < line->end && tokens[token + 1].kind == TOKEN_NAME &&
                 tokens[token + 1].span.start == tokens[token].span.end;
    amend_replace(amendment, (Span){tokens[before].span.end, tokens[token].span.end},
                  text_of(joins ? " " : ""));
    return;
  }
  Buffer statement = {.arena = amendment->arena};
  size_t words = 0;
  for (uint32_t at = line->first; at < line->end; at++)
    if (at != token && tokens[at].kind == TOKEN_NAME) {
      buffer_add_string(&statement, words++ ? " " : "");
      buffer_add(&statement, span_text(tree->text, tokens[at].span));
    }
  amend_restate(amendment, line, words > 1 ? buffer_text(&statement) : text_of(""));
}

void fix_repeated_name(Fixer *fixer, uint32_t token) {
  const Tree *tree = &fixer->source->tree;
  const Line *line = fixer_line(fixer, tree->tokens.items[token].span.start);
  if (line->broken)
    return;
  Amendment amendment = {.arena = fixer->arena, .source = fixer->source};
  remove_from_list(&amendment, line, token);
  fixer_offer(fixer,
              arena_format(fixer->arena, "Remove the duplicate `%s`",
                           shown_name(fixer->arena, tree_name(fixer->arena, tree, token))),
              &amendment, true);
}

// Arrows that point left or both ways are left alone: what they mean is a guess.
static bool is_pasted_arrow(Text text) {
  static const char *const ARROWS[] = {"→", "⇒", "↦", "⇨", "⇾", "↣", "↠", "⇢", "⇛", "=>"};
  for (size_t at = 0; at < LENGTH_OF(ARROWS); at++)
    if (text_is(text, ARROWS[at]))
      return true;
  return false;
}

// The name between two quotes of which the first is of the wrong kind. Empty if it is no such text.
static Text misquoted_name(Text text) {
  size_t start = 0;
  uint32_t first = utf8_next(text, &start);
  uint32_t last = 0;
  size_t end = start;
  for (size_t at = start; at < text.length;) {
    end = at;
    last = utf8_next(text, &at);
    if (last == UTF8_INVALID || last == '\0')
      return text_of("");
  }
  bool quoted = (character_is_curly_quote(first) || first == '\'') &&
                (character_is_curly_quote(last) || last == '\'' || last == '"');
  return quoted ? text_slice(text, start, end) : text_of("");
}

static void mend_sign(Amendment *amendment, Span span) {
  Text whole = amendment->source->tree.text;
  Text text = span_text(whole, span);
  Text name = misquoted_name(text);
  if (is_pasted_arrow(text)) {
    bool after_hyphen = span.start > 0 && whole.bytes[span.start - 1] == '-';
    amend_replace(amendment, span, text_of(after_hyphen ? " ->" : "->"));
  } else if (name.length) {
    Buffer quoted = {.arena = amendment->arena};
    buffer_add_byte(&quoted, '"');
    for (size_t at = 0; at < name.length; at++) {
      buffer_add_string(&quoted, name.bytes[at] == '\\' ? "\\" : "");
      buffer_add_byte(&quoted, name.bytes[at]);
    }
    buffer_add_byte(&quoted, '"');
    amend_replace(amendment, span, buffer_text(&quoted));
  }
}

static Amendment mend_signs(const Fixer *fixer, uint32_t first, uint32_t end) {
  const Token *tokens = fixer->source->tree.tokens.items;
  Amendment amendment = {.arena = fixer->arena, .source = fixer->source};
  for (uint32_t at = first; at < end; at++)
    if (tokens[at].kind == TOKEN_INVALID)
      mend_sign(&amendment, tokens[at].span);
  return amendment;
}

void fix_syntax(Fixer *fixer) {
  const Tree *tree = &fixer->source->tree;
  const Line *line = fixer_line(fixer, fixer->diagnostic->span.start);
  if (!line)
    return;
  Span first = tree->tokens.items[line->first].span;
  const char *keyword = line->kind == LINE_UNKNOWN && first.start == fixer->diagnostic->span.start
                            ? tree_keyword_near(span_text(tree->text, first))
                            : NULL;
  if (keyword)
    offer_replacement(fixer, arena_format(fixer->arena, "Change to `%s`", keyword), first,
                      text_of(keyword));
  Amendment here = mend_signs(fixer, line->first, line->end);
  size_t count = here.edits.count;
  if (count == 0)
    return;
  fixer_offer(fixer,
              arena_format(fixer->arena, "Use plain arrows and quotes on line %u", line->number),
              &here, true);
  Amendment everywhere = mend_signs(fixer, 0, (uint32_t)tree->tokens.count);
  if (everywhere.edits.count > count)
    fixer_offer(fixer, "Use plain arrows and quotes in the whole file", &everywhere, false);
}
