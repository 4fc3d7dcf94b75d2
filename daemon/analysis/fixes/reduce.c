// Readings go first, since that takes whole cases away. Each step reads the text of the one before.

#include "analysis/fixes/reduce.h"

#include <string.h>

#include "analysis/editing/layout.h"
#include "analysis/fixes/readings.h"
#include "analysis/fixes/removal.h"
#include "analysis/fixes/restate.h"
#include "analysis/usage.h"
#include "syntax/characters.h"

typedef struct {
  Arena *arena;
  const Source *original, *source; // Before any step, and after the latest.
  size_t steps;
  Edits first_edits;
  Reduction reduction;
} Reducer;

static Reducer reducer_open(Arena *arena, const Source *source) {
  return (Reducer){
      .arena = arena, .original = source, .source = source, .reduction.complete = true};
}

// False if there are no edits, or if they would not leave a valid text.
static bool take_step(Reducer *reducer, Edits edits) {
  const Source *next = edits.count ? restate_read(reducer->arena, reducer->source, &edits) : NULL;
  if (!next)
    return false;
  reducer->source = next;
  if (reducer->steps++ == 0)
    reducer->first_edits = edits;
  return true;
}

static size_t count_transition_lines(const Source *source) {
  size_t count = 0;
  for (size_t at = 0; at < source->tree.lines.count; at++)
    count += source->tree.lines.items[at].kind == LINE_TRANSITION;
  return count;
}

static void drop_dead_lines(Reducer *reducer) {
  size_t before = count_transition_lines(reducer->source);
  if (take_step(reducer, removal_of_dead_lines(reducer->arena, reducer->source, NONE)))
    reducer->reduction.removed += before - count_transition_lines(reducer->source);
}

static size_t count_readings(const Source *source) {
  return source->named.model.machine.choices.pick_count - source->spec.alternatives.count;
}

// Returns whether the text has changed, so that `dropped` no longer fits it.
static bool drop_readings(Reducer *reducer, const bool *dropped) {
  const Source *before = reducer->source;
  if (!take_step(reducer, readings_drop(reducer->arena, before, dropped)))
    return false;
  reducer->reduction.readings += count_readings(before) - count_readings(reducer->source);
  drop_dead_lines(reducer);
  return true;
}

// Returns whether some went and others had to stay, which may be free to go now.
static bool drop_alternatives(Reducer *reducer, const bool *dropped) {
  const Specification *spec = &reducer->source->spec;
  bool *removed = ARENA_NEW(reducer->arena, bool, spec->mentions.count);
  for (size_t at = 0; at < spec->mentions.count; at++)
    removed[at] = dropped[spec->mentions.items[at].alternative];
  if (!take_step(reducer, removal_of_mentions(reducer->arena, reducer->source, removed)))
    return false;
  bool *stays = ARENA_NEW(reducer->arena, bool, spec->alternatives.count);
  bool spared = false;
  for (size_t at = 0; at < spec->mentions.count; at++) {
    uint32_t alternative = spec->mentions.items[at].alternative;
    stays[alternative] |= !removed[at];
    spared |= dropped[alternative] && !removed[at];
  }
  size_t gone = 0;
  for (size_t at = 0; at < spec->alternatives.count; at++)
    gone += !stays[at] && spec->alternatives.items[at].first_mention != NONE;
  reducer->reduction.removed += gone;
  return spared && gone > 0;
}

// For each word, whether it has the warning `unused`.
static const bool *find_unused(Arena *arena, const Source *source) {
  const Specification *spec = &source->spec;
  KeyMap starts = {.arena = arena};
  for (size_t at = 0; at < source->diagnostics.count; at++)
    if (source->diagnostics.items[at].code == CODE_UNUSED)
      key_map_add(&starts, source->diagnostics.items[at].span.start, 0);
  bool *unused = ARENA_NEW(arena, bool, spec->words.count);
  for (size_t at = 0; at < spec->words.count; at++)
    unused[at] =
        key_map_find(&starts, source->tree.tokens.items[spec->words.items[at].token].span.start) !=
        NONE;
  return unused;
}

// What the steps have left without a use. A doubt stays on record, with its wording. A variable
// goes, but only one at a time, since several may be assigned in one line.
static Edits retire_words(const Reducer *reducer, const bool *was_unused, WordKind kind) {
  const Source *source = reducer->source;
  const bool *unused = find_unused(reducer->arena, source);
  Amendment amendment = {.arena = reducer->arena, .source = source};
  for (uint32_t at = 0; at < source->spec.words.count; at++) {
    const Word *word = &source->spec.words.items[at];
    if (!unused[at] || word->kind != kind ||
        was_unused[names_find(&reducer->original->spec.word_names,
                              source->spec.word_names.texts.items[at])])
      continue;
    if (kind == WORD_VARIABLE)
      return readings_delete_word(reducer->arena, source, at);
    const Line *line = &source->tree.lines.items[word->line];
    Buffer text = {.arena = reducer->arena};
    for (uint32_t token = line->first; token < line->end; token++) {
      const Token *found = &source->tree.tokens.items[token];
      if (found->kind == TOKEN_COMMENT)
        continue;
      buffer_add_string(&text, token == line->first ? "# " : "");
      buffer_add_string(
          &text, token > line->first && layout_sets_apart(line, found - 1, found) ? " " : "");
      buffer_add(&text, span_text(source->tree.text, found->span));
    }
    amend_restate(&amendment, line, buffer_text(&text));
  }
  return amendment.edits;
}

