#include "model/compare.h"

#include "base/key_map.h"
#include "model/avoidance.h"
#include "model/trail.h"

enum { STEPS_PER_INPUT = 40 };

typedef struct {
  uint32_t left, right; // The two states.
  uint32_t place;       // In the avoidance tree.
  uint32_t test;        // In the trail.
} Visit;

typedef struct {
  Arena *arena;
  Candidate left, right;
  Avoidance avoidance;
  ARRAY(Visit) queue;
  KeyMap seen;
  Trail trail;
} Comparison;

// Inside the avoidance tree, what may follow depends on the test, so no visit stands for another.
static bool is_new(Comparison *comparison, Visit visit) {
  uint32_t fresh = (uint32_t)comparison->seen.count;
  return visit.place != CLEAR ||
         key_map_add(&comparison->seen, key_of(visit.left, visit.right), fresh) == fresh;
}

// Queues the visit's successors. Returns a distinguishing test if one is a step away, or NONE.
static uint32_t expand(Comparison *comparison, Visit visit) {
  for (uint32_t input = 0; input < comparison->left.machine->input_count; input++) {
    Transition left = candidate_step(comparison->left, visit.left, input);
    Transition right = candidate_step(comparison->right, visit.right, input);
    Visit next = {left.target, right.target,
                  avoidance_step(&comparison->avoidance, visit.place, input), NONE};
    bool differs = left.output != right.output;
    if (next.place == AVOIDED || !(differs || is_new(comparison, next)))
      continue;
    next.test = trail_extend(comparison->arena, &comparison->trail, visit.test, input);
    if (differs)
      return next.test;
    ARRAY_PUSH(comparison->arena, &comparison->queue, next);
  }
  return NONE;
}

Test candidates_distinguish(Arena *arena, Candidate left, Candidate right, const Tests *avoid,
                            Budget *budget) {
  Arena scratch = {0};
  Comparison comparison = {.arena = &scratch,
                           .left = left,
                           .right = right,
                           .avoidance = avoidance_build(&scratch, avoid),
                           .seen = {.arena = &scratch}};
  for (uint32_t setting = 0; setting < left.machine->setting_count; setting++) {
    Visit start = {candidate_initial(left, setting), candidate_initial(right, setting),
                   comparison.avoidance.root, trail_start(&scratch, &comparison.trail, setting)};
    ARRAY_PUSH(&scratch, &comparison.queue, start);
  }
  uint64_t cost = (uint64_t)STEPS_PER_INPUT * left.machine->input_count;
  uint32_t found = NONE;
  for (size_t at = 0; at < comparison.queue.count && found == NONE && budget_spend(budget, cost);
       at++)
    found = expand(&comparison, comparison.queue.items[at]);
  Test test = trail_test(arena, &comparison.trail, found == NONE ? 0 : found);
  arena_release(&scratch);
  return test;
}
