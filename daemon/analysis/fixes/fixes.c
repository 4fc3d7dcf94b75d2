#include "analysis/fixes/fixes.h"

#include <string.h>

#include "analysis/editing/cursor.h"
#include "analysis/fixes/reduce.h"
#include "analysis/fixes/remedy.h"
#include "analysis/fixes/removal.h"
#include "syntax/marks.h"
#include "syntax/print.h"
#include "syntax/warnings.h"

static void add_fix(Fixer *fixer, Fix fix) {
  for (size_t at = 0; at < fixer->fixes.count; at++)
    if (strcmp(fixer->fixes.items[at].action.title, fix.action.title) == 0)
      return;
  fix.diagnostic = fixer->diagnostic;
  ARRAY_PUSH(fixer->arena, &fixer->fixes, fix);
}

void fixer_offer(Fixer *fixer, const char *title, Amendment *amendment, bool preferred) {
  add_fix(fixer, (Fix){{title, amend_finish(amendment)}, .preferred = preferred});
}

void fixer_offer_edits(Fixer *fixer, const char *title, Edits edits, bool preferred) {
  if (edits.count)
    add_fix(fixer, (Fix){{title, edits}, .preferred = preferred});
}

const Line *fixer_line(const Fixer *fixer, uint32_t offset) {
  uint32_t index = cursor_at(fixer->source, offset).line;
  return index == NONE ? NULL : &fixer->source->tree.lines.items[index];
}

uint32_t fixer_token(const Fixer *fixer, uint32_t offset) {
  const Line *line = fixer_line(fixer, offset);
  for (uint32_t at = line ? line->first : 0; line && at < line->end; at++)
    if (fixer->source->tree.tokens.items[at].span.start == offset)
      return at;
  return NONE;
}

// `state -> target : the inputs that it lacks / output`.
static void offer_filling(Fixer *fixer, uint32_t state, const char *title, bool stays) {
  const Source *source = fixer->source;
  const Vocabulary *names = &source->spec.names;
  Buffer text = {.arena = fixer->arena};
  print_name(&text, names->states.texts.items[state]);
  buffer_add_string(&text, " -> ");
  if (stays)
    print_name(&text, names->states.texts.items[state]);
  const char *separator = stays ? " : " : "? : ";
  for (uint32_t input = 0; input < names_count(&names->inputs); input++) {
    if (spec_first_line_for(&source->spec, state, input) != NONE)
      continue;
    buffer_add_string(&text, separator);
    print_name(&text, names->inputs.texts.items[input]);
    separator = ", ";
  }
  // What the pair did so far stays one of its alternatives.
  const Indices *outputs = &source->spec.any_outputs;
  bool only_silent = outputs->count == (size_t)source->spec.silent_declared;
  const char *any = source->spec.silent_declared ? "?" : "? | -";
  buffer_format(&text, " / %s", stays || only_silent ? SILENT_NAME : any);
  Amendment amendment = {.arena = fixer->arena, .source = source};
  const Line *anchor = &source->tree.lines.items[amend_anchors(fixer->arena, source)[state]];
  amend_add_after(&amendment, anchor, buffer_text(&text));
  fixer_offer(fixer,
              arena_format(fixer->arena, "Fill in the missing pairs of `%s`: %s",
                           shown_number(fixer->arena, &names->states, state), title),
              &amendment, stays);
}

static void fix_incomplete(Fixer *fixer) {
  const Source *source = fixer->source;
  uint32_t token = fixer_token(fixer, fixer->diagnostic->span.start);
  if (source->tree.tokens.items[token].kind == TOKEN_OPEN_SQUARE) {
    fix_uncovered(fixer);
  } else {
    offer_filling(fixer, source->spec.meanings[token], "stay, with no output", true);
    offer_filling(fixer, source->spec.meanings[token], "any target and output", false);
  }
  Amendment amendment = {.arena = fixer->arena, .source = source};
  uint32_t last = source->spec.mentions.items[source->spec.mentions.count - 1].line;
  amend_add_after(&amendment, &source->tree.lines.items[last], text_of("otherwise ignore"));
  fixer_offer(fixer, "Add `otherwise ignore`", &amendment, false);
}

// Those of the flagged mentions that the diagnostic marks. NULL if there are none.
static const Mark *find_mark(const Fixer *fixer, const bool *flagged) {
  Span span = fixer->diagnostic->span;
  Marks marks = marks_find(fixer->arena, fixer->source, flagged);
  for (size_t at = 0; at < marks.count; at++)
    if (marks.items[at].span.start == span.start && marks.items[at].span.end == span.end)
      return &marks.items[at];
  return NULL;
}