static void tidy(Reducer *reducer) {
  if (reducer->steps == 0)
    return;
  drop_dead_lines(reducer);
  take_step(reducer, readings_drop_lone_else(reducer->arena, reducer->source));
  const bool *was_unused = find_unused(reducer->arena, reducer->original);
  for (bool more = true; more;)
    more = take_step(reducer, retire_words(reducer, was_unused, WORD_VARIABLE));
  take_step(reducer, retire_words(reducer, was_unused, WORD_DOUBT));
}

static bool starts_line(Text text, size_t offset) {
  if (offset == 0)
    return true;
  char before = text.bytes[offset - 1];
  return character_ends_line((unsigned char)before) &&
         !(before == '\r' && offset < text.length && text.bytes[offset] == '\n');
}

// One edit, of the lines from the first that differs to the last.
static Edits difference(Arena *arena, Text before, Text after) {
  size_t shorter = before.length < after.length ? before.length : after.length;
  size_t head = 0;
  while (head < shorter && before.bytes[head] == after.bytes[head])
    head++;
  while (!starts_line(before, head))
    head--;
  size_t tail = 0;
  while (head + tail < shorter &&
         before.bytes[before.length - tail - 1] == after.bytes[after.length - tail - 1])
    tail++;
  while (tail > 0 && !starts_line(before, before.length - tail))
    tail--;
  Edit edit = {{(uint32_t)head, (uint32_t)(before.length - tail)},
               text_slice(after, head, after.length - tail)};
  return (Edits){ARENA_COPY(arena, &edit, 1), 1, 1};
}

static Edits finish(Reducer *reducer) {
  tidy(reducer);
  if (reducer->steps == 0)
    return (Edits){0};
  Text before = reducer->original->tree.text;
  Text after = layout_like(reducer->arena, &reducer->original->tree, reducer->source->tree.text);
  return reducer->steps == 1 && text_equal(after, reducer->source->tree.text)
             ? reducer->first_edits
             : difference(reducer->arena, before, after);
}

// NULL on a conflict.
static const Usage *take_census(Reducer *reducer, Effort effort) {
  const Engine *engine = engine_open(reducer->arena, &reducer->source->named.model, effort);
  Census census = usage_census(reducer->arena, reducer->source, engine, PRECISION_QUICK);
  reducer->reduction.complete &= !census.usage || census.complete;
  return census.usage;
}

// Whether the usage leaves every doubt a reading. If not, there is no candidate.
static bool leaves_readings(const Source *source, const Usage *usage) {
  const Specification *spec = &source->spec;
  for (size_t at = 0; at < spec->doubts.count; at++)
    if (usage_count_left(source, usage, spec_doubt_choice(spec, spec->doubts.items[at])) == 0)
      return false;
  return true;
}

static Reduction reduce(Reducer *reducer, Effort effort, const Usage *usage) {
  while (usage && leaves_readings(reducer->source, usage)) {
    uint32_t count = reducer->source->named.model.machine.choices.pick_count;
    bool *dropped = ARENA_NEW(reducer->arena, bool, count);
    for (uint32_t pick = 0; pick < count; pick++)
      dropped[pick] = usage[pick].standing == STANDING_RULED_OUT;
    if (!drop_readings(reducer, dropped) && !drop_alternatives(reducer, dropped)) {
      reducer->reduction.edits = finish(reducer);
      return reducer->reduction;
    }
    usage = take_census(reducer, effort);
  }
  return (Reduction){.conflict = true, .complete = true};
}

Reduction reduce_by_usage(Arena *arena, const Source *source, Effort effort, const Usage *usage) {
  Reducer reducer = reducer_open(arena, source);
  return reduce(&reducer, effort, usage);
}

Reduction reduce_source(Arena *arena, const Source *source, Effort effort) {
  Reducer reducer = reducer_open(arena, source);
  return source->valid ? reduce(&reducer, effort, take_census(&reducer, effort))
                       : reducer.reduction;
}

Edits reduce_readings(Arena *arena, const Source *source, const bool *dropped) {
  Reducer reducer = reducer_open(arena, source);
  drop_readings(&reducer, dropped);
  return finish(&reducer);
}

// For each pick, whether the oracle does without it. NULL unless the text is resolved.
static const bool *find_losers(const Reducer *reducer, Effort effort) {
  const Model *model = &reducer->source->named.model;
  Decision decision = engine_decide(reducer->arena, engine_open(reducer->arena, model, effort));
  if (decision.status != STATUS_RESOLVED)
    return NULL;
  const ChoiceTable *choices = &model->machine.choices;
  bool *losers = ARENA_NEW(reducer->arena, bool, choices->pick_count);
  for (uint32_t pick = 0; pick < choices->pick_count; pick++)
    losers[pick] = decision.oracle.chosen[choices->choice_of[pick]] != pick;
  return losers;
}

bool oracle_edits(Arena *arena, const Source *source, Effort effort, Edits *edits) {
  Reducer reducer = reducer_open(arena, source);
  const bool *losers = source->valid ? find_losers(&reducer, effort) : NULL;
  if (losers && drop_readings(&reducer, losers))
    losers = find_losers(&reducer, effort);
  if (!losers)
    return false;
  drop_alternatives(&reducer, losers);
  *edits = finish(&reducer);
  const ChoiceTable *choices = &reducer.source->named.model.machine.choices;
  return choices->pick_count == choices->count;
}

bool oracle_text(Arena *arena, const Source *source, Effort effort, Text *text) {
  Edits edits = {0};
  if (!oracle_edits(arena, source, effort, &edits))
    return false;
  *text = edits_apply(arena, source->tree.text, &edits);
  return true;
}
