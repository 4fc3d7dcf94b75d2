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
} Survey;

typedef struct {
  Lister *lister;
  Wiring *wiring;
  uint32_t *numbers; // Of each place in the listing.
  uint32_t *firsts;  // The first member of each group.
  Survey *surveys;
  Outcomes expected; // Of an offer, from the first state that it serves.
} Grouper;

static uint32_t first_member(const Wiring *wiring, uint32_t group) {
  const Menu *menu = menu_of(wiring, group, ON_ENTERING);
  const Indices *targets = menu ? &menu_link(wiring, menu, 0)->targets : NULL;
  uint32_t first = targets && targets->count ? targets->items[0] : NONE;
  while (first != NONE && place_at(wiring, first)->parent != group)
    first = place_at(wiring, first)->parent;
  const Indices *members = &place_at(wiring, group)->members;
  for (size_t at = 0; first == NONE || place_at(wiring, first)->passing; at++)
    first = members->items[at];
  return first;
}

static NameUse use_of(const Grouper *grouper, uint32_t place, Span span) {
  return (NameUse){grouper->numbers[place], span};
}

static void list_group(Grouper *grouper, uint32_t number) {
  const Wiring *wiring = grouper->wiring;
  const Place *place = place_at(wiring, number);
  uint32_t first = grouper->firsts[number] = first_member(wiring, number);
  ListedGroup group = {.name = use_of(grouper, number, place->name.span)};
  ARRAY_PUSH(wiring->arena, &group.members,
             use_of(grouper, first, place_at(wiring, first)->name.span));
  for (size_t at = 0; at < place->members.count; at++) {
    uint32_t member = place->members.items[at];
    if (member != first && !place_at(wiring, member)->passing)
      ARRAY_PUSH(wiring->arena, &group.members,
                 use_of(grouper, member, place_at(wiring, member)->name.span));
  }
  ARRAY_PUSH(wiring->importer->arena, &grouper->lister->listing->groups, group);
}

static void list_places(Grouper *grouper) {
  const Wiring *wiring = grouper->wiring;
  grouper->numbers[TOP] = EVERY_STATE;
  for (uint32_t at = TOP + 1; at < wiring->places.count; at++)
    if (!place_at(wiring, at)->passing)
      grouper->numbers[at] =
          listing_name(grouper->lister->listing, NAME_STATE, place_at(wiring, at)->name).number;
  for (uint32_t at = TOP + 1; at < wiring->places.count; at++)
    if (!place_at(wiring, at)->passing && place_at(wiring, at)->members.count)
      list_group(grouper, at);
}

// The drawn target if that means the same.
static NameUse target_of(const Grouper *grouper, const Outcome *outcome) {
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
  const Wiring *wiring = grouper->wiring;
  const Menu *menu = &wiring->menus.items[number];
  for (uint32_t at = from; at < place_at(wiring, menu->place)->end;) {
    const Menu *inner = at == menu->place ? NULL : menu_of(wiring, at, menu->stimulus);
    grouper->surveys[number].overridden |= inner != NULL;
    stepper_charge(grouper->lister->stepper, 1);
    if (wiring->importer->full)
      break;
    if (inner && inner->total)
      at = place_at(wiring, at)->end;
    else if (at != TOP && place_is_state(place_at(wiring, at)))
      return at;
    else
      at++;
  }
  return NONE;
}

static bool are_alike(const Outcome *left, const Outcome *right) {
  return text_equal(left->branches, right->branches) && text_equal(left->guard, right->guard) &&
         text_equal(left->assignments, right->assignments) &&
         text_equal(left->output.text, right->output.text) &&
         left->output.unknown == right->output.unknown && left->any_target == right->any_target &&
         !left->last == !right->last &&
         (!left->last || indices_compare(&left->end, &right->end) == 0);
}

static bool are_all_alike(const Outcomes *left, const Outcomes *right) {
  for (size_t at = 0; at < left->count && at < right->count; at++)
    if (!are_alike(&left->items[at], &right->items[at]))
      return false;
  return left->count == right->count;
}

