#include "engine/solver/replay.h"

enum { STEPS_PER_INPUT = 4, ADDED_AT_A_TIME = 4 };

// Twice the steps up to the failure, so that one long answer is not unrolled again for each step.
static Answer cut_short(Arena *arena, Candidate candidate, Answer answer) {
  if (answer.kind != ANSWER_EXPECT || answer.also)
    return answer;
  const uint32_t *given = candidate_run(arena, candidate, answer.test);
  size_t step = 0;
  while (answer.outputs[step] == ANY_OUTPUT || answer.outputs[step] == given[step])
    step++;
  if (2 * (step + 1) < answer.test.length)
    answer.test.length = 2 * (step + 1);
  return answer;
}

Answers replay_failing(Arena *arena, const Space *space, const uint32_t *chosen, size_t most,
                       Budget *budget) {
  Candidate candidate = {space->picks.machine, chosen};
  Answers failing = {0};
  for (const Deferred *run = space->deferred; run; run = run->before) {
    for (size_t at = 0; at < run->count && failing.count < most; at++) {
      budget_spend(budget, STEPS_PER_INPUT * (run->items[at].test.length + 1));
      if (!candidate_agrees(candidate, &run->items[at]))
        ARRAY_PUSH(arena, &failing, cut_short(arena, candidate, run->items[at]));
    }
  }
  return failing;
}

Existence replay_solve(Solver *solver, Encoder *encoder, const Space *space, Budget *budget,
                       uint32_t *chosen) {
  for (;;) {
    Existence existence = solver_solve(solver, 0, budget);
    if (existence != EXISTENCE_SOME)
      return existence;
    solver_read(solver, chosen);
    Answers failing = replay_failing(encoder->arena, space, chosen, ADDED_AT_A_TIME, budget);
    if (failing.count == 0)
      return EXISTENCE_SOME;
    if (!encode_answers(encoder, &failing, budget))
      return EXISTENCE_UNDECIDED;
  }
}
