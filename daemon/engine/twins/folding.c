#include "engine/twins/folding.h"

#include <assert.h>

enum { WORK_PER_STEP = 4, WORK_PER_NEW_STEP = 20, SPARE_STEPS = 64 };

static uint32_t sure_output(const Folding *folding, uint32_t pair) {
  const Machine *machine = folding->machine;
  const uint32_t *sorted = folding->twins->sorted;
  uint32_t least = machine->transitions[sorted[machine->first[pair]]].output;
  uint32_t most = machine->transitions[sorted[machine->first[pair + 1] - 1]].output;
  return least == most ? least : ANY_OUTPUT;
}

Folding *folding_start(Arena *arena, const Machine *machine, const Twins *twins) {
  assert(!twins->any_tied && machine->setting_count == 1);
  Folding *folding = ARENA_NEW(arena, Folding, 1);
  *folding = (Folding){.arena = arena,
                       .machine = machine,
                       .twins = twins,
                       .slots = ARENA_NEW(arena, FoldedPair, machine->pair_count),
                       .entered = ARENA_NEW(arena, uint32_t, machine->state_count),
                       .pending = ARENA_NEW(arena, uint32_t, machine->pair_count),
                       .epoch = 1};
  for (uint32_t pair = 0; pair < machine->pair_count; pair++) {
    bool certain = machine_degree(machine, pair) == 1;
    folding->slots[pair] = (FoldedPair){sure_output(folding, pair),
                                        NONE,
                                        certain ? machine->first[pair] : NONE,
                                        {{NONE, 0}, {NONE, 0}}};
  }
  // A state without twins needs no naming, so it counts as entered.
  for (uint32_t state = 0; state < machine->state_count; state++)
    folding->entered[state] = twins->states[state].count == 1;
  return folding;
}

Folding *folding_copy(Arena *arena, const Folding *original) {
  const Machine *machine = original->machine;
  size_t count = original->steps.count;
  Folding *copy = ARENA_NEW(arena, Folding, 1);
  *copy = (Folding){.arena = arena,
                    .machine = machine,
                    .twins = original->twins,
                    .slots = ARENA_COPY(arena, original->slots, machine->pair_count),
                    .entered = ARENA_COPY(arena, original->entered, machine->state_count),
                    .pending = ARENA_COPY(arena, original->pending, machine->pair_count),
                    .pending_count = original->pending_count,
                    .rejects = original->rejects,
                    .refuted = original->refuted,
                    .epoch = original->epoch,
                    .work = count + machine->pair_count};
  copy->steps.items = array_grow(arena, original->steps.items, count, &copy->steps.capacity,
                                 count + SPARE_STEPS, sizeof(TreeStep));
  copy->steps.count = count;
  copy->rejects.capacity = copy->rejects.count; // Spare room belongs to the original.
  return copy;
}

bool folding_pay(Folding *folding, Budget *budget) {
  uint64_t work = folding->work;
  folding->work = 0;
  return budget_spend(budget, work);
}

static inline uint32_t child_for(const Folding *folding, uint32_t step, uint32_t input) {
  const TreeStep *steps = folding->steps.items;
  uint32_t child = steps[step].child;
  while (child != NONE && steps[child].input != input)
    child = steps[child].sibling;
  return child;
}

static inline uint32_t place_after(const Folding *folding, const FoldedPair *slot) {
  return slot->taken == NONE ? slot->step
                             : PLACE_STATE | folding->machine->transitions[slot->taken].target;
}

static inline uint32_t pair_at(const Folding *folding, uint32_t place, uint32_t input) {
  return machine_pair(folding->machine, place & ~PLACE_STATE, input);
}

uint32_t folding_follow(const Folding *folding, uint32_t place, uint32_t input, uint32_t *output) {
  if (place & PLACE_STATE) {
    const FoldedPair *slot = &folding->slots[pair_at(folding, place, input)];
    *output = slot->output;
    return place_after(folding, slot);
  }
  uint32_t child = child_for(folding, place, input);
  *output = child == NONE ? ANY_OUTPUT : folding->steps.items[child].output;
  return child;
}

uint32_t folding_root(const Folding *folding) {
  return place_after(folding, &folding->slots[machine_start_pair(folding->machine)]);
}

// The first place in the range whose transition has no lower output.
static uint32_t first_with(const Folding *folding, TransitionRange range, uint32_t output) {
  while (range.first < range.end) {
    uint32_t middle = range.first + (range.end - range.first) / 2;
    if (folding->machine->transitions[folding->twins->sorted[middle]].output < output)
      range.first = middle + 1;
    else
      range.end = middle;
  }
  return range.first;
}

TransitionRange folding_range(const Folding *folding, uint32_t pair) {
  TransitionRange all = {folding->machine->first[pair], folding->machine->first[pair + 1]};
  uint32_t output = folding->slots[pair].output;
  if (output == ANY_OUTPUT)
    return all;
  all.first = first_with(folding, all, output);
  return (TransitionRange){all.first, first_with(folding, all, output + 1)};
}

bool folding_is_entered(const Folding *folding, uint32_t state) {
  Twin twin = folding->twins->states[state];
  return twin.rank < folding->entered[twin.eldest];
}

