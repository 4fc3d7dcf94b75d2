// The diagnostics that say which alternatives and readings are ruled out, and which are in doubt.

#include <inttypes.h>

#include "analysis/diagnose.h"
#include "analysis/usage.h"
#include "analysis/wording.h"
#include "syntax/marks.h"
#include "syntax/print.h"

enum { MOST_SHOWN = 4 };

// The first few of some picks, and how many there are.
typedef struct {
  uint32_t shown[MOST_SHOWN];
  size_t count;
} FirstPicks;

static void few_add(FirstPicks *few, uint32_t pick) {
  if (few->count++ < MOST_SHOWN)
    few->shown[few->count - 1] = pick;
}

typedef struct {
  Buffer text;
  const Source *source;
  const Usage *usage; // If not NULL, each pick is shown with its share.
  bool targets_differ, effects_differ;
} PickList;

static void show_reading(PickList *list, uint32_t pick) {
  const Specification *spec = &list->source->spec;
  const ChoiceTable *choices = &list->source->named.model.machine.choices;
  uint32_t choice = choices->choice_of[pick];
  const Domain *readings =
      &spec->words.items[spec->doubts.items[choice - choices->first_doubt]].domain;
  Buffer value = {.arena = list->text.arena};
  spec_print_value(&value, spec, readings->type,
                   domain_value(readings, pick - choices->first_pick[choice]));
  show_text(&list->text, buffer_text(&value));
}

static void show_alternative(PickList *list, uint32_t pick) {
  const Specification *spec = &list->source->spec;
  const Alternative *alternative = &spec->alternatives.items[pick];
  bool is_never = alternative->target == TARGET_NEVER;
  if (list->targets_differ)
    spec_show_target(&list->text, spec, alternative->target);
  if (list->targets_differ && list->effects_differ && !is_never)
    buffer_add_string(&list->text, " / ");
  if (list->effects_differ && !is_never)
    spec_show_effect(&list->text, spec, &spec->mentions.items[alternative->first_mention]);
}

static void list_picks(PickList *list, const FirstPicks *few, void (*show)(PickList *, uint32_t)) {
  Buffer *text = &list->text;
  for (size_t at = 0; at < few->count && at < MOST_SHOWN; at++) {
    show_separator(text, at, few->count, " or ");
    buffer_add_byte(text, '`');
    show(list, few->shown[at]);
    buffer_add_byte(text, '`');
    const char *share = list->usage ? share_text(text->arena, list->usage[few->shown[at]]) : NULL;
    if (share)
      buffer_format(text, " (%s)", share);
  }
  if (few->count > MOST_SHOWN)
    buffer_format(text, " or %zu more", few->count - MOST_SHOWN);
}

// One value, or a range of them, in a `doubt` line.
static void mark_readings(const Diagnoser *diagnoser, const Usage *usage, uint32_t doubt,
                          const Clause *clause) {
  const Source *source = diagnoser->source;
  const Domain *readings = &source->spec.words.items[doubt].domain;
  Domain values = spec_clause_values(&source->spec, clause);
  FirstPicks gone = {0};
  for (uint32_t rank = 0; rank < values.count; rank++) {
    uint32_t pick =
        usage_reading_pick(source, doubt, domain_rank(readings, domain_value(&values, rank)));
    if (usage[pick].standing == STANDING_RULED_OUT)
      few_add(&gone, pick);
  }
  if (gone.count == 0 || !diagnostics_admit(diagnoser->diagnostics, CODE_RULED_OUT))
    return;
  PickList list = {.text.arena = diagnoser->scratch, .source = source};
  list_picks(&list, &gone, show_reading);
  // A range that keeps some readings must not fade, so its `..` stands for the others.
  bool partial = gone.count < values.count;
  Span span = partial && clause->root != NONE
                  ? source->tree.tokens.items[source->tree.terms.items[clause->root].token].span
                  : clause->span;
  diagnostics_add(diagnoser->arena, diagnoser->diagnostics, CODE_RULED_OUT, span,
                  "Ruled out%s: no candidate reads `%s` as %s.", partial ? " in part" : "",
                  shown_number(diagnoser->scratch, &source->spec.word_names, doubt),
                  buffer_text(&list.text).bytes);
}

void diagnose_ruled_out(const Diagnoser *diagnoser, const Usage *usage) {
  const Source *source = diagnoser->source;
  Marks marks = marks_find(diagnoser->scratch, source,
                           usage_ruled_out_mentions(diagnoser->scratch, source, usage));
  for (size_t at = 0; at < marks.count; at++)
    if (diagnostics_admit(diagnoser->diagnostics, CODE_RULED_OUT))
      diagnostics_add(diagnoser->arena, diagnoser->diagnostics, CODE_RULED_OUT,
                      marks.items[at].span, "Ruled out%s: no candidate uses %s.",
                      marks.items[at].partial ? " in part" : "",
                      mark_text(diagnoser->scratch, source, &marks.items[at], " or "));
  for (size_t at = 0; at < source->spec.doubts.count; at++) {
    uint32_t doubt = source->spec.doubts.items[at];
    const Line *line = &source->tree.lines.items[source->spec.words.items[doubt].line];
    for (uint32_t clause = line->first_clause; clause < line->end_clause; clause++)
      mark_readings(diagnoser, usage, doubt, &source->tree.clauses.items[clause]);
  }
}

static Text effect_of(Arena *arena, const Specification *spec, uint32_t alternative) {
  Buffer effect = {.arena = arena};
  spec_show_effect(&effect, spec,
                   &spec->mentions.items[spec->alternatives.items[alternative].first_mention]);
  return buffer_text(&effect);
}

