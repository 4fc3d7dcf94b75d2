#include "brute_force.h"

#include "cases.h"

static bool step_odometer(const Machine *machine, uint32_t *chosen) {
  for (uint32_t choice = 0; choice < machine->choices.count; choice++) {
    if (++chosen[choice] < machine->choices.first_pick[choice + 1])
      return true;
    chosen[choice] = machine->choices.first_pick[choice];
  }
  return false;
}

Candidates enumerate(Arena *arena, const Model *model) {
  const Machine *machine = &model->machine;
  uint32_t *chosen = ARENA_COPY(arena, machine->choices.first_pick, machine->choices.count);
  Candidates candidates = {0};
  do {
    bool agrees = true;
    for (size_t at = 0; at < model->answers.count && agrees; at++)
      agrees = candidate_agrees((Candidate){machine, chosen}, &model->answers.items[at]);
    if (agrees)
      ARRAY_PUSH(arena, &candidates,
                 (Candidate){machine, ARENA_COPY(arena, chosen, machine->choices.count)});
  } while (step_odometer(machine, chosen));
  return candidates;
}

Status status_of(const Candidates *candidates) {
  for (size_t at = 1; at < candidates->count; at++)
    if (!are_equivalent(candidates->items[0], candidates->items[at]))
      return STATUS_OPEN;
  return candidates->count ? STATUS_RESOLVED : STATUS_CONFLICT;
}

size_t count_giving(const Candidates *candidates, Test test, const uint32_t *outputs) {
  size_t count = 0;
  for (size_t at = 0; at < candidates->count; at++)
    count += candidate_agrees(candidates->items[at],
                              &(Answer){.kind = ANSWER_EXPECT, .test = test, .outputs = outputs});
  return count;
}

size_t count_using(const Candidates *candidates, uint32_t pick) {
  size_t count = 0;
  for (size_t at = 0; at < candidates->count; at++) {
    Candidate candidate = candidates->items[at];
    count += candidate.chosen[candidate.machine->choices.choice_of[pick]] == pick;
  }
  return count;
}