uint32_t folding_namings(const Folding *folding, uint32_t transition) {
  Twin twin = folding->twins->states[folding->machine->transitions[transition].target];
  uint32_t entered = folding->entered[twin.eldest];
  if (twin.rank == entered)
    return twin.count - entered;
  return twin.rank < entered;
}

static inline bool outputs_differ(uint32_t left, uint32_t right) {
  return left != right && left != ANY_OUTPUT && right != ANY_OUTPUT;
}

static inline void meet(Folding *folding, uint32_t place, uint32_t step) {
  if (folding->steps.items[step].child != NONE)
    ARRAY_PUSH(folding->arena, &folding->meetings, (Meeting){place, step});
}

static bool clash(Folding *folding, uint32_t known, uint32_t step) {
  folding->clash = (Meeting){known, step};
  folding->meetings.count = 0;
  return false;
}

uint32_t folding_evidence(Folding *folding, uint32_t transition) {
  Transition move = folding->machine->transitions[transition];
  const TreeStep *steps = folding->steps.items;
  uint32_t evidence = 0;
  folding->work += WORK_PER_STEP;
  if (folding->slots[move.pair].step != NONE)
    meet(folding, PLACE_STATE | move.target, folding->slots[move.pair].step);
  while (folding->meetings.count) {
    Meeting meeting = folding->meetings.items[--folding->meetings.count];
    for (uint32_t at = steps[meeting.step].child; at != NONE; at = steps[at].sibling) {
      uint32_t output = ANY_OUTPUT;
      uint32_t next = folding_follow(folding, meeting.place, steps[at].input, &output);
      folding->work += WORK_PER_STEP;
      if (outputs_differ(output, steps[at].output)) {
        bool is_state = meeting.place & PLACE_STATE;
        clash(folding,
              is_state ? folding->slots[pair_at(folding, meeting.place, steps[at].input)].step
                       : next,
              at);
        return NONE;
      }
      evidence += output != ANY_OUTPUT;
      if (next != NONE)
        meet(folding, next, at);
    }
  }
  return evidence;
}

bool folding_fits(Folding *folding, uint32_t transition) {
  const KnownFit *fits = folding->slots[folding->machine->transitions[transition].pair].fits;
  for (size_t at = 0; at < 2; at++)
    if (fits[at].transition == transition && fits[at].epoch == folding->epoch)
      return true;
  return folding_evidence(folding, transition) != NONE;
}

static void make_pending(Folding *folding, uint32_t pair) {
  assert(folding->pending_count < folding->machine->pair_count);
  folding_set(folding, &folding->pending[folding->pending_count], pair);
  folding_set(folding, &folding->pending_count, folding->pending_count + 1);
}

static void add_weight(Folding *folding, uint32_t step, uint32_t more) {
  uint32_t *weight = &folding->steps.items[step].weight;
  folding_set(folding, weight, *weight > UINT32_MAX - more ? UINT32_MAX : *weight + more);
}

// False if the pair cannot have the output.
static bool learn_output(Folding *folding, uint32_t pair, uint32_t output) {
  FoldedPair *slot = &folding->slots[pair];
  if (slot->output != ANY_OUTPUT || output == ANY_OUTPUT)
    return !outputs_differ(slot->output, output);
  folding_set(folding, &slot->output, output);
  TransitionRange range = folding_range(folding, pair);
  folding->work += WORK_PER_NEW_STEP;
  return range.first < range.end;
}

// False if the step has another output.
static bool join_step(Folding *folding, uint32_t step, uint32_t output, uint32_t weight) {
  uint32_t *own = &folding->steps.items[step].output;
  if (*own == ANY_OUTPUT)
    folding_set(folding, own, output);
  add_weight(folding, step, weight);
  return !outputs_differ(*own, output);
}

static bool fold_into_pair(Folding *folding, uint32_t pair, uint32_t step) {
  if (!learn_output(folding, pair, folding->steps.items[step].output))
    return clash(folding, folding->slots[pair].step, step);
  FoldedPair *slot = &folding->slots[pair];
  TreeStep *steps = folding->steps.items;
  if (slot->taken != NONE) {
    meet(folding, place_after(folding, slot), step);
    return true;
  }
  if (slot->step == NONE) {
    folding_set(folding, &slot->step, step);
    if (steps[step].child != NONE)
      make_pending(folding, pair);
    return true;
  }
  add_weight(folding, slot->step, steps[step].weight);
  if (steps[slot->step].child != NONE) {
    meet(folding, slot->step, step);
  } else if (steps[step].child != NONE) {
    folding_set(folding, &steps[slot->step].child, steps[step].child);
    make_pending(folding, pair);
  }
  return true;
}

static bool fold_under_step(Folding *folding, uint32_t parent, uint32_t step) {
  TreeStep *steps = folding->steps.items;
  uint32_t known = child_for(folding, parent, steps[step].input);
  if (known == NONE) {
    folding_set(folding, &steps[step].sibling, steps[parent].child);
    folding_set(folding, &steps[step].parent, parent);
    folding_set(folding, &steps[parent].child, step);
    return true;
  }
  if (!join_step(folding, known, steps[step].output, steps[step].weight))
    return clash(folding, known, step);
  meet(folding, known, step);
  return true;
}

