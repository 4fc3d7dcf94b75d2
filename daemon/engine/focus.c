// A question about one choice. A test that tells a candidate from its copy with that choice changed
// leads to a fork on the choice and shows the change.
#include "engine/find.h"
#include "engine/partition.h"
#include "model/compare.h"

enum { CANDIDATES_TRIED = 8, CHANGES_TRIED = 8 };

typedef struct {
  Arena *arena; // For the result.
  Call call;
  const Asking *asking;
  uint32_t choice;
  Question best;
  bool best_is_whole; // It did not have to be cut short, so it does reach the difference.
} Focus;

static bool is_better(const Focus *focus, const Question *question, bool is_whole) {
  if (question->options.count < 2)
    return false;
  if (focus->best.options.count == 0 || is_whole != focus->best_is_whole)
    return is_whole || focus->best.options.count == 0;
  if (question->test.length != focus->best.test.length)
    return question->test.length < focus->best.test.length;
  return question->options.count > focus->best.options.count;
}

static void try_change(Focus *focus, Candidate candidate, uint32_t pick) {
  Call *call = &focus->call;
  Arena scratch = {0};
  uint32_t *changed = ARENA_COPY(&scratch, candidate.chosen, candidate.machine->choices.count);
  changed[focus->choice] = pick;
  Test test = candidates_distinguish(&scratch, candidate, (Candidate){candidate.machine, changed},
                                     &focus->asking->avoid, &call->budget);
  uint32_t most = focus->asking->max_options ? focus->asking->max_options : OPTIONS_DEFAULT;
  Question question = {0};
  if (test.length && partition_prefix(focus->arena, call, test, (Responses){0}, most, &question)) {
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
  Call *call = &focus->call;
  const Space *space = &call->engine->space;
  uint32_t *chosen = guess_candidate(&call->scratch, space, &call->random);
  if (find_candidate(space, &call->random, &call->budget, chosen) != POSSIBLE)
    return;
  uint32_t degree = space->picks.degree[focus->choice];
  uint32_t first = random_below(&call->random, degree);
  for (uint32_t at = 0; at < degree && at < CHANGES_TRIED; at++) {
    uint32_t pick = space_live_pick(space, focus->choice, (first + at) % degree);
    if (pick != chosen[focus->choice])
      try_change(focus, (Candidate){space->picks.machine, chosen}, pick);
  }
}

NextQuestion engine_question_about(Arena *arena, const Engine *engine, const Asking *asking,
                                   uint32_t choice) {
  Focus focus = {arena, call_start(engine, asking->seed), asking, choice, .best_is_whole = false};
  for (int tried = 0; engine->outcome == POSSIBLE && tried < CANDIDATES_TRIED; tried++)
    try_candidate(&focus);
  call_end(&focus.call);
  Decision decision = {.status = STATUS_OPEN};
  if (focus.best.options.count == 0)
    decision = engine_decide(arena, engine);
  return (NextQuestion){decision, focus.best, NONE, picks_bits(&engine->space.picks)};
}
