#include "analysis/hover/hover.h"

#include "analysis/editing/keywords.h"
#include "analysis/hover/page.h"
#include "analysis/usage.h"
#include "syntax/text.h"

enum { HOVER_BUDGET = 20 };

static void open_engine(Page *page, const Analysis *analysis) {
  Arena *arena = page->text.arena;
  page->engine = analysis ? engine_with_effort(arena, analysis->engine, page->effort)
                          : engine_open(arena, &page->source->named.model, page->effort);
}

// False on a conflict.
static bool take_census(Page *page, const Analysis *analysis) {
  open_engine(page, analysis);
  page->census = analysis
                     ? (Census){.count = analysis->count, .usage = analysis->usage}
                     : usage_census(page->text.arena, page->source, page->engine, PRECISION_QUICK);
  return page->census.usage != NULL;
}

static void add_word(Page *page, const Cursor *cursor, const Analysis *analysis) {
  const Specification *spec = &page->source->spec;
  bool doubt = spec->words.items[spec->meanings[cursor->token]].kind == WORD_DOUBT;
  bool conflict = doubt && page->source->valid && !take_census(page, analysis);
  page_add_word(page, cursor);
  if (conflict)
    page_paragraph(page, HOVER_NO_CANDIDATE);
}

// `place` is the one that the token names, or NONE.
static void add_findings(Page *page, const Cursor *cursor, const Analysis *analysis,
                         uint32_t place) {
  LineKind kind = page->source->tree.lines.items[cursor->line].kind;
  if (line_kind_answers(kind) || kind == LINE_TEST) {
    open_engine(page, analysis);
    page_add_path(page, cursor);
    return;
  }
  bool state = place < page->source->spec.state_count;
  bool transitions = (kind == LINE_TRANSITION && cursor->role != ROLE_SOURCE) ||
                     (kind == LINE_INITIAL && cursor->role != ROLE_KEYWORD);
  if (!state && !transitions)
    return;
  if (!take_census(page, analysis)) {
    page_paragraph(page, HOVER_NO_CANDIDATE);
    return;
  }
  if (transitions)
    page_add_transitions(page, cursor);
  if (state)
    page_add_state(page, place);
}

// Of a keyword or a sign, or NULL.
static const char *meaning_of(const Tree *tree, const Line *line, const Token *token) {
  if (token->kind == TOKEN_STAY)
    return "The state stays the same";
  if (token->kind == TOKEN_NEVER)
    return "The input cannot happen here";
  if (token->role != ROLE_KEYWORD)
    return NULL;
  if (text_is(span_text(tree->text, token->span), "else"))
    return "Holds where no other guard of this source and input does";
  bool opens = token == &tree->tokens.items[line->first] || line->kind == LINE_OTHERWISE ||
               line->kind == LINE_OBSERVE;
  return opens ? keyword_of(line->kind).meaning : NULL;
}

static void add_parts(Page *page, const Cursor *cursor, const Analysis *analysis) {
  const Specification *spec = &page->source->spec;
  Role role = cursor->role;
  uint32_t meaning = cursor->token == NONE ? NONE : spec->meanings[cursor->token];
  if (meaning != NONE && (role == ROLE_DECLARED || role == ROLE_WORD || role == ROLE_SYMBOL) &&
      spec->words.items[meaning].kind != WORD_SYMBOL) {
    add_word(page, cursor, analysis);
    return;
  }
  bool names_place =
      role == ROLE_SOURCE || role == ROLE_TARGET || role == ROLE_STATE || role == ROLE_GROUP;
  uint32_t place = names_place ? meaning : NONE;
  if (page->source->valid)
    add_findings(page, cursor, analysis, place);
  if (place != NONE && place >= spec->state_count)
    page_add_group(page, place);
}

Hover hover_at(Arena *arena, const Source *source, const Cursor *cursor, const Analysis *analysis,
               Effort effort, bool markdown) {
  if (cursor->line == NONE)
    return (Hover){0};
  const Line *line = &source->tree.lines.items[cursor->line];
  const Token *token = cursor->token == NONE ? NULL : &source->tree.tokens.items[cursor->token];
  if (cursor->offset < line->span.start || cursor->offset > line->span.end ||
      (token && token->kind == TOKEN_COMMENT))
    return (Hover){0};
  Page page = {.text.arena = arena,
               .markdown = markdown,
               .source = source,
               .effort = effort_at_most(effort, HOVER_BUDGET)};
  const char *meaning = token ? meaning_of(&source->tree, line, token) : NULL;
  if (meaning)
    buffer_format(&page.text, "%s.", meaning);
  add_parts(&page, cursor, analysis);
  return (Hover){token && cursor->role != ROLE_NONE ? token->span : line->span,
                 buffer_text(&page.text)};
}
