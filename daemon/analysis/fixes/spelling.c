// The fixes that change a word or a sign.
#include <string.h>

#include "analysis/fixes/fixes.h"
#include "analysis/fixes/repair/rule_syntax.h"
#include "syntax/characters.h"
#include "syntax/print.h"
#include "syntax/suggest.h"
#include "syntax/text.h"

static void offer_replacement(Fixer *fixer, const char *title, Span span, Text text) {
  Amendment amendment = {.arena = fixer->arena, .source = fixer->source};
  amend_replace(&amendment, span, text);
  fixer_offer(fixer, title, &amendment, true);
}

// The name without the values that a step may give it, and where that stands.
static Text name_without_values(Fixer *fixer, uint32_t token, Span *span) {
  const Tree *tree = &fixer->source->tree;
  *span = tree->tokens.items[token].span;
  Text text = span_text(tree->text, *span);
  const char *bracket = text.bytes[0] == '"' ? NULL : memchr(text.bytes, '(', text.length);
  if (!bracket)
    return tree_name(fixer->arena, tree, token);
  span->end = span->start + (uint32_t)(bracket - text.bytes);
  return span_text(tree->text, *span);
}

static void offer_near_name(Fixer *fixer, uint32_t token, const Names *known) {
  const Tree *tree = &fixer->source->tree;
  Span span;
  Text name = name_without_values(fixer, token, &span);
  uint32_t near = suggest_name(known, name);
  if (near == NONE)
    return;
  Buffer text = {.arena = fixer->arena};
  (tree->tokens.items[token].role == ROLE_WORD ? print_word : print_name)(&text,
                                                                          known->texts.items[near]);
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
  if (token == NONE || source->tree.tokens.items[token].kind != TOKEN_NAME ||
      source->spec.meanings[token] != NONE)
    return;
  Role role = source->tree.tokens.items[token].role;
  if (role == ROLE_WORD) {
    offer_near_name(fixer, token, &source->spec.word_names);
    fix_unknown_word(fixer, token);
    return;
  }
  static const char *const NOUNS[PART_COUNT] = {"state", "state", "input", "output"};
  Part part = part_of_role(role);
  if (part == PART_COUNT)
    return;
  offer_near_name(fixer, token, part_names(&source->spec.names, part));
  Span span;
  Text name = name_without_values(fixer, token, &span);
  // An input with values needs parameters, which only the user can name.
  if (part == PART_INPUT && span.end < source->tree.tokens.items[token].span.end)
    return;
  Amendment amendment = {.arena = fixer->arena, .source = source};
  if (amend_declare(&amendment, part, name))
    fixer_offer(fixer,
                arena_format(fixer->arena, "Declare the %s `%s`%s", NOUNS[part],
                             shown_name(fixer->arena, name),
                             amendment.edits.count > 1 ? ", writing out `?` first" : ""),
                &amendment, false);
}

void fix_foreign_outputs(Fixer *fixer) {
  const Source *source = fixer->source;
  const Vocabulary *names = &source->spec.names;
  const Line *line = fixer_line(fixer, fixer->diagnostic->span.start);
  for (uint32_t at = line->first; at < line->end; at++) {
    if (source->tree.tokens.items[at].role != ROLE_OUTPUT || source->spec.meanings[at] == NONE ||
        !vocabulary_is_foreign(names, source->spec.meanings[at]))
      continue;
    Names own = vocabulary_own_outputs(fixer->arena, names);
    Span span;
    if (text_equal(name_without_values(fixer, at, &span),
                   names->outputs.texts.items[source->spec.meanings[at]]))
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

// Among values, members or inputs with parameters, only a lone item after its separator can go.
static void remove_item(Amendment *amendment, const Line *line, uint32_t token) {
  const Token *tokens = amendment->source->tree.tokens.items;
  TokenKind before = token >= line->first + 2 ? tokens[token - 1].kind : TOKEN_INVALID;
  TokenKind after = token + 1 < line->end ? tokens[token + 1].kind : TOKEN_COMMENT;
  if ((before == TOKEN_COMMA || before == TOKEN_BAR) && tokens[token - 2].kind != TOKEN_COMMENT &&
      after != TOKEN_OPEN_ROUND && after != TOKEN_RANGE)
    amend_replace(amendment, (Span){tokens[token - 2].span.end, tokens[token].span.end},
                  text_of(""));
}

void fix_repeated_name(Fixer *fixer, uint32_t token) {
  const Tree *tree = &fixer->source->tree;
  if (token == NONE)
    return;
  const Token *item = &tree->tokens.items[token];
  const Line *line = fixer_line(fixer, item->span.start);
  if (line->broken || (item->kind != TOKEN_NAME && item->kind != TOKEN_NUMBER))
    return;
  Amendment amendment = {.arena = fixer->arena, .source = fixer->source};
  if (line_kind_declares(line->kind) && tree_find(tree, line, TOKEN_OPEN_ROUND) == NONE)
    remove_from_list(&amendment, line, token);
  else
    remove_item(&amendment, line, token);
  Text name = item->kind == TOKEN_NAME ? tree_name(fixer->arena, tree, token)
                                       : span_text(tree->text, item->span);
  if (amendment.edits.count)
    fixer_offer(
        fixer,
        arena_format(fixer->arena, "Remove the duplicate `%s`", shown_name(fixer->arena, name)),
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
  fix_output_list(fixer, line);
  fix_input_brackets(fixer, line);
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
