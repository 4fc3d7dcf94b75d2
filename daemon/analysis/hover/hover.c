#include "analysis/hover/hover.h"

#include "analysis/editing/keywords.h"
#include "analysis/hover/writer.h"
#include "analysis/usage.h"
#include "syntax/text.h"

enum { HOVER_BUDGET = 20 };

static void open_engine(HoverWriter *writer, const Analysis *analysis) {
  Arena *arena = writer->text.arena;
  writer->engine = analysis ? engine_with_effort(arena, analysis->engine, writer->effort)
                            : engine_open(arena, &writer->source->named.model, writer->effort);
}

// False on a conflict.
static bool take_census(HoverWriter *writer, const Analysis *analysis) {
  open_engine(writer, analysis);
  writer->census =
      analysis ? (Census){.count = analysis->count, .usage = analysis->usage}
               : usage_census(writer->text.arena, writer->source, writer->engine, PRECISION_QUICK);
  return writer->census.usage != NULL;
}

static void add_word(HoverWriter *writer, const Cursor *cursor, const Analysis *analysis) {
  const Specification *spec = &writer->source->spec;
  bool doubt = spec->words.items[spec->meanings[cursor->token]].kind == WORD_DOUBT;
  bool conflict = doubt && writer->source->valid && !take_census(writer, analysis);
  hover_add_word(writer, cursor);
  if (conflict)
    hover_write_paragraph(writer, HOVER_NO_CANDIDATE);
}

// `place` is the one that the token names, or NONE.
static void add_findings(HoverWriter *writer, const Cursor *cursor, const Analysis *analysis,
                         uint32_t place) {
  LineKind kind = writer->source->tree.lines.items[cursor->line].kind;
  if (line_kind_answers(kind) || kind == LINE_TEST) {
    open_engine(writer, analysis);
    hover_add_path(writer, cursor);
    return;
  }
  bool state = place < writer->source->spec.state_count;
  bool transitions = (kind == LINE_TRANSITION && cursor->role != ROLE_SOURCE) ||
                     (kind == LINE_INITIAL && cursor->role != ROLE_KEYWORD);
  if (!state && !transitions)
    return;
  if (!take_census(writer, analysis)) {
    hover_write_paragraph(writer, HOVER_NO_CANDIDATE);
    return;
  }
  if (transitions)
    hover_add_transitions(writer, cursor);
  if (state)
    hover_add_state(writer, place);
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

static void add_parts(HoverWriter *writer, const Cursor *cursor, const Analysis *analysis) {
  const Specification *spec = &writer->source->spec;
  Role role = cursor->role;
  uint32_t meaning = cursor->token == NONE ? NONE : spec->meanings[cursor->token];
  if (meaning != NONE && (role == ROLE_DECLARED || role == ROLE_WORD || role == ROLE_SYMBOL) &&
      spec->words.items[meaning].kind != WORD_SYMBOL) {
    add_word(writer, cursor, analysis);
    return;
  }
  bool names_place =
      role == ROLE_SOURCE || role == ROLE_TARGET || role == ROLE_STATE || role == ROLE_GROUP;
  uint32_t place = names_place ? meaning : NONE;
  if (writer->source->valid)
    add_findings(writer, cursor, analysis, place);
  if (place != NONE && place >= spec->state_count)
    hover_add_group(writer, place);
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
  HoverWriter writer = {.text.arena = arena,
                        .markdown = markdown,
                        .source = source,
                        .effort = effort_at_most(effort, HOVER_BUDGET)};
  const char *meaning = token ? meaning_of(&source->tree, line, token) : NULL;
  if (meaning)
    buffer_format(&writer.text, "%s.", meaning);
  add_parts(&writer, cursor, analysis);
  return (Hover){token && cursor->role != ROLE_NONE ? token->span : line->span,
                 buffer_text(&writer.text)};
}
