#include "engine/twins/merging.h"

#include <assert.h>

#include "base/key_map.h"
#include "engine/diagrams/ties.h"

enum {
  // The first run does not look ahead, which is quick and mostly enough.
  HASTY_DEAD_ENDS = 40,
  FIRST_DEAD_ENDS = 40,
  STRESS = 1 << 12,
  WEIGHT_IN_QUESTION = 1 << 16, // Of an answer that a search is about, which is decided first.
  MOST_CLASHES = 256,
};

static bool is_offered(Folding *folding, uint32_t transition) {
  Transition move = folding->machine->transitions[transition];
  uint32_t output = folding->slots[move.pair].output;
  folding->work++;
  return (output == ANY_OUTPUT || output == move.output) && folding_namings(folding, transition);
}

static bool enters_old_state(const Folding *folding, uint32_t transition) {
  return folding_is_entered(folding, folding->machine->transitions[transition].target);
}

static KnownFit fit_of(const Folding *folding, uint32_t transition) {
  return (KnownFit){transition, enters_old_state(folding, transition) ? folding->epoch : 0};
}

// Remembers where a transition that once fitted has ceased to.
static void note_clash(Folding *folding, Indices *clashes) {
  if (!clashes || clashes->count >= MOST_CLASHES)
    return;
  ARRAY_PUSH(folding->arena, clashes, folding->clash.place);
  ARRAY_PUSH(folding->arena, clashes, folding->clash.step);
}

// Finds up to two transitions that fit, as the first of the slot's. Returns how many.
static uint32_t refit(Folding *folding, uint32_t pair, Indices *clashes) {
  KnownFit *fits = folding->slots[pair].fits;
  const uint32_t before[] = {fits[0].transition, fits[1].transition};
  uint32_t count = 0;
  for (size_t at = 0; at < LENGTH_OF(before); at++) {
    if (before[at] == NONE || !is_offered(folding, before[at]))
      continue;
    if (folding_fits(folding, before[at]))
      fits[count++] = fit_of(folding, before[at]);
    else
      note_clash(folding, clashes);
  }
  TransitionRange range = count < 2 ? folding_range(folding, pair) : (TransitionRange){0, 0};
  // From the end, since a twin that is yet to be entered nearly always fits.
  for (uint32_t at = range.end; at-- > range.first && count < 2;) {
    uint32_t transition = folding->twins->sorted[at];
    if (transition != before[0] && transition != before[1] && is_offered(folding, transition) &&
        folding_fits(folding, transition))
      fits[count++] = fit_of(folding, transition);
  }
  if (count == 1)
    fits[1] = (KnownFit){NONE, 0};
  return count;
}

static bool settle(Folding *folding, Budget *budget, Indices *clashes) {
  for (bool changed = true; changed;) {
    changed = false;
    for (uint32_t at = 0; at < folding->pending_count && folding_pay(folding, budget);) {
      uint32_t pair = folding->pending[at];
      uint32_t count = refit(folding, pair, clashes);
      if (count == 0)
        return false;
      if (count == 1 && !folding_take(folding, folding->slots[pair].fits[0].transition)) {
        note_clash(folding, clashes);
        return false;
      }
      changed |= count == 1;
      at += count > 1;
    }
  }
  return true;
}

bool merging_settle(Folding *folding, Budget *budget) {
  folding->refuted = folding->refuted || !settle(folding, budget, NULL);
  return !folding->refuted;
}

// What a folding's transitions say of something that is wanted. Otherwise it is a pair that must
// have a transition before they can say.
#define HOLDS NONE
#define FAILS (NONE - 1)

static uint32_t judge_reject(Folding *folding, const Answer *reject) {
  const Machine *machine = folding->machine;
  uint32_t pair = machine_start_pair(machine);
  folding->work += 2 * reject->test.length;
  for (size_t step = 0;; step++) {
    const FoldedPair *slot = &folding->slots[pair];
    uint32_t said = step ? reject->outputs[step - 1] : ANY_OUTPUT;
    if (said != ANY_OUTPUT && slot->output != ANY_OUTPUT && slot->output != said)
      return HOLDS;
    if (step == reject->test.length && (said == ANY_OUTPUT || said == slot->output))
      return FAILS;
    if (slot->taken == NONE)
      return pair;
    pair =
        machine_pair(machine, machine->transitions[slot->taken].target, reject->test.inputs[step]);
  }
}