// Folds what follows the step of each meeting into its place.
static bool fold(Folding *folding) {
  while (folding->meetings.count) {
    Meeting meeting = folding->meetings.items[--folding->meetings.count];
    const TreeStep *steps = folding->steps.items;
    for (uint32_t at = steps[meeting.step].child, next = NONE; at != NONE; at = next) {
      next = steps[at].sibling;
      folding->work += 2 * (uint64_t)WORK_PER_STEP;
      if (meeting.place & PLACE_STATE
              ? !fold_into_pair(folding, pair_at(folding, meeting.place, steps[at].input), at)
              : !fold_under_step(folding, meeting.place, at))
        return false;
    }
  }
  return true;
}

static void end_pending(Folding *folding, uint32_t pair) {
  uint32_t last = folding->pending_count - 1;
  uint32_t at = last;
  while (folding->pending[at] != pair)
    at--;
  folding->work += (last - at) / 2;
  folding_set(folding, &folding->pending[at], folding->pending[last]);
  folding_set(folding, &folding->pending_count, last);
}

bool folding_take(Folding *folding, uint32_t transition) {
  Transition move = folding->machine->transitions[transition];
  FoldedPair *slot = &folding->slots[move.pair];
  assert(slot->taken == NONE && !outputs_differ(slot->output, move.output));
  assert(folding_namings(folding, transition) > 0);
  folding_set(folding, &slot->taken, transition);
  folding_set(folding, &slot->output, move.output);
  Twin twin = folding->twins->states[move.target];
  // Entering a new twin only moves a branch, and brings no two together.
  if (folding_is_entered(folding, move.target))
    folding->epoch++;
  else
    folding_set(folding, &folding->entered[twin.eldest], twin.rank + 1);
  folding->work += WORK_PER_NEW_STEP;
  if (slot->step == NONE || folding->steps.items[slot->step].child == NONE)
    return true;
  end_pending(folding, move.pair);
  meet(folding, PLACE_STATE | move.target, slot->step);
  return fold(folding);
}

void folding_undo(Folding *folding, size_t change_count) {
  folding->epoch++;
  while (folding->changes.count > change_count) {
    FoldingChange change = folding->changes.items[--folding->changes.count];
    *change.field = change.old;
  }
}

static uint32_t new_step(Folding *folding, uint32_t parent, uint32_t input) {
  uint32_t sibling = parent == NONE ? NONE : folding->steps.items[parent].child;
  uint32_t step = (uint32_t)folding->steps.count;
  assert(step < PLACE_STATE);
  ARRAY_PUSH(folding->arena, &folding->steps,
             (TreeStep){input, ANY_OUTPUT, NONE, sibling, parent, 0});
  if (parent != NONE)
    folding->steps.items[parent].child = step;
  folding->work += WORK_PER_NEW_STEP;
  return step;
}

// These two add a step of an answer, and return the place after it.
static uint32_t add_at_pair(Folding *folding, uint32_t pair, TreeStep step, bool is_last) {
  FoldedPair *slot = &folding->slots[pair];
  folding->refuted |= !learn_output(folding, pair, step.output);
  if (slot->taken != NONE)
    return place_after(folding, slot);
  if (slot->step == NONE)
    slot->step = new_step(folding, NONE, step.input);
  if (!is_last && folding->steps.items[slot->step].child == NONE)
    make_pending(folding, pair);
  add_weight(folding, slot->step, step.weight);
  return slot->step;
}

static uint32_t add_under_step(Folding *folding, uint32_t parent, TreeStep step) {
  uint32_t child = child_for(folding, parent, step.input);
  if (child == NONE)
    child = new_step(folding, parent, step.input);
  folding->refuted |= !join_step(folding, child, step.output, step.weight);
  return child;
}

void folding_add(Folding *folding, const Answer *answer, uint32_t weight) {
  assert(!folding->logs && answer->kind != ANSWER_ASSUME);
  bool rejects = answer->kind == ANSWER_REJECT;
  if (rejects)
    ARRAY_PUSH(folding->arena, &folding->rejects, *answer);
  if (folding->refuted)
    return;
  folding->epoch++;
  size_t length = answer->test.length;
  TreeStep step = {.output = ANY_OUTPUT, .weight = weight};
  uint32_t place = add_at_pair(folding, machine_start_pair(folding->machine), step, length == 0);
  for (size_t at = 0; at < length; at++) {
    step.input = answer->test.inputs[at];
    step.output = rejects ? ANY_OUTPUT : answer->outputs[at];
    place = place & PLACE_STATE
                ? add_at_pair(folding, pair_at(folding, place, step.input), step, at + 1 == length)
                : add_under_step(folding, place, step);
  }
  folding->work += WORK_PER_STEP * length;
}

void folding_stress(Folding *folding, uint32_t step, uint32_t weight) {
  for (; step != NONE; step = folding->steps.items[step].parent, folding->work++)
    add_weight(folding, step, weight);
}
