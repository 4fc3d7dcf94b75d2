// A chart with one active leaf, listed as it is drawn. An arrow from a group gives lines for the
// group if those mean the same, and else for its members.

#include "formats/meaning/lister.h"

#include "syntax/text.h"

// What is known of a menu.
typedef struct {
  bool uneven;     // Its links do not do the same from every state.
  bool overridden; // A place further in has links for the input.
  bool branched;
  uint32_t fallbacks;
} ReactionFacts;

typedef struct {
  Lister *lister;
  CompiledChart *compiled;
  uint32_t *numbers; // Of each place in the listing.
  uint32_t *firsts;  // The first member of each group.
  ReactionFacts *reaction_facts;
  ChartOutcomes expected; // Of an offer, from the first state that it serves.
} Grouper;

static uint32_t first_member(const CompiledChart *compiled, uint32_t group) {
  const Reaction *reaction = reaction_of(compiled, group, ON_ENTERING);
  const Indices *targets = reaction ? &reaction_link(compiled, reaction, 0)->targets : NULL;
  uint32_t first = targets && targets->count ? targets->items[0] : NONE;
  while (first != NONE && place_at(compiled, first)->parent != group)
    first = place_at(compiled, first)->parent;
  const Indices *members = &place_at(compiled, group)->members;
  for (size_t at = 0; first == NONE || place_at(compiled, first)->passing; at++)
    first = members->items[at];
  return first;
}

static NameUse use_of(const Grouper *grouper, uint32_t place, Span span) {
  return (NameUse){grouper->numbers[place], span};
}

static void list_group(Grouper *grouper, uint32_t number) {
  const CompiledChart *compiled = grouper->compiled;
  const ChartPlace *place = place_at(compiled, number);
  uint32_t first = grouper->firsts[number] = first_member(compiled, number);
  ListedGroup group = {.name = use_of(grouper, number, place->name.span)};
  ARRAY_PUSH(compiled->arena, &group.members,
             use_of(grouper, first, place_at(compiled, first)->name.span));
  for (size_t at = 0; at < place->members.count; at++) {
    uint32_t member = place->members.items[at];
    if (member != first && !place_at(compiled, member)->passing)
      ARRAY_PUSH(compiled->arena, &group.members,
                 use_of(grouper, member, place_at(compiled, member)->name.span));
  }
  ARRAY_PUSH(compiled->importer->arena, &grouper->lister->listing->groups, group);
}

static void list_places(Grouper *grouper) {
  const CompiledChart *compiled = grouper->compiled;
  grouper->numbers[TOP] = EVERY_STATE;
  for (uint32_t at = TOP + 1; at < compiled->places.count; at++)
    if (!place_at(compiled, at)->passing)
      grouper->numbers[at] =
          listing_name(grouper->lister->listing, NAME_STATE, place_at(compiled, at)->name).number;
  for (uint32_t at = TOP + 1; at < compiled->places.count; at++)
    if (!place_at(compiled, at)->passing && place_at(compiled, at)->members.count)
      list_group(grouper, at);
}

// The drawn target if that means the same.
static NameUse target_of(const Grouper *grouper, const ChartOutcome *outcome) {
  const Link *link = outcome->last ? outcome->last : outcome->first;
  Span span = link ? span_or(link->drawn->target_span, link->drawn->span) : (Span){0, 0};
  if (outcome->any_target || outcome->end.count == 0)
    return (NameUse){NONE, span};
  uint32_t drawn = outcome->last ? outcome->last->targets.items[0] : outcome->end.items[0];
  uint32_t meant = drawn;
  while (grouper->firsts[meant] != NONE)
    meant = grouper->firsts[meant];
  return use_of(grouper, meant == outcome->end.items[0] ? drawn : outcome->end.items[0], span);
}

// The next state from `from` on in which the menu may decide, or NONE.
static uint32_t next_served(Grouper *grouper, uint32_t number, uint32_t from) {
  const CompiledChart *compiled = grouper->compiled;
  const Reaction *reaction = &compiled->reactions.items[number];
  for (uint32_t at = from; at < place_at(compiled, reaction->place)->end;) {
    const Reaction *inner =
        at == reaction->place ? NULL : reaction_of(compiled, at, reaction->stimulus);
    grouper->reaction_facts[number].overridden |= inner != NULL;
    stepper_charge(grouper->lister->stepper, 1);
    if (compiled->importer->full)
      break;
    if (inner && inner->total)
      at = place_at(compiled, at)->end;
    else if (at != TOP && place_is_state(place_at(compiled, at)))
      return at;
    else
      at++;
  }
  return NONE;
}

static bool are_alike(const ChartOutcome *left, const ChartOutcome *right) {
  return text_equal(left->branches, right->branches) && text_equal(left->guard, right->guard) &&
         text_equal(left->assignments, right->assignments) &&
         text_equal(left->output.text, right->output.text) &&
         left->output.unknown == right->output.unknown && left->any_target == right->any_target &&
         !left->last == !right->last &&
         (!left->last || indices_compare(&left->end, &right->end) == 0);
}

static bool are_all_alike(const ChartOutcomes *left, const ChartOutcomes *right) {
  for (size_t at = 0; at < left->count && at < right->count; at++)
    if (!are_alike(&left->items[at], &right->items[at]))
      return false;
  return left->count == right->count;
}