static uint32_t judge_rejects(Folding *folding) {
  uint32_t judgement = HOLDS;
  for (size_t at = 0; at < folding->rejects.count && judgement != FAILS; at++) {
    uint32_t own = judge_reject(folding, &folding->rejects.items[at]);
    judgement = own == HOLDS ? judgement : own;
  }
  return judgement;
}

typedef struct {
  uint32_t transition, evidence;
} MergeOffer;

// One pair on the way down, with the transitions that are yet to be tried for it.
typedef struct {
  uint32_t pair;
  uint32_t hinted; // The transition that is tried before any others are listed, or NONE.
  enum { FRAME_NEW, FRAME_HINTED, FRAME_LISTED } stage;
  size_t first_offer, change_count;
} MergeFrame;

typedef struct Merger {
  Folding *folding;
  Budget *budget;
  const uint32_t *hints; // A pick for each choice, or NULL.
  // Judges a folding that has used up the answers.
  uint32_t (*judge)(struct Merger *merger);
  void (*restart)(struct Merger *merger); // May be NULL.
  void *context;
  bool looks_ahead;
  uint64_t dead_ends_left;
  ARRAY(MergeFrame) frames;
  ARRAY(MergeOffer) offers;
  Indices clashes; // Steps, since the latest start.
} Merger;

static uint32_t heaviest_pending(Folding *folding) {
  uint32_t best = NONE;
  uint32_t most = 0;
  for (uint32_t at = 0; at < folding->pending_count; at++) {
    uint32_t weight = folding->steps.items[folding->slots[folding->pending[at]].step].weight;
    if (best == NONE || weight > most) {
      best = folding->pending[at];
      most = weight;
    }
  }
  folding->work += folding->pending_count;
  return best;
}

// Names of twins may differ between the hints and this search, so a hint never enters a new one.
static uint32_t hint_for(const Merger *merger, uint32_t pair) {
  Folding *folding = merger->folding;
  if (merger->looks_ahead)
    return NONE;
  const KnownFit *fits = folding->slots[pair].fits;
  const uint32_t hints[] = {merger->hints ? machine_taken(folding->machine, merger->hints, pair)
                                          : NONE,
                            fits[0].transition, fits[1].transition};
  for (size_t at = 0; at < LENGTH_OF(hints); at++)
    if (hints[at] != NONE && is_offered(folding, hints[at]) && enters_old_state(folding, hints[at]))
      return hints[at];
  return NONE;
}

// The last offer is tried first: the most evidence, and a new twin only when all else fails.
static void list_offers(Merger *merger, const MergeFrame *frame) {
  Folding *folding = merger->folding;
  TransitionRange range = folding_range(folding, frame->pair);
  folding->work += range.end - range.first;
  for (uint32_t at = range.end; at-- > range.first;) {
    MergeOffer offer = {folding->twins->sorted[at], NONE};
    if (offer.transition != frame->hinted && folding_namings(folding, offer.transition))
      offer.evidence = folding_evidence(folding, offer.transition);
    if (offer.evidence == NONE)
      continue;
    offer.evidence = enters_old_state(folding, offer.transition) ? offer.evidence + 1 : 0;
    ARRAY_PUSH(folding->arena, &merger->offers, offer);
    MergeOffer *offers = merger->offers.items;
    size_t place = merger->offers.count - 1;
    for (; place > frame->first_offer && offers[place - 1].evidence > offer.evidence; place--)
      offers[place] = offers[place - 1];
    offers[place] = offer;
  }
}

static uint32_t next_transition(Merger *merger, MergeFrame *frame) {
  if (frame->stage == FRAME_NEW && frame->hinted != NONE) {
    frame->stage = FRAME_HINTED;
    return frame->hinted;
  }
  if (frame->stage != FRAME_LISTED)
    list_offers(merger, frame);
  frame->stage = FRAME_LISTED;
  return merger->offers.count > frame->first_offer
             ? merger->offers.items[--merger->offers.count].transition
             : NONE;
}