static void survey_offer(Grouper *grouper, uint32_t number) {
  Wiring *wiring = grouper->wiring;
  Offer offer = wiring->offers.items[number];
  const Menu *menu = &wiring->menus.items[offer.menu];
  Survey *survey = &grouper->surveys[offer.menu];
  survey->fallbacks += link_is_fallback(wiring, menu, menu_link(wiring, menu, offer.position));
  grouper->expected.count = 0;
  uint32_t first = next_served(grouper, offer.menu, menu->place);
  for (uint32_t state = first; state != NONE; state = next_served(grouper, offer.menu, state + 1)) {
    const Outcomes *outcomes = step_by_offer(grouper->lister->stepper, state, offer, false);
    for (size_t at = 0; state == first && state != menu->place && at < outcomes->count; at++)
      ARRAY_PUSH(wiring->arena, &grouper->expected,
                 outcome_kept(wiring->arena, &outcomes->items[at]));
    for (size_t at = 0; at < outcomes->count; at++)
      survey->branched |= outcomes->items[at].branches.length > 0;
    survey->uneven |= state != first && !are_all_alike(outcomes, &grouper->expected);
  }
  grouper->lister->branched[menu->stimulus] |= survey->branched;

  const Link *link = menu_link(wiring, menu, offer.position);
  if (first == NONE && !place_at(wiring, menu->place)->passing && !wiring->dialect.event_prefixes)
    importer_warn(wiring->importer, link->drawn->span,
                  "This transition is never taken: each state that it could leave has its own "
                  "for the input.");
}

static void list_outcome(Grouper *grouper, Offer offer, uint32_t source, const Outcome *outcome,
                         bool derived) {
  const Wiring *wiring = grouper->wiring;
  const ChartArrow *arrow = outcome->first->drawn;
  ListedLine ends = {.span = arrow->span,
                     .source = use_of(grouper, source, span_or(arrow->source_span, arrow->span)),
                     .target = target_of(grouper, outcome),
                     .derived = derived};
  if (!outcome->last && !outcome->any_target &&
      (source == TOP || place_at(wiring, source)->members.count))
    ends.target.number = SAME_STATE;
  const Stimulus *stimulus = &wiring->stimuli.items[wiring->menus.items[offer.menu].stimulus];
  FoundName input = stimulus->name;
  input.span = offer.event;
  ends.derived |= !text_equal(stimulus->prose, outcome->first->prose);
  lister_add(grouper->lister, outcome, ends, input);
}

static void list_for_members(Grouper *grouper, Offer offer) {
  uint32_t group = grouper->wiring->menus.items[offer.menu].place;
  for (uint32_t state = next_served(grouper, offer.menu, group); state != NONE;
       state = next_served(grouper, offer.menu, state + 1)) {
    const Outcomes *outcomes = step_by_offer(grouper->lister->stepper, state, offer, true);
    for (size_t at = 0; at < outcomes->count; at++)
      list_outcome(grouper, offer, state, &outcomes->items[at], true);
  }
}

static void list_offer(Grouper *grouper, uint32_t number) {
  const Wiring *wiring = grouper->wiring;
  Offer offer = wiring->offers.items[number];
  const Menu *menu = &wiring->menus.items[offer.menu];
  const Survey *survey = &grouper->surveys[offer.menu];
  // Branches give the input other names, under which the inner line would not win.
  if (survey->uneven || (survey->overridden && grouper->lister->branched[menu->stimulus])) {
    lister_note_copied_doubt(grouper->lister, offer);
    list_for_members(grouper, offer);
    return;
  }
  uint32_t state = next_served(grouper, offer.menu, menu->place);
  if (state == NONE)
    return;
  const Outcomes *outcomes = step_by_offer(grouper->lister->stepper, state, offer, false);
  bool is_else = !survey->branched && survey->fallbacks == 1 &&
                 link_is_fallback(wiring, menu, menu_link(wiring, menu, offer.position));
  for (size_t at = 0; at < outcomes->count; at++)
    is_else &= !outcomes->items[at].guarded_later;
  for (size_t at = 0; at < outcomes->count; at++) {
    Outcome outcome = outcomes->items[at];
    if (is_else && outcome.guard.length)
      outcome.guard = text_of("else");
    list_outcome(grouper, offer, menu->place, &outcome, at > 0);
  }
}

void list_grouped(Lister *lister) {
  Wiring *wiring = lister->wiring;
  Arena *arena = wiring->arena;
  Grouper grouper = {.lister = lister,
                     .wiring = wiring,
                     .numbers = indices_unset(arena, wiring->places.count),
                     .firsts = indices_unset(arena, wiring->places.count),
                     .surveys = ARENA_NEW(arena, Survey, wiring->menus.count)};
  list_places(&grouper);
  for (size_t at = 0; at < lister->starts.count; at++)
    lister_add_start(lister, &lister->starts.items[at],
                     target_of(&grouper, &lister->starts.items[at]));

  ARRAY_RESERVE(wiring->importer->arena, &lister->listing->lines, wiring->offers.count);
  for (uint32_t at = 0; at < wiring->offers.count && !importer_stopped(wiring->importer); at++)
    survey_offer(&grouper, at);
  for (uint32_t at = 0; at < wiring->offers.count && !importer_stopped(wiring->importer); at++)
    list_offer(&grouper, at);
  lister_add_idle_inputs(lister);
  lister->listing->observes_state = lister_observes_state(lister);
}
