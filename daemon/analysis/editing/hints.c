#include "analysis/editing/hints.h"

#include "analysis/shares.h"
#include "analysis/usage.h"
#include "analysis/wording.h"

enum {
  MOST_HINTS = 10000,
  MOST_VISITS = 20000000, // To mentions and transitions.
  MOST_COUNTS = 200,
  COUNTS_BUDGET = 400, // For all counts together.
};

typedef struct {
  Arena *arena;
  const Source *source;
  const Analysis *analysis;
  Span span;
  Effort effort; // For one count.
  size_t visits, counts;
  Hints hints;
} Hinter;

static bool is_wanted(const Hinter *hinter, uint32_t offset) {
  return offset >= hinter->span.start && offset <= hinter->span.end &&
         hinter->hints.count < MOST_HINTS && !watch_cancelled(hinter->effort.watch);
}

static void add_hint(Hinter *hinter, uint32_t offset, const char *label, const char *meaning) {
  ARRAY_PUSH(hinter->arena, &hinter->hints,
             (Hint){offset, arena_format(hinter->arena, "%s", label), meaning});
}

static void hint_several(Hinter *hinter, Arena *scratch, uint32_t offset, const Indices *picks,
                         const char *meaning) {
  size_t left = 0;
  for (size_t at = 0; at < picks->count; at++)
    left += hinter->analysis->usage[picks->items[at]].standing != STANDING_RULED_OUT;
  add_hint(hinter, offset, arena_format(scratch, "%zu of %zu left", left, picks->count), meaning);
}

// Those of the alternatives that a candidate can do without: their case has others, or depends on
// the readings. Where a scope and an input have none such, all of theirs are kept.
static Indices find_contested(Hinter *hinter, Arena *scratch, const Indices *alternatives,
                              bool *any) {
  const Specification *spec = &hinter->source->spec;
  Indices kept = {0};
  Indices settled = {0};
  size_t cell_start = 0;
  for (size_t at = 0; at < alternatives->count;) {
    uint32_t choice = spec->alternatives.items[alternatives->items[at]].choice;
    const Case *here = &spec->cases.items[choice];
    size_t end = at;
    while (end < alternatives->count && alternatives->items[end] < here->end)
      end++;
    bool contested = end - at < here->end - here->first || hinter->source->map.conditions[choice];
    *any |= contested;
    hinter->visits += here->end - here->first + 20 * (end - at);
    for (; at < end; at++)
      ARRAY_PUSH(scratch, contested ? &kept : &settled, alternatives->items[at]);
    const Case *next =
        end < alternatives->count
            ? &spec->cases.items[spec->alternatives.items[alternatives->items[end]].choice]
            : NULL;
    if (next && next->scope == here->scope && next->input == here->input)
      continue;
    for (size_t index = 0, count = kept.count == cell_start ? settled.count : 0; index < count;
         index++)
      ARRAY_PUSH(scratch, &kept, settled.items[index]);
    settled.count = 0;
    cell_start = kept.count;
  }
  return kept;
}

// The hint for a token's alternatives, which stands at the offset.
static void hint_alternative(Hinter *hinter, const Token *token, uint32_t offset) {
  const Source *source = hinter->source;
  Arena scratch = {0};
  Cursor cursor = cursor_at(source, token->span.start);
  Indices all = shares_transitions(&scratch, source, &cursor);
  bool any = false;
  Indices contested = find_contested(hinter, &scratch, &all, &any);
  if (token->kind == TOKEN_ANY && all.count) {
    hint_several(hinter, &scratch, offset, &all,
                 "The transitions that this stands for and that are not ruled out");
  } else if (any) {
    const char *share =
        shares_of_alternatives(&scratch, source, hinter->analysis->usage, &contested);
    if (share)
      add_hint(hinter, offset, share,
               contested.count == all.count
                   ? "The share of the candidates that use this"
                   : "The share of the candidates that use this where another line holds too");
  }
  arena_release(&scratch);
}

// The last token of a target or an output, which for an output closes its values.
static uint32_t item_end(const Tree *tree, const Line *line, uint32_t token) {
  const Token *tokens = tree->tokens.items;
  if (token + 1 == line->end || tokens[token + 1].kind != TOKEN_OPEN_ROUND)
    return token;
  size_t depth = 0;
  do {
    token++;
    depth += tokens[token].kind == TOKEN_OPEN_ROUND;
    depth -= tokens[token].kind == TOKEN_CLOSE_ROUND;
  } while (depth);
  return token;
}