static bool try_transition(Merger *merger, uint32_t transition) {
  Folding *folding = merger->folding;
  if (!folding_take(folding, transition)) {
    note_clash(folding, &merger->clashes);
    return false;
  }
  return !merger->looks_ahead || settle(folding, merger->budget, &merger->clashes);
}

// Goes on to the next transition of the latest pair that has one left. EXISTENCE_SOME if there is
// one.
static Existence advance(Merger *merger) {
  Folding *folding = merger->folding;
  while (merger->frames.count) {
    MergeFrame *frame = &merger->frames.items[merger->frames.count - 1];
    folding_undo(folding, frame->change_count);
    uint32_t transition = next_transition(merger, frame);
    if (transition != NONE && try_transition(merger, transition))
      return EXISTENCE_SOME;
    merger->frames.count -= transition == NONE;
    if (!folding_pay(folding, merger->budget) || merger->dead_ends_left-- == 0)
      return EXISTENCE_UNDECIDED;
  }
  return EXISTENCE_NONE;
}

static uint32_t judge_node(Merger *merger) {
  uint32_t judgement = judge_rejects(merger->folding);
  if (judgement != FAILS && merger->folding->pending_count)
    return heaviest_pending(merger->folding);
  return judgement == HOLDS && merger->judge ? merger->judge(merger) : judgement;
}

// On EXISTENCE_SOME the folding is left as it was found.
static Existence descend(Merger *merger) {
  Folding *folding = merger->folding;
  merger->frames.count = merger->offers.count = merger->clashes.count = 0;
  Existence existence = EXISTENCE_SOME;
  while (existence == EXISTENCE_SOME) {
    uint32_t pair = judge_node(merger);
    if (pair == HOLDS)
      return EXISTENCE_SOME;
    if (!folding_pay(folding, merger->budget))
      return EXISTENCE_UNDECIDED;
    if (pair != FAILS)
      ARRAY_PUSH(folding->arena, &merger->frames,
                 (MergeFrame){pair, hint_for(merger, pair), FRAME_NEW, merger->offers.count,
                              folding->changes.count});
    existence = advance(merger);
  }
  return existence;
}

// Each new start is more patient, and first decides the steps on the way to the latest clashes.
// Otherwise it would go back through many decisions that have no part in them.
static Existence descend_with_restarts(Merger *merger) {
  Folding *folding = merger->folding;
  merger->dead_ends_left = HASTY_DEAD_ENDS;
  for (uint64_t patience = FIRST_DEAD_ENDS;; patience *= 2) {
    folding->logs = true;
    Existence existence = descend(merger);
    if (existence != EXISTENCE_UNDECIDED || !budget_holds(merger->budget))
      return existence;
    folding_undo(folding, 0);
    folding->logs = false;
    for (size_t at = 0; at < merger->clashes.count; at++)
      folding_stress(folding, merger->clashes.items[at], STRESS);
    if (merger->restart)
      merger->restart(merger);
    merger->looks_ahead = true;
    if (!merging_settle(folding, merger->budget))
      return EXISTENCE_NONE;
    merger->dead_ends_left = patience;
  }
}

static void choose(const Machine *machine, uint32_t transition, uint32_t *chosen) {
  uint32_t pair = machine->transitions[transition].pair;
  if (machine_degree(machine, pair) > 1)
    chosen[own_choice(machine, pair)] = own_pick(machine, transition);
}

static void read_picks(const Folding *folding, uint32_t *chosen) {
  const Machine *machine = folding->machine;
  assert(folding->pending_count == 0);
  for (uint32_t pair = 0; pair < machine->pair_count; pair++) {
    const FoldedPair *slot = &folding->slots[pair];
    if (slot->taken != NONE)
      choose(machine, slot->taken, chosen);
    else if (slot->output != ANY_OUTPUT &&
             slot->output != machine->transitions[machine_taken(machine, chosen, pair)].output)
      choose(machine, folding->twins->sorted[folding_range(folding, pair).first], chosen);
  }
}

static Existence find(const Folding *folding, const Answer *also, Merger merger, uint32_t *chosen) {
  Arena scratch = {0};
  merger.folding = folding_copy(&scratch, folding);
  if (also)
    folding_add(merger.folding, also, WEIGHT_IN_QUESTION);
  Existence existence = merger.folding->refuted ? EXISTENCE_NONE : descend_with_restarts(&merger);
  if (existence == EXISTENCE_SOME)
    read_picks(merger.folding, chosen);
  arena_release(&scratch);
  return existence;
}

