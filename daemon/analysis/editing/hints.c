#include "analysis/editing/hints.h"

#include "analysis/shares.h"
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

static void hint_any(Hinter *hinter, Arena *scratch, uint32_t offset, const Indices *transitions) {
  size_t left = 0;
  for (size_t at = 0; at < transitions->count; at++)
    left += hinter->analysis->usage[transitions->items[at]].standing != STANDING_RULED_OUT;
  add_hint(hinter, offset, arena_format(scratch, "%zu of %zu left", left, transitions->count),
           "The transitions that this stands for and that are not ruled out");
}

static void hint_alternative(Hinter *hinter, const Token *token) {
  const Source *source = hinter->source;
  const Machine *machine = &source->named.model.machine;
  Arena scratch = {0};
  Cursor cursor = cursor_at(source, token->span.start);
  Indices transitions = shares_transitions(&scratch, source, &cursor);
  size_t rivals = 0;
  for (size_t at = 0, pair = NONE; at < transitions.count; at++) {
    if (machine->transitions[transitions.items[at]].pair != pair) {
      pair = machine->transitions[transitions.items[at]].pair;
      rivals += machine_degree(machine, (uint32_t)pair);
    }
  }
  hinter->visits += rivals + 20 * transitions.count;
  if (token->kind == TOKEN_ANY) {
    hint_any(hinter, &scratch, token->span.end, &transitions);
  } else if (rivals > transitions.count) {
    const char *share = shares_text(&scratch, machine, hinter->analysis->usage, &transitions);
    if (share)
      add_hint(hinter, token->span.end, share, "The share of the candidates that use this");
  }
  arena_release(&scratch);
}

static bool is_alternative(const Tree *tree, const Line *line, uint32_t token) {
  const Token *tokens = tree->tokens.items;
  return tokens[token].kind == TOKEN_ANY ||
         (tokens[token].kind == TOKEN_NAME &&
          ((token > line->first && tokens[token - 1].kind == TOKEN_BAR) ||
           (token + 1 < line->end && tokens[token + 1].kind == TOKEN_BAR)));
}

// A line without alternatives may itself be one, beside other lines for the same pair.
static void hint_line(Hinter *hinter, const Line *line, size_t mention_count) {
  const Tree *tree = &hinter->source->tree;
  bool plain = true;
  for (uint32_t at = line->first; at < line->end && hinter->visits < MOST_VISITS; at++) {
    const Token *token = &tree->tokens.items[at];
    bool alternative = is_alternative(tree, line, at);
    plain &= !alternative;
    if ((alternative || (plain && token->role == ROLE_OUTPUT)) &&
        is_wanted(hinter, token->span.end)) {
      hinter->visits += mention_count;
      hint_alternative(hinter, token);
    }
  }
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
    if (line_kind_answers(line->kind)) {
      hint_answer(&hinter, answer++, line->span.end);
    } else if (line_kind_spells_transitions(line->kind)) {
      size_t first = mention;
      mention = spec_mentions_end(&source->spec, first);
      if (analysis->usage)
        hint_line(&hinter, line, mention - first);
    }
  }
  return hinter.hints;
}
