#include "model/candidate.h"

Candidate candidate_first(Arena *arena, const Machine *machine) {
  return (Candidate){machine,
                     ARENA_COPY(arena, machine->choices.first_pick, machine->choices.count)};
}

uint32_t *candidate_run(Arena *arena, Candidate candidate, Test test) {
  uint32_t *outputs = ARENA_NEW(arena, uint32_t, test.length);
  uint32_t state = candidate_initial(candidate, test.setting.number);
  for (size_t step = 0; step < test.length; step++) {
    Transition taken = candidate_step(candidate, state, test.inputs[step]);
    outputs[step] = taken.output;
    state = taken.target;
  }
  return outputs;
}

static bool agrees_with_part(Candidate candidate, const Answer *answer) {
  if (answer->kind == ANSWER_ASSUME)
    return condition_holds(&candidate.machine->choices, answer->assumed, candidate.chosen);
  uint32_t state = candidate_initial(candidate, answer->test.setting.number);
  for (size_t step = 0; step < answer->test.length; step++) {
    Transition taken = candidate_step(candidate, state, answer->test.inputs[step]);
    if (answer->outputs[step] != ANY_OUTPUT && answer->outputs[step] != taken.output)
      return answer->kind == ANSWER_REJECT;
    state = taken.target;
  }
  return answer->kind == ANSWER_EXPECT;
}

bool candidate_agrees(Candidate candidate, const Answer *answer) {
  while (answer && agrees_with_part(candidate, answer))
    answer = answer->also;
  return !answer;
}

bool candidate_agrees_with_all(Candidate candidate, const Answers *answers) {
  for (size_t at = 0; at < answers->count; at++)
    if (!candidate_agrees(candidate, &answers->items[at]))
      return false;
  return true;
}
