#include "analysis/testing/impossible.h"

enum { MOST_SUSPECTS = 1000 };

struct ImpossibleFinder {
  Arena *arena;
  const Engine *engine;
  const Machine *machine;
  Decision decision;
  bool *listed; // For each state, whether it is in `next`.
  Indices states, next;
  uint64_t length;
  ARRAY(ImpossibleStep) suspects; // One past the most shows that there are more.
};

ImpossibleFinder *impossible_open(Arena *arena, const Engine *engine, const Machine *machine) {
  if (machine->never == NONE)
    return NULL;
  ImpossibleFinder finder = {arena, engine, machine, engine_decide(arena, engine),
                             .listed = ARENA_NEW(arena, bool, machine->state_count)};
  return ARENA_COPY(arena, &finder, 1);
}

ImpossibleFinder *impossible_fork(const ImpossibleFinder *original) {
  ImpossibleFinder fork = {original->arena, original->engine, original->machine, original->decision,
                           .listed = original->listed};
  return ARENA_COPY(original->arena, &fork, 1);
}

// Follows the pair's transitions that fit. Returns whether one of them cannot happen.
static bool follow(ImpossibleFinder *finder, uint32_t pair, uint32_t output) {
  const Machine *machine = finder->machine;
  bool resolved = finder->decision.status == STATUS_RESOLVED;
  uint32_t first = resolved ? machine_taken(machine, finder->decision.oracle.chosen, pair)
                            : machine->first[pair];
  bool impossible = false;
  for (uint32_t at = first; at < (resolved ? first + 1 : machine->first[pair + 1]); at++) {
    Transition move = machine->transitions[at];
    if (pair < machine_start_pair(machine) && move.output == machine->never) {
      impossible = true;
    } else if ((output == ANY_OUTPUT || output == move.output) && !finder->listed[move.target]) {
      finder->listed[move.target] = true;
      ARRAY_PUSH(finder->arena, &finder->next, move.target);
    }
  }
  return impossible;
}

static void move_on(ImpossibleFinder *finder) {
  finder->states.count = 0;
  for (size_t at = 0; at < finder->next.count; at++) {
    finder->listed[finder->next.items[at]] = false;
    ARRAY_PUSH(finder->arena, &finder->states, finder->next.items[at]);
  }
  finder->next.count = 0;
}

void impossible_start(ImpossibleFinder *finder, Setting setting) {
  finder->length = finder->suspects.count = 0;
  follow(finder, machine_start_pair(finder->machine) + setting.number, ANY_OUTPUT);
  move_on(finder);
}

void impossible_step(ImpossibleFinder *finder, uint32_t input, uint32_t output, uint64_t line) {
  if (finder->suspects.count > MOST_SUSPECTS)
    return;
  bool suspect = false;
  for (size_t at = 0; at < finder->states.count; at++)
    suspect |=
        follow(finder, machine_pair(finder->machine, finder->states.items[at], input), output);
  move_on(finder);
  if (suspect)
    ARRAY_PUSH(finder->arena, &finder->suspects,
               (ImpossibleStep){.step = finder->length, .line = line, .input = input});
  finder->length++;
}

static Impossibility confirm(const ImpossibleFinder *finder, const Verdict *verdict,
                             uint64_t step) {
  if (finder->decision.status == STATUS_RESOLVED)
    return IMPOSSIBLE_FOR_ALL;
  if (step >= verdict->kept.length)
    return IMPOSSIBLE_UNDECIDED;
  Arena scratch = {0};
  Forecast forecast = engine_forecast(
      &scratch, finder->engine, test_prefix(verdict->kept, (size_t)step + 1), verdict->outputs);
  Impossibility kind = IMPOSSIBLE_NOWHERE;
  for (size_t at = 0; at < forecast.outputs.count; at++)
    if (forecast.outputs.items[at] == finder->machine->never)
      kind = forecast.outputs.count == 1 ? IMPOSSIBLE_FOR_ALL : IMPOSSIBLE_FOR_SOME;
  arena_release(&scratch);
  return kind == IMPOSSIBLE_NOWHERE || forecast.exact ? kind : IMPOSSIBLE_UNDECIDED;
}

ImpossibleStep impossible_find(const ImpossibleFinder *finder, const Verdict *verdict) {
  for (size_t at = 0; at < finder->suspects.count; at++) {
    ImpossibleStep suspect = finder->suspects.items[at];
    if (verdict->kind == VERDICT_FAIL && suspect.step > verdict->wrong_step)
      break;
    suspect.kind =
        at < MOST_SUSPECTS ? confirm(finder, verdict, suspect.step) : IMPOSSIBLE_UNDECIDED;
    if (suspect.kind != IMPOSSIBLE_NOWHERE)
      return suspect;
  }
  return (ImpossibleStep){0};
}