// A step that cannot happen has no effect to compare.
static void compare_alternatives(PickList *list, const Case *found, uint32_t first) {
  const Specification *spec = &list->source->spec;
  const Alternative *all = spec->alternatives.items;
  uint32_t happens = NONE;
  for (uint32_t at = first; at < found->end; at++) {
    if (list->usage[at].standing == STANDING_RULED_OUT)
      continue;
    list->targets_differ |= all[at].target != all[first].target;
    if (all[at].target == TARGET_NEVER || list->effects_differ)
      continue;
    happens = happens == NONE ? at : happens;
    list->effects_differ =
        all[at].output != all[happens].output ||
        (spec->tree->clauses.count && !text_equal(effect_of(list->text.arena, spec, at),
                                                  effect_of(list->text.arena, spec, happens)));
  }
}

// Tells a case from the others of its scope and input.
static void name_guards(Buffer *text, const Tree *tree, const Indices *lines) {
  size_t count = 0;
  for (size_t at = 0; at < lines->count; at++) {
    const Clause *guard = tree_guard(tree, &tree->lines.items[lines->items[at]]);
    if (!guard || count++ >= MOST_SHOWN)
      continue;
    buffer_add_string(text, count == 1 ? " under `" : " and `");
    show_text(text, span_text(tree->text, guard->span));
    buffer_add_byte(text, '`');
  }
  if (count > MOST_SHOWN)
    buffer_format(text, " and %zu more", count - MOST_SHOWN);
}

static void name_case(PickList *list, const Case *found) {
  const Specification *spec = &list->source->spec;
  Buffer *text = &list->text;
  if (found->scope == NONE) {
    buffer_add_string(text, "Uncertain initial state: ");
    return;
  }
  const char *what = list->targets_differ ? "target" : "output";
  buffer_format(text, "Uncertain %s for `%s` in ",
                list->targets_differ && list->effects_differ ? "target and output" : what,
                shown_number(text->arena, &spec->names.inputs, found->input));
  if (found->scope == spec_any_scope(spec))
    buffer_add_string(text, "any state");
  else
    buffer_format(text, "%s `%s`", found->scope < spec->state_count ? "state" : "group",
                  shown_number(text->arena, &spec->names.states, found->scope));
  name_guards(text, spec->tree, &found->lines);
  buffer_add_string(text, ": ");
}

// Returns the line to mark.
static uint32_t describe_choice(PickList *list, uint32_t choice, const FirstPicks *left) {
  const Specification *spec = &list->source->spec;
  if (choice >= spec->cases.count) {
    uint32_t doubt = spec->doubts.items[choice - spec->cases.count];
    buffer_format(&list->text, "Uncertain reading of `%s`: ",
                  shown_number(list->text.arena, &spec->word_names, doubt));
    list_picks(list, left, show_reading);
    return spec->words.items[doubt].line;
  }
  compare_alternatives(list, &spec->cases.items[choice], left->shown[0]);
  name_case(list, &spec->cases.items[choice]);
  list_picks(list, left, show_alternative);
  return spec->mentions.items[spec->alternatives.items[left->shown[0]].first_mention].line;
}

void diagnose_uncertain(const Diagnoser *diagnoser, const Usage *usage, Status status) {
  const Source *source = diagnoser->source;
  const ChoiceTable *choices = &source->named.model.machine.choices;
  // Doubts first, so that the limit on diagnostics never hides one.
  for (uint32_t at = 0; at < choices->count; at++) {
    uint32_t choice = (at + choices->first_doubt) % choices->count;
    FirstPicks left = {0};
    for (uint32_t pick = choices->first_pick[choice]; pick < choices->first_pick[choice + 1];
         pick++)
      if (usage[pick].standing != STANDING_RULED_OUT)
        few_add(&left, pick);
    if (left.count < 2 || !diagnostics_admit(diagnoser->diagnostics, CODE_UNCERTAIN))
      continue;
    PickList list = {.text.arena = diagnoser->scratch, .source = source, .usage = usage};
    uint32_t line = describe_choice(&list, choice, &left);
    diagnostics_add(diagnoser->arena, diagnoser->diagnostics, CODE_UNCERTAIN,
                    source->tree.lines.items[line].span, "%s.%s", buffer_text(&list.text).bytes,
                    status == STATUS_RESOLVED ? " No test tells the candidates apart." : "");
  }
}

void diagnose_range(const Diagnoser *diagnoser, const Engine *engine) {
  const Source *source = diagnoser->source;
  const Overflow *overflows = source->map.overflows.items;
  Indices transitions = {0};
  for (size_t at = 0; at < source->map.overflows.count; at++)
    ARRAY_PUSH(diagnoser->scratch, &transitions, overflows[at].transition);
  if (transitions.count == 0)
    return;
  const bool *reached = engine_reached(diagnoser->scratch, engine, &transitions);
  bool *marked = ARENA_NEW(diagnoser->scratch, bool, source->tree.clauses.count);
  for (size_t at = 0; at < transitions.count; at++) {
    if (!reached[at] || marked[overflows[at].clause])
      continue;
    marked[overflows[at].clause] = true;
    const Clause *clause = &source->tree.clauses.items[overflows[at].clause];
    diagnostics_add(diagnoser->arena, diagnoser->diagnostics, CODE_RANGE, clause->span,
                    "This can give %" PRId64 ", which `%s` cannot hold, so it becomes %" PRId64
                    ". If that is not meant, widen the range or add a guard.",
                    overflows[at].wanted,
                    shown_number(diagnoser->scratch, &source->spec.word_names,
                                 source->spec.meanings[clause->owner]),
                    overflows[at].stored);
  }
}
