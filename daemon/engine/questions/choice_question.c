// A question about one choice. A test that tells a candidate from its copy with that choice changed
// leads to a fork on the choice and shows the change. Where answers bind a doubt to others, the
// copy is no candidate until some of those have changed too.
#include "engine/questions/prompts_left.h"
#include "engine/questions/question.h"
#include "engine/questions/stepwise.h"
#include "engine/responses/partition.h"
#include "engine/search/find.h"
#include "model/compare.h"

enum { CANDIDATES_TRIED = 8, CHANGES_TRIED = 8 };

typedef struct {
  Arena *arena; // For the result.
  Operation operation;
  QuestionPolicy policy;
  uint32_t choice;
  bool mends; // Whether changed copies are made into candidates.
  Question best;
  bool best_is_whole; // It did not have to be cut short, so it does reach the difference.
} Focus;

static size_t steps_to_read(const Focus *focus, Test test) {
  Test scenario = stepwise_scenario(&focus->operation.engine->model, &focus->policy);
  return test.length - (stepwise_continues(scenario, test) ? scenario.length : 0);
}

static bool is_better(const Focus *focus, const Question *question, bool is_whole) {
  if (question->options.count < 2)
    return false;
  if (focus->best.options.count == 0 || is_whole != focus->best_is_whole)
    return is_whole || focus->best.options.count == 0;
  size_t steps = steps_to_read(focus, question->test);
  size_t best_steps = steps_to_read(focus, focus->best.test);
  if (steps != best_steps)
    return steps < best_steps;
  return question->options.count > focus->best.options.count;
}

static bool is_candidate(Operation *operation, const uint32_t *chosen) {
  const Model *model = &operation->engine->model;
  for (const Answer *answer = model->answers.items;
       answer < model->answers.items + model->answers.count; answer++)
    if (!budget_spend(&operation->budget, 4 * (answer->test.length + 1)) ||
        !candidate_agrees((Candidate){&model->machine, chosen}, answer))
      return false;
  return true;
}

// Undoes each further change that the copy can do without.
static void undo_needless(Focus *focus, Candidate original, uint32_t *changed) {
  Operation *operation = &focus->operation;
  for (uint32_t choice = 0; choice < original.machine->choices.count; choice++) {
    uint32_t pick = changed[choice];
    if (choice == focus->choice || pick == original.chosen[choice])
      continue;
    changed[choice] = original.chosen[choice];
    if (!is_candidate(operation, changed))
      changed[choice] = pick;
  }
}

// Makes a candidate of the changed copy. The test that tells it from the original may show only
// the other changes, so it is given only if the original's response rules out the new pick.
static Test distinguish_mended(Focus *focus, Arena *arena, Candidate original, uint32_t *changed) {
  Operation *operation = &focus->operation;
  Use use = {.pick = changed[focus->choice]};
  Space with_pick = {0};
  if (space_narrow_to_uses(arena, &operation->engine->space, &use, 1, true, &operation->budget,
                           &with_pick) != EXISTENCE_SOME ||
      find_candidate(&with_pick, &operation->random, &operation->budget, changed) != EXISTENCE_SOME)
    return (Test){0};
  undo_needless(focus, original, changed);
  Test test = candidates_distinguish(arena, original, (Candidate){original.machine, changed},
                                     &focus->policy.avoid, &operation->budget);
  Answer answer = answer_of(ANSWER_EXPECT, test, candidate_run(arena, original, test));
  uint32_t *chosen = NULL;
  Existence both = find_candidate_afresh(arena, &with_pick, &answer, 1, &operation->random,
                                         &operation->budget, &chosen);
  return both == EXISTENCE_NONE ? test : (Test){0};
}

static void try_change(Focus *focus, Candidate candidate, uint32_t pick) {
  Operation *operation = &focus->operation;
  Arena scratch = {0};
  uint32_t *changed = ARENA_COPY(&scratch, candidate.chosen, candidate.machine->choices.count);
  changed[focus->choice] = pick;
  Test test = focus->mends ? distinguish_mended(focus, &scratch, candidate, changed)
                           : candidates_distinguish(&scratch, candidate,
                                                    (Candidate){candidate.machine, changed},
                                                    &focus->policy.avoid, &operation->budget);
  size_t most = stepwise_option_limit(&focus->policy);
  Question question = {0};
  if (test.length &&
      partition_prefix(focus->arena, operation, test, (Responses){0}, most, &question)) {
    size_t length = question.test.length;
    question_trim(&question);
    // If the last step has one outcome, the changed copy is no candidate and the test misses the
    // choice.
    bool misses = length == test.length && question.test.length < length;
    if (!misses && is_better(focus, &question, length == test.length)) {
      question_finish(&question, candidate.machine);
      focus->best = question;
      focus->best_is_whole = length == test.length;
    }
  }
  arena_release(&scratch);
}

static void try_candidate(Focus *focus) {
  Operation *operation = &focus->operation;
  const Space *space = &operation->engine->space;
  uint32_t *chosen = guess_candidate(&operation->scratch, space, &operation->random);
  if (find_candidate(space, &operation->random, &operation->budget, chosen) != EXISTENCE_SOME)
    return;
  uint32_t degree = space->picks.degree[focus->choice];
  uint32_t first = random_below(&operation->random, degree);
  for (uint32_t at = 0; at < degree && at < CHANGES_TRIED; at++) {
    uint32_t pick = space_live_pick(space, focus->choice, (first + at) % degree);
    if (pick != chosen[focus->choice])
      try_change(focus, (Candidate){space->picks.machine, chosen}, pick);
  }
}

static void try_candidates(Focus *focus) {
  for (int tried = 0;
       focus->operation.engine->existence == EXISTENCE_SOME && tried < CANDIDATES_TRIED; tried++)
    try_candidate(focus);
}

NextQuestion engine_question_about(Arena *arena, const Engine *engine, const QuestionPolicy *policy,
                                   uint32_t choice) {
  Focus focus = {.arena = arena,
                 .operation = operation_start(engine, ACTIVITY_CHOOSING, policy->seed),
                 .choice = choice};
  focus.policy = policy_completed(&focus.operation.scratch, &engine->model, policy);
  try_candidates(&focus);
  focus.mends =
      focus.best.options.count == 0 && choice >= engine->model.machine.choices.first_doubt;
  if (focus.mends)
    try_candidates(&focus);
  operation_end(&focus.operation);
  NextQuestion next = {.decision = {.status = STATUS_OPEN},
                       .question = focus.best,
                       .given = NONE,
                       .bits = picks_bits(&engine->space.picks)};
  if (focus.best.options.count == 0) {
    next.decision = engine_decide(arena, engine);
    return next;
  }
  next.continues = stepwise_continues(stepwise_scenario(&engine->model, policy), focus.best.test);
  next.prompts_left = estimate_prompts(engine, next.bits);
  return next;
}