// Offers to remove the mark's transitions wherever they are flagged, since one mention left would
// keep them. Returns whether every flagged mention goes.
static bool offer_marked(Fixer *fixer, const bool *flagged, const char *adjective) {
  const Source *source = fixer->source;
  const Mention *mentions = source->spec.mentions.items;
  const Mark *mark = find_mark(fixer, flagged);
  if (!mark)
    return true;
  bool *marked = ARENA_NEW(fixer->arena, bool, source->spec.alternatives.count);
  for (size_t at = 0; at < mark->mentions.count; at++)
    marked[mentions[mark->mentions.items[at]].alternative] = true;
  bool *removed = ARENA_NEW(fixer->arena, bool, source->spec.mentions.count);
  for (size_t at = 0; at < source->spec.mentions.count; at++)
    removed[at] = flagged[at] && marked[mentions[at].alternative];
  Edits edits = removal_of_mentions(fixer->arena, source, removed);
  fixer_offer_edits(fixer,
                    arena_format(fixer->arena, "Remove the %s %s", adjective,
                                 mark_text(fixer->arena, source, mark, " and ")),
                    edits, true);
  return memcmp(removed, flagged, source->spec.mentions.count) == 0;
}

static void fix_duplicate(Fixer *fixer) {
  const Source *source = fixer->source;
  uint32_t start = fixer->diagnostic->span.start;
  const Line *line = fixer_line(fixer, start);
  if (line->kind == LINE_GROUP ||
      (line->first_clause < line->end_clause && line->kind != LINE_TRANSITION)) {
    fix_repeated_item(fixer);
    return;
  }
  if (!line_kind_spells_transitions(line->kind)) {
    fix_repeated_name(fixer, fixer_token(fixer, start));
    return;
  }
  bool *repeats = ARENA_NEW(fixer->arena, bool, source->spec.mentions.count);
  for (size_t at = 0; at < source->spec.mentions.count; at++) {
    const Mention *mention = &source->spec.mentions.items[at];
    repeats[at] =
        &source->tree.lines.items[mention->line] == line && mention_repeats(&source->spec, mention);
  }
  offer_marked(fixer, repeats, "duplicate");
}

static void fix_ruled_out(Fixer *fixer) {
  const Source *source = fixer->source;
  bool *flagged = ARENA_NEW(fixer->arena, bool, source->spec.mentions.count);
  for (size_t at = 0; at < source->spec.mentions.count; at++)
    flagged[at] =
        fixer->usage[source->spec.mentions.items[at].alternative].standing == STANDING_RULED_OUT;
  const Line *line = fixer_line(fixer, fixer->diagnostic->span.start);
  if (line->kind == LINE_DOUBT)
    fix_ruled_out_readings(fixer, line);
  else if (offer_marked(fixer, flagged, "ruled-out"))
    return;
  if (fixer->reduction_met)
    return;
  fixer->reduction_met = true;
  fixer_offer_edits(fixer,
                    source->spec.doubts.count ? "Remove all that is ruled out"
                                              : "Remove all ruled-out transitions",
                    reduce_by_usage(fixer->arena, source, fixer->effort, fixer->usage).edits,
                    false);
}

static void fix_conflict(Fixer *fixer) {
  fix_foreign_outputs(fixer);
  if (fixer->conflict_met)
    return;
  fixer->conflict_met = true;
  const Source *source = fixer->source;
  Remedy remedy = remedy_find(fixer->arena, source, fixer->effort);
  const Indices *answers = &remedy.blame.answers;
  const Line *own = fixer_line(fixer, fixer->diagnostic->span.start);
  for (size_t at = 0; at < answers->count; at++)
    if (at < RETRACTIONS_MOST || own == source_answer_line(source, answers->items[at]))
      add_fix(fixer, (Fix){.action = remedy_retraction(fixer->arena, source, answers->items[at])});
  if (remedy.addition.title)
    add_fix(fixer, (Fix){.action = remedy.addition});
  else
    add_fix(fixer, (Fix){.action.title = "Add transitions to fit the answers",
                         .obstacle = remedy.message});
}

bool fixes_add(Fixer *fixer, const Diagnostic *diagnostic) {
  static void (*const FIXERS[CODE_COUNT])(Fixer *) = {
      [CODE_SYNTAX] = fix_syntax,           [CODE_UNKNOWN_NAME] = fix_unknown_name,
      [CODE_CONFLICT] = fix_conflict,       [CODE_INCOMPLETE] = fix_incomplete,
      [CODE_DUPLICATE] = fix_duplicate,     [CODE_RULED_OUT] = fix_ruled_out,
      [CODE_NEVER_HOLDS] = fix_never_holds, [CODE_UNUSED] = fix_unused};
  fixer->diagnostic = diagnostic;
  if (FIXERS[diagnostic->code])
    FIXERS[diagnostic->code](fixer);
  return FIXERS[diagnostic->code] != NULL;
}

void fixes_add_oracle(Fixer *fixer) {
  Edits edits = {0};
  fixer->diagnostic = NULL;
  if (oracle_edits(fixer->arena, fixer->source, fixer->effort, &edits))
    fixer_offer_edits(fixer,
                      fixer->source->spec.doubts.count
                          ? "Write out the oracle: keep one reading of each doubt"
                          : "Write out the oracle: keep one transition for each pair",
                      edits, false);
}