// A line without alternatives may itself be one, beside other lines for the same step. Its hint
// follows its output, or ends it if it has none.
static void hint_line(Hinter *hinter, const Line *line, size_t mention_count) {
  const Tree *tree = &hinter->source->tree;
  const Token *tokens = tree->tokens.items;
  bool has_output = tree_find(tree, line, TOKEN_SLASH) != NONE;
  bool plain = true;
  for (uint32_t at = line->first; at < line->end && hinter->visits < MOST_VISITS; at++) {
    Role role = tokens[at].role;
    if (role != ROLE_TARGET && role != ROLE_STATE && role != ROLE_OUTPUT)
      continue;
    uint32_t last = item_end(tree, line, at);
    bool alternative = tokens[at].kind == TOKEN_ANY || tokens[at - 1].kind == TOKEN_BAR ||
                       (last + 1 < line->end && tokens[last + 1].kind == TOKEN_BAR);
    plain &= !alternative;
    bool whole = plain && role == (has_output ? ROLE_OUTPUT : ROLE_TARGET);
    uint32_t offset = whole && !has_output ? line->span.end : tokens[last].span.end;
    if ((alternative || whole) && is_wanted(hinter, offset)) {
      hinter->visits += mention_count;
      hint_alternative(hinter, &tokens[at], offset);
    }
  }
}

// Of a declared value, or one end of a range.
static int64_t declared_value(const Specification *spec, uint32_t root) {
  const Term *term = &spec->tree->terms.items[root];
  if (term->kind == TERM_NEGATE)
    return -(int64_t)spec->tree->terms.items[term_right(root)].value;
  return term->kind == TERM_WORD ? (int64_t)spec->meanings[term->token] : term->value;
}

static void hint_readings(Hinter *hinter, const Clause *clause) {
  const Source *source = hinter->source;
  const Specification *spec = &source->spec;
  uint32_t doubt = spec->meanings[clause->owner];
  const Domain *domain = &spec->words.items[doubt].domain;
  if (domain->count == 1 || clause->root == NONE || !is_wanted(hinter, clause->span.end))
    return;
  const Term *terms = source->tree.terms.items;
  bool range = terms[clause->root].kind == TERM_RANGE;
  int64_t low = declared_value(spec, range ? term_left(terms, clause->root) : clause->root);
  int64_t high = range ? declared_value(spec, term_right(clause->root)) : low;
  Arena scratch = {0};
  Indices picks = {0};
  for (uint32_t rank = 0; rank < domain->count; rank++)
    if (domain_value(domain, rank) >= low && domain_value(domain, rank) <= high)
      ARRAY_PUSH(&scratch, &picks, usage_reading_pick(source, doubt, rank));
  hinter->visits += domain->count;
  const char *share =
      picks.count == 1 ? share_text(&scratch, hinter->analysis->usage[picks.items[0]]) : NULL;
  if (share)
    add_hint(hinter, clause->span.end, share, "The share of the candidates that take this reading");
  else if (picks.count > 1)
    hint_several(hinter, &scratch, clause->span.end, &picks,
                 "The readings in this range that are not ruled out");
  arena_release(&scratch);
}

static void hint_answer(Hinter *hinter, size_t answer, uint32_t offset) {
  Model model = hinter->source->named.model;
  bool last = answer + 1 == model.answers.count;
  if (!is_wanted(hinter, offset) || (!last && hinter->counts++ >= MOST_COUNTS))
    return;
  Arena scratch = {0};
  model.answers.count = answer + 1;
  Count count =
      last ? hinter->analysis->count
           : engine_count(&scratch, engine_open(&scratch, &model, hinter->effort), PRECISION_QUICK);
  // A bare bound between two estimates would look as if candidates had come back.
  if (last || count.kind != COUNT_AT_MOST)
    add_hint(hinter, offset, arena_format(&scratch, "%s left", count_text(&scratch, count)),
             "The candidates that agree with this answer and those above it");
  arena_release(&scratch);
}

// It does not depend on the span, so that estimates stay the same as the user scrolls.
static Effort effort_for_one_count(Effort effort, size_t answer_count) {
  size_t parts = answer_count < MOST_COUNTS ? answer_count : MOST_COUNTS;
  return effort_at_most(effort, (uint32_t)(COUNTS_BUDGET / (parts ? parts : 1)));
}

Hints hints_in(Arena *arena, const Source *source, const Analysis *analysis, Span span,
               Effort effort) {
  Hinter hinter = {arena, source, analysis, span,
                   .effort = effort_for_one_count(effort, source->answer_lines.count)};
  size_t mention = 0;
  size_t answer = 0;
  for (uint32_t at = 0; source->valid && at < source->tree.lines.count; at++) {
    const Line *line = &source->tree.lines.items[at];
    if (line->span.start > span.end)
      break;
    if (answer < source->answer_lines.count && source->answer_lines.items[answer] == at) {
      hint_answer(&hinter, answer++, line->span.end);
    } else if (analysis->usage && line->kind == LINE_DOUBT) {
      for (uint32_t clause = line->first_clause;
           clause < line->end_clause && hinter.visits < MOST_VISITS; clause++)
        hint_readings(&hinter, &source->tree.clauses.items[clause]);
    } else if (analysis->usage && mention < source->spec.mentions.count &&
               source->spec.mentions.items[mention].line == at) {
      size_t first = mention;
      mention = spec_mentions_end(&source->spec, first);
      hint_line(&hinter, line, mention - first);
    }
  }
  return hinter.hints;
}
