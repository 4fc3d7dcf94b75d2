#include "engine/space/space.h"

#include <assert.h>

#include "engine/diagrams/unroll.h"
#include "engine/twins/merging.h"

enum {
  ROOM = 250000,
  // Diagrams say little of twins, and merging says much.
  ROOM_WITH_FOLDING = 20000,
  MANY_TWINS = 3,
  MOST_TRANSITIONS_TO_SAMPLE_TWINS = 600,
  FEWEST_TO_PROPAGATE = 256, // New branches.
};

static bool is_mostly_twins(const Machine *machine, const Twins *twins) {
  return 2 * twins->most > machine->state_count;
}

static bool can_fold(const Machine *machine, const Twins *twins) {
  return twins && !twins->any_tied && machine->setting_count == 1 &&
         machine->choices.first_doubt == machine->choices.count &&
         (twins->most >= MANY_TWINS || is_mostly_twins(machine, twins));
}

Space space_whole(Arena *arena, const Machine *machine, Budget *budget) {
  Space space = {.picks = picks_all(arena, machine),
                 .variable_of = indices_unset(arena, machine->choices.count),
                 .room = ROOM,
                 .twins = twins_find(arena, machine, budget)};
  if (!can_fold(machine, space.twins))
    return space;
  space.folding = folding_start(arena, machine, space.twins);
  bool is_blank = is_mostly_twins(machine, space.twins) &&
                  machine->transition_count > MOST_TRANSITIONS_TO_SAMPLE_TWINS;
  space.room = is_blank ? 0 : ROOM_WITH_FOLDING;
  return space;
}

bool space_is_for_merging(const Space *space) {
  return space->folding && (space->deferred || is_mostly_twins(space->picks.machine, space->twins));
}

uint32_t space_live_pick(const Space *space, uint32_t choice, uint32_t rank) {
  const uint32_t *first = space->picks.machine->choices.first_pick + choice;
  uint32_t pick = first[0];
  // Stopping at the pick would be mispredicted, for each choice of each guess.
  for (uint32_t at = first[0], live = 0; at < first[1]; at++) {
    live += space->picks.live[at];
    pick += live <= rank;
  }
  return pick;
}

// Reduces stale diagrams until none is left.
static Existence propagate(Arena *arena, Space *space, DiagramBuilder *builder) {
  Diagrams *before = &builder->waiting;
  for (bool changed = true; changed;) {
    changed = false;
    before->count = 0;
    for (size_t at = 0; at < space->diagrams.count; at++)
      ARRAY_PUSH(builder->arena, before, space->diagrams.items[at]);
    space->diagrams.count = 0;
    for (size_t at = 0; at < before->count; at++) {
      const Diagram *diagram = &before->items[at];
      bool stale = diagram_is_stale(diagram, &space->picks);
      if (!budget_spend(builder->budget,
                        diagram->node_count + (stale ? 20 * diagram_size(diagram) : 0)))
        return EXISTENCE_UNDECIDED;
      changed |= stale;
      if (!stale)
        ARRAY_PUSH(arena, &space->diagrams, *diagram);
      else if (!diagram_reduce(builder, diagram, arena, &space->diagrams))
        return EXISTENCE_NONE;
    }
  }
  return EXISTENCE_SOME;
}

static uint64_t size_from(const Diagrams *diagrams, size_t first) {
  uint64_t size = 0;
  for (size_t at = first; at < diagrams->count; at++)
    size += diagram_size(&diagrams->items[at]);
  return size;
}

void narrowing_start(Narrowing *narrowing, Arena *arena, const Space *base, Budget *budget) {
  const Machine *machine = base->picks.machine;
  bool holds = budget_spend(budget, (machine->choices.count + machine->choices.pick_count) / 16);
  uint64_t size = size_from(&base->diagrams, 0);
  *narrowing = (Narrowing){
      .arena = arena,
      .space = {.picks = picks_copy(arena, &base->picks),
                .deferred = base->deferred,
                .room = base->room,
                .twins = base->twins},
      .folding = base->folding ? folding_copy(arena, base->folding) : NULL,
      .builder = {.arena = &narrowing->scratch, .picks = &narrowing->space.picks, .budget = budget},
      .existence = holds ? EXISTENCE_SOME : EXISTENCE_UNDECIDED,
      .deferred_before = base->deferred,
      .settled_steps = base->folding ? base->folding->steps.count : 0,
      .size = size,
      .reduced_size = size};
  narrowing->space.folding = narrowing->folding;
  ARRAY_RESERVE(arena, &narrowing->space.diagrams, base->diagrams.count);
  for (size_t at = 0; at < base->diagrams.count; at++)
    ARRAY_PUSH(arena, &narrowing->space.diagrams, base->diagrams.items[at]);
}

void narrowing_close(Narrowing *narrowing) {
  arena_release(&narrowing->scratch);
}

// For whatever names a state or a transition.
static void forget_twins(Narrowing *narrowing) {
  narrowing->space.twins = NULL;
  narrowing->space.folding = narrowing->folding = NULL;
}

static void add_diagram(Narrowing *narrowing, bool unrolled, const Diagram *diagram) {
  Diagrams *diagrams = &narrowing->space.diagrams;
  size_t before = diagrams->count;
  if (!unrolled)
    narrowing->existence = EXISTENCE_UNDECIDED;
  else if (!diagram_reduce(&narrowing->builder, diagram, narrowing->arena, diagrams))
    narrowing->existence = EXISTENCE_NONE;
  narrowing->size += size_from(diagrams, before);
}

