// Deciding which link is taken, and keeping what that assumes and does.

#include "formats/meaning/path.h"

#include "formats/meaning/formula.h"
#include "formats/meaning/labels.h"
#include "syntax/print.h"
#include "syntax/text.h"
#include "syntax/tree.h"

enum { WORK_MOST = 60000000, WORK_OF_PARSING = 40, LINK_MOST_TIMES = 100 };

static Span path_span(const Stepper *stepper) {
  return stepper->outcome.first ? stepper->outcome.first->drawn->span : (Span){0, 0};
}

void stepper_charge(Stepper *stepper, size_t work) {
  stepper->work += work;
  if (stepper->work > WORK_MOST)
    importer_refuse(stepper->compiled->importer, path_span(stepper),
                    "Working out the steps of this chart takes more than %d million operations. "
                    "Use fewer parallel regions, or fewer choices in a row.",
                    WORK_MOST / 1000000);
}

static uint32_t decide(Stepper *stepper, size_t count) {
  if (count == 1)
    return 0;
  if (stepper->decided == stepper->decisions.count)
    ARRAY_PUSH(stepper->compiled->arena, &stepper->decisions, (PathDecision){0, (uint32_t)count});
  return stepper->decisions.items[stepper->decided++].taken;
}

// In terms of the values before the step, and worked out if it needs none.
static Text current(Stepper *stepper, Text formula) {
  const Names *variables = &stepper->compiled->variables;
  Text now = formula_with(&stepper->scratch, formula, variables, stepper->values);
  stepper_charge(stepper, WORK_OF_PARSING + 2 * now.length);
  if (now.length > formula.length + NAME_MOST_BYTES)
    importer_refuse(stepper->compiled->importer, path_span(stepper),
                    "The assignments of this step build an expression of more than %d bytes.",
                    NAME_MOST_BYTES);
  Text value = formula_value(&stepper->scratch, now, variables);
  return value.length ? value : now;
}

static void assume(Stepper *stepper, Text condition, bool holds) {
  Text now = current(stepper, condition);
  if (text_is(now, "yes") || text_is(now, "no")) {
    stepper->abandoned |= text_is(now, "yes") != holds;
    return;
  }
  Text negated = formula_negated(&stepper->scratch, now);
  stepper_charge(stepper, stepper->conditions.count);
  for (size_t at = 0; at < stepper->conditions.count; at++) {
    stepper->abandoned |= text_equal(stepper->conditions.items[at], holds ? negated : now);
    if (text_equal(stepper->conditions.items[at], holds ? now : negated))
      return;
  }
  ARRAY_PUSH(stepper->compiled->arena, &stepper->conditions, holds ? now : negated);
}

static void assume_enabled(Stepper *stepper, const Link *link, bool enabled) {
  stepper_charge(stepper, 1 + link->awaited.count * stepper->leaves.count);
  bool ready = true;
  for (size_t at = 0; at < link->awaited.count; at++)
    ready &= path_is_active(stepper, link->awaited.items[at]);
  if (ready && link->state_test.length) {
    stepper_charge(stepper, WORK_OF_PARSING + link->state_test.length + stepper->leaves.count);
    ready =
        labels_test_holds(stepper->compiled, &stepper->scratch, link->state_test, &stepper->leaves);
  }
  if (!ready || link->condition.length == 0)
    stepper->abandoned |= ready != enabled;
  else
    assume(stepper, link->condition, enabled);
}

static void add_branch(Stepper *stepper, Text prose) {
  stepper_charge(stepper, prose.length);
  buffer_add_string(&stepper->branches, " [");
  buffer_add(&stepper->branches, prose);
  buffer_add_byte(&stepper->branches, ']');
}

const Link *path_take(Stepper *stepper, const Reaction *reaction, size_t position) {
  const CompiledChart *compiled = stepper->compiled;
  const Link *link =
      position < reaction->links.count ? reaction_link(compiled, reaction, position) : NULL;
  bool asks_tester =
      !compiled->stimuli.items[reaction->stimulus].is_input; // An input has told already.
  bool ordered = compiled->dialect.first_wins || !link;
  size_t rivals = link && link_is_fallback(compiled, reaction, link) ? reaction->links.count : 0;
  bool declined = false;
  for (size_t at = 0; at < (ordered ? position : rivals) && path_goes_on(stepper); at++) {
    const Link *rival = reaction_link(compiled, reaction, at);
    stepper_charge(stepper, 1);
    if (asks_tester && rival->prose.length)
      declined = true;
    else if (ordered || !link_is_fallback(compiled, reaction, rival))
      assume_enabled(stepper, rival, false);
  }
  if (link)
    assume_enabled(stepper, link, true);
  if (link && asks_tester && link->prose.length)
    add_branch(stepper, link->prose);
  else if (declined)
    add_branch(stepper, text_of("else"));
  return link;
}

const Link *path_choose(Stepper *stepper, const Reaction *reaction) {
  if (!reaction)
    return NULL;
  bool must_leave = reaction->total || reaction->stimulus == ON_ENTERING ||
                    kind_is_junction(place_at(stepper->compiled, reaction->place)->kind);
  return path_take(stepper, reaction, decide(stepper, reaction->links.count + !must_leave));
}

static void assign(Stepper *stepper, const ChartEffect *effect) {
  Buffer *assignments = &stepper->assignments;
  buffer_add_string(assignments, assignments->bytes.count ? "; " : "");
  print_word(assignments, stepper->compiled->variables.texts.items[effect->number]);
  buffer_add_string(assignments, " = ");
  buffer_add(assignments, effect->what.text);
  stepper->values[effect->number] = current(stepper, effect->what.text);
}

void path_perform(Stepper *stepper, const ChartEffects *effects) {
  for (size_t at = 0; at < effects->count && path_goes_on(stepper); at++) {
    const ChartEffect *effect = &effects->items[at];
    stepper_charge(stepper, 1 + effect->what.text.length / 4);
    if (effect->kind == EFFECT_OUTPUT)
      ARRAY_PUSH(stepper->compiled->arena, &stepper->outputs, effect->what);
    else if (effect->kind == EFFECT_RAISE)
      ARRAY_PUSH(stepper->compiled->arena, &stepper->queue, effect->number);
    else
      assign(stepper, effect);
  }
}

void path_follow(Stepper *stepper, const Link *link) {
  CompiledChart *compiled = stepper->compiled;
  uint32_t number = (uint32_t)(link - compiled->links.items);
  if (stepper->times_taken[number] == LINK_MOST_TIMES) {
    importer_error(compiled->importer, link->drawn->span,
                   "This transition is part of a loop that needs no input, so a step may never "
                   "end. Put a state that waits for an event into the loop.");
    compiled->importer->full = true;
    return;
  }
  if (stepper->times_taken[number]++ == 0)
    ARRAY_PUSH(compiled->arena, &stepper->taken, number);
  if (!stepper->outcome.first)
    stepper->outcome.first = link;
  if (link->targets.count && (link->trigger != TRIGGER_INITIAL || link->source == TOP))
    stepper->outcome.last = link;
  stepper->outcome.any_target |= link->drawn->any_target;
  path_perform(stepper, &link->effects);
}
