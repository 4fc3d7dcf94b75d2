// What a step is about. A few candidates are drawn for each output that it may have, and a choice
// is at stake if changing it in one of them changes that output and no earlier one.
#include <stdlib.h>

#include "engine/search/find.h"
#include "engine/space/operation.h"

enum { CANDIDATES_DRAWN = 24 };

typedef struct {
  uint32_t choice;
  uint32_t step;    // The latest at which a candidate asks it.
  uint32_t changes; // In how many candidates it decides the output.
} Share;

typedef struct {
  Operation operation;
  Test test;
  uint32_t *response; // The given outputs, and room for the last.
  ARRAY(uint32_t *) drawn;
  bool *is_drawn;     // For each pick.
  uint32_t *share_of; // For each choice, or NONE.
  ARRAY(Share) shares;
} Weighing;

static void draw_giving(Weighing *weighing, uint32_t output, size_t count) {
  Operation *operation = &weighing->operation;
  weighing->response[weighing->test.length - 1] = output;
  Answer answer = answer_of(ANSWER_EXPECT, weighing->test, weighing->response);
  Space space = {0};
  if (space_narrow(&operation->scratch, &operation->engine->space, &answer, 1, &operation->budget,
                   &space) != EXISTENCE_SOME)
    return;
  for (size_t at = 0; at < count; at++) {
    uint32_t *chosen = guess_candidate(&operation->scratch, &space, &operation->random);
    if (find_candidate(&space, &operation->random, &operation->budget, chosen) != EXISTENCE_SOME)
      return;
    ARRAY_PUSH(&operation->scratch, &weighing->drawn, chosen);
    for (uint32_t choice = 0; choice < space.picks.machine->choices.count; choice++)
      weighing->is_drawn[chosen[choice]] = true;
  }
}

// Tries the other picks that were drawn, since only they are known to be in doubt.
static void weigh_choice(Weighing *weighing, uint32_t *chosen, uint32_t choice, uint32_t step) {
  Operation *operation = &weighing->operation;
  Candidate candidate = {&operation->engine->model.machine, chosen};
  const uint32_t *first_pick = candidate.machine->choices.first_pick;
  Answer same = answer_of(ANSWER_EXPECT, weighing->test, weighing->response);
  Answer same_before = same;
  same_before.test.length--;
  uint32_t own = chosen[choice];
  bool is_disputed = false;
  bool decides = false;
  for (uint32_t pick = first_pick[choice]; pick < first_pick[choice + 1] && !decides; pick++) {
    if (pick == own || !weighing->is_drawn[pick] ||
        !budget_spend(&operation->budget, 8 * weighing->test.length))
      continue;
    chosen[choice] = pick;
    is_disputed = true;
    decides = candidate_agrees(candidate, &same_before) && !candidate_agrees(candidate, &same);
  }
  chosen[choice] = own;
  if (!is_disputed)
    return;
  if (weighing->share_of[choice] == NONE) {
    weighing->share_of[choice] = (uint32_t)weighing->shares.count;
    ARRAY_PUSH(&operation->scratch, &weighing->shares, (Share){.choice = choice});
  }
  Share *share = &weighing->shares.items[weighing->share_of[choice]];
  share->step = step > share->step ? step : share->step;
  share->changes += decides;
}

static void weigh_candidate(Weighing *weighing, uint32_t *chosen) {
  Arena *arena = &weighing->operation.scratch;
  const Machine *machine = &weighing->operation.engine->model.machine;
  const ChoiceTable *choices = &machine->choices;
  Test test = weighing->test;
  weighing->response[test.length - 1] =
      candidate_run(arena, (Candidate){machine, chosen}, test)[test.length - 1];
  uint32_t *asked_at = indices_unset(arena, choices->count);
  uint32_t pair = machine_start_pair(machine) + test.setting.number;
  for (uint32_t step = 0; step <= test.length; step++) {
    for (uint32_t at = machine->selectors[pair].first; at < EXIT_LEAF;) {
      Fork fork = choices->forks[at];
      asked_at[fork.choice] = step;
      at = fork_exit(choices, fork, chosen[fork.choice]);
    }
    uint32_t state = machine->transitions[machine_taken(machine, chosen, pair)].target;
    if (step < test.length)
      pair = machine_pair(machine, state, test.inputs[step]);
  }
  for (uint32_t choice = 0; choice < choices->count; choice++)
    if (asked_at[choice] != NONE)
      weigh_choice(weighing, chosen, choice, asked_at[choice]);
}

static int by_falling_share(const void *left, const void *right) {
  const Share *a = left;
  const Share *b = right;
  if (a->changes != b->changes)
    return a->changes > b->changes ? -1 : 1;
  if (a->step != b->step)
    return a->step > b->step ? -1 : 1;
  return (a->choice > b->choice) - (a->choice < b->choice);
}

// If no choice decides the output alone, all the disputed ones on the way do so together.
static Indices ranked(Arena *arena, Share *shares, size_t count) {
  Indices stakes = {0};
  if (count)
    qsort(shares, count, sizeof *shares, by_falling_share);
  for (size_t at = 0; at < count && (shares[at].changes || !shares[0].changes); at++)
    ARRAY_PUSH(arena, &stakes, shares[at].choice);
  return stakes;
}

Indices engine_stakes(Arena *arena, const Engine *engine, Test test, const uint32_t *outputs) {
  if (engine->existence != EXISTENCE_SOME || test.length == 0)
    return (Indices){0};
  const ChoiceTable *choices = &engine->model.machine.choices;
  Weighing weighing = {.operation = operation_start(engine, ACTIVITY_CHOOSING, 0), .test = test};
  Arena *scratch = &weighing.operation.scratch;
  weighing.response = ARENA_NEW(scratch, uint32_t, test.length);
  for (size_t step = 0; step + 1 < test.length; step++)
    weighing.response[step] = outputs[step];
  weighing.is_drawn = ARENA_NEW(scratch, bool, choices->pick_count);
  weighing.share_of = indices_unset(scratch, choices->count);
  Indices last = engine_forecast(scratch, engine, test, outputs).outputs;
  for (size_t at = 0; last.count > 1 && at < last.count && at < CANDIDATES_DRAWN; at++)
    draw_giving(&weighing, last.items[at], (CANDIDATES_DRAWN + last.count - 1) / last.count);
  for (size_t at = 0; at < weighing.drawn.count; at++)
    weigh_candidate(&weighing, weighing.drawn.items[at]);
  Indices stakes = ranked(arena, weighing.shares.items, weighing.shares.count);
  operation_end(&weighing.operation);
  return stakes;
}
