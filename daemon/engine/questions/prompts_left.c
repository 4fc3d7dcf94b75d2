// The count is a poor guide: equivalent candidates need no prompt, and a doubted limit needs one
// for each value passed. So this plays the interview for one choice at a time, with the other
// choices known. The truths are guessed, and several, since one may leave much out of reach.
#include "engine/questions/prompts_left.h"

#include <math.h>

#include "engine/search/find.h"
#include "engine/space/operation.h"
#include "model/compare.h"

enum { PLAYS = 40, PLAYS_A_TRUTH = 4, PICKS_PLAYED = 32, PLAYING_STEPS = 2000000 };

typedef struct {
  uint32_t pick;
  Test test; // A shortest one that tells it from the truth. Empty once it needs no prompt.
} Variant;

typedef ARRAY(Variant) Variants;

typedef struct {
  Operation operation;
  Candidate truth;
  uint32_t *chosen; // The truth's picks, but for the choice being played.
} Player;

static Variants variants_of(Player *player, Arena *arena, uint32_t choice) {
  const Engine *engine = player->operation.engine;
  uint32_t degree = engine->space.picks.degree[choice];
  uint32_t played = degree < PICKS_PLAYED ? degree : PICKS_PLAYED;
  Variants variants = {0};
  for (uint32_t at = 0; at < played; at++) {
    uint32_t pick =
        space_live_pick(&engine->space, choice, (uint32_t)((uint64_t)at * degree / played));
    if (pick == player->truth.chosen[choice])
      continue;
    player->chosen[choice] = pick;
    Candidate changed = {player->truth.machine, player->chosen};
    Test test = candidates_distinguish(arena, player->truth, changed, &(Tests){0},
                                       &player->operation.budget);
    ARRAY_PUSH(arena, &variants, (Variant){pick, test});
  }
  return variants;
}

static Test shortest_test(const Variants *variants) {
  Test shortest = {0};
  for (size_t at = 0; at < variants->count; at++) {
    Test test = variants->items[at].test;
    if (test.length && (!shortest.length || test.length < shortest.length))
      shortest = test;
  }
  return shortest;
}

static uint32_t play_choice(Player *player, uint32_t choice) {
  Candidate truth = player->truth;
  Arena arena = {0};
  Variants variants = variants_of(player, &arena, choice);
  uint32_t prompts = 0;
  for (Test test = shortest_test(&variants); test.length; test = shortest_test(&variants)) {
    Answer answer = answer_of(ANSWER_EXPECT, test, candidate_run(&arena, truth, test));
    for (Variant *variant = variants.items; variant < variants.items + variants.count; variant++) {
      player->chosen[choice] = variant->pick;
      if (!candidate_agrees((Candidate){truth.machine, player->chosen}, &answer))
        variant->test.length = 0;
    }
    prompts++;
  }
  player->chosen[choice] = truth.chosen[choice];
  arena_release(&arena);
  return prompts;
}

static Indices open_choices(Operation *operation) {
  const Picks *picks = &operation->engine->space.picks;
  Indices open = {0};
  for (uint32_t choice = 0; choice < picks->machine->choices.count; choice++)
    if (picks->degree[choice] > 1)
      ARRAY_PUSH(&operation->scratch, &open, choice);
  random_shuffle(&operation->random, open.items, (uint32_t)open.count);
  return open;
}

static void guess_truth(Player *player) {
  Operation *operation = &player->operation;
  const Machine *machine = &operation->engine->model.machine;
  player->chosen =
      guess_candidate(&operation->scratch, &operation->engine->space, &operation->random);
  player->truth =
      (Candidate){machine, ARENA_COPY(&operation->scratch, player->chosen, machine->choices.count)};
  budget_spend(&operation->budget, machine->choices.count);
}

double estimate_prompts(const Engine *engine, double bits) {
  Player player = {.operation = operation_start(engine, ACTIVITY_CHOOSING, 0)};
  Operation *operation = &player.operation;
  budget_narrow(&operation->budget, PLAYING_STEPS);
  Indices open = open_choices(operation);
  double prompts = 0;
  double bits_played = 0;
  for (size_t at = 0; at < PLAYS && at < PLAYS_A_TRUTH * open.count; at++) {
    if (at % PLAYS_A_TRUTH == 0)
      guess_truth(&player);
    uint32_t choice = open.items[at % open.count];
    uint32_t played = play_choice(&player, choice);
    if (!budget_holds(&operation->budget))
      break;
    prompts += played;
    bits_played += log2(engine->space.picks.degree[choice]);
  }
  operation_end(operation);
  return fmax(1, bits * (bits_played > 0 ? prompts / bits_played : 1));
}