Existence merging_find(const Folding *folding, const Answer *also, const uint32_t *hints,
                       Budget *budget, uint32_t *chosen) {
  return find(folding, also, (Merger){.budget = budget, .hints = hints}, chosen);
}

// A walk of the fixed candidate beside a folding's transitions.
typedef struct {
  Candidate fixed;
  Arena scratch;
  KeyMap seen;
  ARRAY(Meeting) couples; // A state of the fixed candidate, and one of the folding.
  uint32_t undecided;     // The first pair on the way whose target is open, or FAILS.
} RivalSearch;

// Whether the pair gives another output than `own`, which it is made to if it can.
static bool can_differ(Folding *folding, uint32_t pair, uint32_t own) {
  TransitionRange range = folding_range(folding, pair);
  const uint32_t ends[] = {range.first, range.end - 1};
  for (size_t at = 0; at < LENGTH_OF(ends); at++) {
    uint32_t output = folding->machine->transitions[folding->twins->sorted[ends[at]]].output;
    if (output != own) {
      folding_set(folding, &folding->slots[pair].output, output);
      return true;
    }
  }
  return false;
}

static void go_on(RivalSearch *rival_search, Folding *folding, uint32_t pair,
                  uint32_t fixed_target) {
  uint32_t taken = folding->slots[pair].taken;
  if (taken == NONE) {
    rival_search->undecided = rival_search->undecided == FAILS ? pair : rival_search->undecided;
    return;
  }
  Meeting couple = {fixed_target, folding->machine->transitions[taken].target};
  uint32_t fresh = (uint32_t)rival_search->couples.count;
  if (key_map_add(&rival_search->seen, key_of(couple.place, couple.step), fresh) == fresh)
    ARRAY_PUSH(&rival_search->scratch, &rival_search->couples, couple);
}

static uint32_t judge_rival(Merger *merger) {
  enum { WORK_PER_PAIR = 20 };
  Folding *folding = merger->folding;
  const Machine *machine = folding->machine;
  RivalSearch rival_search = {.fixed = *(const Candidate *)merger->context, .undecided = FAILS};
  rival_search.seen.arena = &rival_search.scratch;
  go_on(&rival_search, folding, machine_start_pair(machine),
        candidate_initial(rival_search.fixed, 0));
  bool differs = false;
  for (size_t at = 0; at < rival_search.couples.count && !differs; at++) {
    Meeting couple = rival_search.couples.items[at];
    for (uint32_t input = 0; input < machine->input_count && !differs; input++) {
      Transition own = candidate_step(rival_search.fixed, couple.place, input);
      uint32_t pair = machine_pair(machine, couple.step, input);
      differs = folding->slots[pair].output != own.output && can_differ(folding, pair, own.output);
      go_on(&rival_search, folding, pair, own.target);
    }
    folding->work += (uint64_t)WORK_PER_PAIR * machine->input_count;
  }
  arena_release(&rival_search.scratch);
  return differs ? HOLDS : rival_search.undecided;
}

Existence merging_find_rival(const Folding *folding, Candidate fixed, Budget *budget,
                             uint32_t *chosen) {
  Merger merger = {
      .budget = budget, .hints = fixed.chosen, .judge = judge_rival, .context = &fixed};
  return find(folding, NULL, merger, chosen);
}

static uint32_t tell_listener(Merger *merger) {
  const FoldingVisitor *visitor = merger->context;
  visitor->visit(visitor->context, merger->folding);
  // A search that is finding what it looks for has no reason to start again.
  merger->dead_ends_left += 2 * merger->frames.count;
  return FAILS;
}

static void restart_listener(Merger *merger) {
  const FoldingVisitor *visitor = merger->context;
  visitor->forget(visitor->context);
}

bool merging_list(const Folding *folding, Budget *budget, FoldingVisitor visitor) {
  Merger merger = {
      .budget = budget, .judge = tell_listener, .restart = restart_listener, .context = &visitor};
  return find(folding, NULL, merger, NULL) == EXISTENCE_NONE;
}
