#include "analysis/testing/impossible.h"

enum { MOST_SUSPECTS = 1000 };

struct Lookout {
  Arena *arena;
  const Engine *engine;
  const Machine *machine;
  Decision decision;
  bool *listed; // For each state, whether it is in `next`.
  Indices states, next;
  uint64_t length;
  ARRAY(ImpossibleStep) suspects; // One past the most shows that there are more.
};

Lookout *lookout_open(Arena *arena, const Engine *engine, const Machine *machine) {
  if (machine->never == NONE)
    return NULL;
  Lookout lookout = {arena, engine, machine, engine_decide(arena, engine),
                     .listed = ARENA_NEW(arena, bool, machine->state_count)};
  return ARENA_COPY(arena, &lookout, 1);
}

Lookout *lookout_fork(const Lookout *original) {
  Lookout fork = {original->arena, original->engine, original->machine, original->decision,
                  .listed = original->listed};
  return ARENA_COPY(original->arena, &fork, 1);
}

// Follows the pair's transitions that fit. Returns whether one of them cannot happen.
static bool follow(Lookout *lookout, uint32_t pair, uint32_t output) {
  const Machine *machine = lookout->machine;
  bool resolved = lookout->decision.status == STATUS_RESOLVED;
  uint32_t first = resolved ? machine_taken(machine, lookout->decision.oracle.chosen, pair)
                            : machine->first[pair];
  bool impossible = false;
  for (uint32_t at = first; at < (resolved ? first + 1 : machine->first[pair + 1]); at++) {
    Transition move = machine->transitions[at];
    if (pair < machine_start_pair(machine) && move.output == machine->never) {
      impossible = true;
    } else if ((output == ANY_OUTPUT || output == move.output) && !lookout->listed[move.target]) {
      lookout->listed[move.target] = true;
      ARRAY_PUSH(lookout->arena, &lookout->next, move.target);
    }
  }
  return impossible;
}

static void move_on(Lookout *lookout) {
  lookout->states.count = 0;
  for (size_t at = 0; at < lookout->next.count; at++) {
    lookout->listed[lookout->next.items[at]] = false;
    ARRAY_PUSH(lookout->arena, &lookout->states, lookout->next.items[at]);
  }
  lookout->next.count = 0;
}

void lookout_start(Lookout *lookout, Setting setting) {
  lookout->length = lookout->suspects.count = 0;
  follow(lookout, machine_start_pair(lookout->machine) + setting.number, ANY_OUTPUT);
  move_on(lookout);
}

void lookout_step(Lookout *lookout, uint32_t input, uint32_t output, uint64_t line) {
  if (lookout->suspects.count > MOST_SUSPECTS)
    return;
  bool suspect = false;
  for (size_t at = 0; at < lookout->states.count; at++)
    suspect |=
        follow(lookout, machine_pair(lookout->machine, lookout->states.items[at], input), output);
  move_on(lookout);
  if (suspect)
    ARRAY_PUSH(lookout->arena, &lookout->suspects,
               (ImpossibleStep){.step = lookout->length, .line = line, .input = input});
  lookout->length++;
}

static Impossibility confirm(const Lookout *lookout, const Verdict *verdict, uint64_t step) {
  if (lookout->decision.status == STATUS_RESOLVED)
    return IMPOSSIBLE_FOR_ALL;
  if (step >= verdict->kept.length)
    return IMPOSSIBLE_UNDECIDED;
  Arena scratch = {0};
  Forecast forecast = engine_forecast(
      &scratch, lookout->engine, test_prefix(verdict->kept, (size_t)step + 1), verdict->outputs);
  Impossibility kind = IMPOSSIBLE_NOWHERE;
  for (size_t at = 0; at < forecast.outputs.count; at++)
    if (forecast.outputs.items[at] == lookout->machine->never)
      kind = forecast.outputs.count == 1 ? IMPOSSIBLE_FOR_ALL : IMPOSSIBLE_FOR_SOME;
  arena_release(&scratch);
  return kind == IMPOSSIBLE_NOWHERE || forecast.exact ? kind : IMPOSSIBLE_UNDECIDED;
}

ImpossibleStep lookout_find(const Lookout *lookout, const Verdict *verdict) {
  for (size_t at = 0; at < lookout->suspects.count; at++) {
    ImpossibleStep suspect = lookout->suspects.items[at];
    if (verdict->kind == VERDICT_FAIL && suspect.step > verdict->wrong_step)
      break;
    suspect.kind =
        at < MOST_SUSPECTS ? confirm(lookout, verdict, suspect.step) : IMPOSSIBLE_UNDECIDED;
    if (suspect.kind != IMPOSSIBLE_NOWHERE)
      return suspect;
  }
  return (ImpossibleStep){0};
}
