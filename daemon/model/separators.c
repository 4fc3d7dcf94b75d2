#include "model/separators.h"

#include "base/key_map.h"
#include "model/trail.h"

enum { STEPS_PER_INPUT = 40 };

typedef struct {
  Arena *arena;
  Candidate machine;
  Tests *identifiers;
  Budget *budget;
  KeyMap inseparable;
} Separator;

// Two states after the same inputs.
typedef struct {
  uint32_t left, right, test;
} Couple;

typedef enum { STEP_ALIKE, STEP_DIFFERS, STEP_IMPOSSIBLE } StepOutcome;

static StepOutcome step_both(Candidate machine, Couple *couple, uint32_t input) {
  Transition left = candidate_step(machine, couple->left, input);
  Transition right = candidate_step(machine, couple->right, input);
  couple->left = left.target;
  couple->right = right.target;
  if (left.output == machine.machine->never || right.output == machine.machine->never)
    return STEP_IMPOSSIBLE;
  return left.output == right.output ? STEP_ALIKE : STEP_DIFFERS;
}

static uint64_t couple_key(Couple couple) {
  return couple.left < couple.right ? key_of(couple.left, couple.right)
                                    : key_of(couple.right, couple.left);
}

// How many of the steps are alike. `last` receives what stops them.
static size_t run_both(Separator *separator, Couple couple, Test test, StepOutcome *last) {
  size_t length = 0;
  *last = STEP_ALIKE;
  while (length < test.length &&
         (*last = step_both(separator->machine, &couple, test.inputs[length])) == STEP_ALIKE)
    length++;
  budget_spend(separator->budget, length + 1);
  return length;
}

// A shortest sequence of possible steps that tells the two apart, or an empty one.
static Test search(Separator *separator, Couple start) {
  Arena scratch = {0};
  Trail trail = {0};
  KeyMap seen = {.arena = &scratch};
  ARRAY(Couple) queue = {0};
  start.test = trail_start(&scratch, &trail, 0);
  ARRAY_PUSH(&scratch, &queue, start);
  uint32_t found = NONE;
  for (size_t at = 0; at < queue.count && found == NONE; at++) {
    Couple couple = queue.items[at];
    uint32_t fresh = (uint32_t)seen.count;
    if (couple.left == couple.right ||
        key_map_find(&separator->inseparable, couple_key(couple)) != NONE ||
        key_map_add(&seen, couple_key(couple), fresh) != fresh)
      continue;
    for (uint32_t input = 0; input < separator->machine.machine->input_count && found == NONE &&
                             budget_spend(separator->budget, STEPS_PER_INPUT);
         input++) {
      Couple next = couple;
      StepOutcome outcome = step_both(separator->machine, &next, input);
      next.test = trail_extend(&scratch, &trail, couple.test, input);
      if (outcome == STEP_DIFFERS)
        found = next.test;
      if (outcome == STEP_ALIKE)
        ARRAY_PUSH(&scratch, &queue, next);
    }
  }
  for (size_t at = 0; found == NONE && at < queue.count; at++)
    key_map_add(&separator->inseparable, couple_key(queue.items[at]), 0);
  Test test = found == NONE ? (Test){0} : trail_test(separator->arena, &trail, found);
  arena_release(&scratch);
  return test;
}

static bool has_sequence(Separator *separator, uint32_t state, Test test) {
  const Tests *sequences = &separator->identifiers[state];
  budget_spend(separator->budget, sequences->count * test.length);
  for (size_t at = 0; at < sequences->count; at++)
    if (test_starts_with(sequences->items[at], test))
      return true;
  return false;
}

// Gives both states a sequence that tells them apart. False if there is none.
static bool harmonise(Separator *separator, Couple couple) {
  const Tests *known = &separator->identifiers[couple.left];
  Test best = {0};
  for (size_t at = 0; at < known->count; at++) {
    StepOutcome last = STEP_ALIKE;
    size_t alike = run_both(separator, couple, known->items[at], &last);
    if (last != STEP_DIFFERS)
      continue;
    best = test_prefix(known->items[at], alike + 1);
    if (has_sequence(separator, couple.right, best))
      return true;
  }
  if (best.length == 0)
    best = search(separator, couple);
  const uint32_t both[] = {couple.left, couple.right};
  for (size_t at = 0; best.length > 0 && at < LENGTH_OF(both); at++)
    if (!has_sequence(separator, both[at], best))
      ARRAY_PUSH(separator->arena, &separator->identifiers[both[at]], best);
  return best.length > 0;
}

uint64_t identifiers_keep_possible(Arena *arena, const Machine *machine, const Indices *states,
                                   Tests *identifiers, Budget *budget) {
  Arena scratch = {0};
  Separator separator = {
      arena, {machine, machine->first}, identifiers, budget, {.arena = &scratch}};
  for (size_t at = 0; at < states->count; at++) {
    uint32_t state = states->items[at];
    for (size_t sequence = 0; sequence < identifiers[state].count; sequence++) {
      Test *test = &identifiers[state].items[sequence];
      test->length = run_both(&separator, (Couple){state, state, 0}, *test, &(StepOutcome){0});
    }
  }
  uint64_t inseparable = 0;
  for (size_t right = 1; right < states->count; right++)
    for (size_t left = 0; left < right && budget_spend(budget, STEPS_PER_INPUT); left++)
      inseparable += !harmonise(&separator, (Couple){states->items[left], states->items[right], 0});
  arena_release(&scratch);
  return inseparable;
}