static void survey_input_link(Grouper *grouper, uint32_t number) {
  CompiledChart *compiled = grouper->compiled;
  InputLink input_link = compiled->input_links.items[number];
  const Reaction *reaction = &compiled->reactions.items[input_link.reaction];
  ReactionFacts *facts = &grouper->reaction_facts[input_link.reaction];
  facts->fallbacks +=
      link_is_fallback(compiled, reaction, reaction_link(compiled, reaction, input_link.position));
  grouper->expected.count = 0;
  uint32_t first = next_served(grouper, input_link.reaction, reaction->place);
  for (uint32_t state = first; state != NONE;
       state = next_served(grouper, input_link.reaction, state + 1)) {
    const ChartOutcomes *outcomes =
        step_by_input_link(grouper->lister->stepper, state, input_link, false);
    for (size_t at = 0; state == first && state != reaction->place && at < outcomes->count; at++)
      ARRAY_PUSH(compiled->arena, &grouper->expected,
                 outcome_kept(compiled->arena, &outcomes->items[at]));
    for (size_t at = 0; at < outcomes->count; at++)
      facts->branched |= outcomes->items[at].branches.length > 0;
    facts->uneven |= state != first && !are_all_alike(outcomes, &grouper->expected);
  }
  grouper->lister->branched[reaction->stimulus] |= facts->branched;

  const Link *link = reaction_link(compiled, reaction, input_link.position);
  if (first == NONE && !place_at(compiled, reaction->place)->passing &&
      !compiled->dialect.event_prefixes)
    importer_warn(compiled->importer, link->drawn->span,
                  "This transition is never taken: each state that it could leave has its own "
                  "for the input.");
}

static void list_outcome(Grouper *grouper, InputLink input_link, uint32_t source,
                         const ChartOutcome *outcome, bool derived) {
  const CompiledChart *compiled = grouper->compiled;
  const ChartArrow *arrow = outcome->first->drawn;
  ListedLine ends = {.span = arrow->span,
                     .source = use_of(grouper, source, span_or(arrow->source_span, arrow->span)),
                     .target = target_of(grouper, outcome),
                     .derived = derived};
  if (!outcome->last && !outcome->any_target &&
      (source == TOP || place_at(compiled, source)->members.count))
    ends.target.number = SAME_STATE;
  const Stimulus *stimulus =
      &compiled->stimuli.items[compiled->reactions.items[input_link.reaction].stimulus];
  FoundName input = stimulus->name;
  input.span = input_link.event;
  ends.derived |= !text_equal(stimulus->prose, outcome->first->prose);
  lister_add(grouper->lister, outcome, ends, input);
}

static void list_for_members(Grouper *grouper, InputLink input_link) {
  uint32_t group = grouper->compiled->reactions.items[input_link.reaction].place;
  for (uint32_t state = next_served(grouper, input_link.reaction, group); state != NONE;
       state = next_served(grouper, input_link.reaction, state + 1)) {
    const ChartOutcomes *outcomes =
        step_by_input_link(grouper->lister->stepper, state, input_link, true);
    for (size_t at = 0; at < outcomes->count; at++)
      list_outcome(grouper, input_link, state, &outcomes->items[at], true);
  }
}

static void list_input_link(Grouper *grouper, uint32_t number) {
  const CompiledChart *compiled = grouper->compiled;
  InputLink input_link = compiled->input_links.items[number];
  const Reaction *reaction = &compiled->reactions.items[input_link.reaction];
  const ReactionFacts *facts = &grouper->reaction_facts[input_link.reaction];
  // Branches give the input other names, under which the inner line would not win.
  if (facts->uneven || (facts->overridden && grouper->lister->branched[reaction->stimulus])) {
    lister_note_copied_doubt(grouper->lister, input_link);
    list_for_members(grouper, input_link);
    return;
  }
  uint32_t state = next_served(grouper, input_link.reaction, reaction->place);
  if (state == NONE)
    return;
  const ChartOutcomes *outcomes =
      step_by_input_link(grouper->lister->stepper, state, input_link, false);
  bool is_else =
      !facts->branched && facts->fallbacks == 1 &&
      link_is_fallback(compiled, reaction, reaction_link(compiled, reaction, input_link.position));
  for (size_t at = 0; at < outcomes->count; at++)
    is_else &= !outcomes->items[at].guarded_later;
  for (size_t at = 0; at < outcomes->count; at++) {
    ChartOutcome outcome = outcomes->items[at];
    if (is_else && outcome.guard.length)
      outcome.guard = text_of("else");
    list_outcome(grouper, input_link, reaction->place, &outcome, at > 0);
  }
}

void list_grouped(Lister *lister) {
  CompiledChart *compiled = lister->compiled;
  Arena *arena = compiled->arena;
  Grouper grouper = {.lister = lister,
                     .compiled = compiled,
                     .numbers = indices_unset(arena, compiled->places.count),
                     .firsts = indices_unset(arena, compiled->places.count),
                     .reaction_facts = ARENA_NEW(arena, ReactionFacts, compiled->reactions.count)};
  list_places(&grouper);
  for (size_t at = 0; at < lister->starts.count; at++)
    lister_add_start(lister, &lister->starts.items[at],
                     target_of(&grouper, &lister->starts.items[at]));

  ARRAY_RESERVE(compiled->importer->arena, &lister->listing->lines, compiled->input_links.count);
  for (uint32_t at = 0; at < compiled->input_links.count && !importer_stopped(compiled->importer);
       at++)
    survey_input_link(&grouper, at);
  for (uint32_t at = 0; at < compiled->input_links.count && !importer_stopped(compiled->importer);
       at++)
    list_input_link(&grouper, at);
  lister_add_idle_inputs(lister);
  lister->listing->observes_state = lister_observes_state(lister);
}