// Propagating as the diagrams grow lets later answers dissolve as they come.
static void unroll(Narrowing *narrowing, const Answer *answer) {
  Diagram diagram = {0};
  for (const Answer *part = answer; part && narrowing->existence == EXISTENCE_SOME;
       part = part->also)
    add_diagram(narrowing, unroll_answer(&narrowing->builder, part, &diagram), &diagram);
  uint64_t due = narrowing->reduced_size + narrowing->reduced_size / 2 + FEWEST_TO_PROPAGATE;
  if (narrowing->existence == EXISTENCE_SOME && narrowing->size > due) {
    narrowing->existence = propagate(narrowing->arena, &narrowing->space, &narrowing->builder);
    narrowing->reduced_size = narrowing->size = size_from(&narrowing->space.diagrams, 0);
  }
}

static bool asks_only_doubts(const ChoiceTable *choices, Selector selector) {
  for (uint32_t at = selector.first; at < selector.end; at++)
    if (choices->forks[at].choice < choices->first_doubt)
      return false;
  return true;
}

// Settling as the tree grows pins states in the order in which answers showed them to be apart.
// Pinned afresh, a newcomer could take the place of several that questions have worked for.
static void check_folding(Narrowing *narrowing) {
  enum { GROWTH_PARTS = 16 };
  Folding *folding = narrowing->folding;
  Budget *budget = narrowing->builder.budget;
  if (folding->steps.count > narrowing->settled_steps + narrowing->settled_steps / GROWTH_PARTS) {
    merging_settle(folding, budget);
    narrowing->settled_steps = folding->steps.count;
  }
  if (folding->refuted)
    narrowing->existence = EXISTENCE_NONE;
  else if (!folding_pay(folding, budget))
    narrowing->existence = EXISTENCE_UNDECIDED;
}

static void fold(Narrowing *narrowing, const Answer *answer) {
  const ChoiceTable *choices = &narrowing->space.picks.machine->choices;
  for (const Answer *part = answer; part; part = part->also) {
    if (part->kind == ANSWER_ASSUME && !asks_only_doubts(choices, part->assumed.selector))
      forget_twins(narrowing);
    if (narrowing->folding)
      folding_add(narrowing->folding, part, 1);
  }
  if (narrowing->folding)
    check_folding(narrowing);
}

void narrowing_take(Narrowing *narrowing, const Answer *answers, size_t count) {
  assert(count >= narrowing->taken);
  for (; narrowing->taken < count && narrowing->existence == EXISTENCE_SOME; narrowing->taken++) {
    fold(narrowing, &answers[narrowing->taken]);
    if (narrowing->unrolled == narrowing->taken && narrowing->size < narrowing->space.room)
      unroll(narrowing, &answers[narrowing->unrolled++]);
  }
  if (narrowing->unrolled < narrowing->taken) {
    Deferred run = {answers + narrowing->unrolled, narrowing->taken - narrowing->unrolled,
                    narrowing->deferred_before};
    narrowing->space.deferred = ARENA_COPY(narrowing->arena, &run, 1);
  }
}

static Existence finish(Narrowing *narrowing, Space *narrowed) {
  Existence existence = narrowing->existence;
  Space *space = &narrowing->space;
  if (existence == EXISTENCE_SOME && space_is_for_merging(space) &&
      !merging_settle(narrowing->folding, narrowing->builder.budget))
    existence = EXISTENCE_NONE;
  if (existence == EXISTENCE_SOME)
    existence = propagate(narrowing->arena, space, &narrowing->builder);
  if (existence == EXISTENCE_SOME)
    space->variable_of = components_split(narrowing->arena, &space->diagrams,
                                          space->picks.machine->choices.count, &space->components);
  *narrowed = *space;
  narrowing_close(narrowing);
  return existence;
}

Existence space_narrow(Arena *arena, const Space *base, const Answer *answers, size_t answer_count,
                       Budget *budget, Space *narrowed) {
  Narrowing narrowing;
  narrowing_start(&narrowing, arena, base, budget);
  narrowing_take(&narrowing, answers, answer_count);
  return finish(&narrowing, narrowed);
}

// Starts a narrowing that only diagrams can express.
static void start_unfolded(Narrowing *narrowing, Arena *arena, Space base, Budget *budget) {
  base.folding = NULL;
  narrowing_start(narrowing, arena, &base, budget);
}

Existence space_unroll(Arena *arena, const Space *base, const Deferred *answers, Budget *budget,
                       Space *narrowed) {
  Narrowing narrowing;
  start_unfolded(&narrowing, arena, *base, budget);
  narrowing.space.deferred = NULL;
  for (const Deferred *run = answers; run; run = run->before)
    for (size_t at = 0; at < run->count; at++)
      unroll(&narrowing, &run->items[at]);
  return finish(&narrowing, narrowed);
}

Existence space_narrow_to_ending(Arena *arena, const Space *base, Test test, uint32_t transition,
                                 Budget *budget, Space *narrowed) {
  Narrowing narrowing;
  start_unfolded(&narrowing, arena, *base, budget);
  forget_twins(&narrowing);
  Diagram diagram = {0};
  add_diagram(&narrowing, unroll_ending(&narrowing.builder, test, transition, &diagram), &diagram);
  return finish(&narrowing, narrowed);
}

Existence space_narrow_to_uses(Arena *arena, const Space *base, const Use *uses, size_t count,
                               bool wanted, Budget *budget, Space *narrowed) {
  Narrowing narrowing;
  start_unfolded(&narrowing, arena, *base, budget);
  forget_twins(&narrowing);
  Diagram diagram = {0};
  add_diagram(&narrowing, unroll_uses(&narrowing.builder, uses, count, wanted, &diagram), &diagram);
  return finish(&narrowing, narrowed);
}
