// Which answers stand alone. Rivals with a single change show most of them at once. The others are
// left out in halves, so that one proof may clear many.
#include "engine/confirming/confirm.h"

#include <string.h>

#include "engine/proving/decision.h"

// Leaving out several answers is only a short cut, so it may take one such part of what is left.
enum { SHORT_CUT_PARTS = 32 };

Candidate rival_candidate(const Engine *engine, Rival rival, uint32_t *room) {
  const Machine *machine = engine->witness.machine;
  if (rival.chosen)
    return (Candidate){machine, rival.chosen};
  memcpy(room, engine->witness.chosen, machine->choices.count * sizeof *room);
  room[machine->choices.choice_of[rival.pick]] = rival.pick;
  return (Candidate){machine, room};
}

static void add_choices(Arena *arena, const ChoiceTable *table, Selector selector,
                        Indices *choices) {
  for (uint32_t fork = selector.first; fork < selector.end; fork++)
    if (choice_degree(table, table->forks[fork].choice) > 1)
      ARRAY_PUSH(arena, choices, table->forks[fork].choice);
}

// The choices that the oracle may consult in an answer. Changing another makes no difference to it.
static Indices choices_on_way(Arena *arena, Candidate oracle, const Answer *answer) {
  const Machine *machine = oracle.machine;
  Indices choices = {0};
  for (const Answer *part = answer; part; part = part->also) {
    if (part->kind == ANSWER_ASSUME) {
      add_choices(arena, &machine->choices, part->assumed.selector, &choices);
      continue;
    }
    uint32_t pair = machine_start_pair(machine) + part->test.setting.number;
    for (size_t step = 0;; step++) {
      add_choices(arena, &machine->choices, machine->selectors[pair], &choices);
      if (step == part->test.length)
        break;
      uint32_t state = machine->transitions[machine_taken(machine, oracle.chosen, pair)].target;
      pair = machine_pair(machine, state, part->test.inputs[step]);
    }
  }
  indices_sort(&choices);
  return choices;
}

#define REFUTED_FOR_GOOD (NONE - 1)

// `refuters` has for each pick the one answer that refutes it, NONE, or REFUTED_FOR_GOOD.
static void note_refuted(Operation *operation, uint32_t number, uint32_t *chosen,
                         uint32_t *refuters) {
  Candidate oracle = operation->engine->witness;
  const Answer *answer = &operation->engine->model.answers.items[number];
  const uint32_t *first_pick = oracle.machine->choices.first_pick;
  uint64_t steps = 2 * (answer->test.length + 1);
  for (const Answer *part = answer->also; part; part = part->also)
    steps += 2 * (part->test.length + 1);
  Arena scratch = {0};
  Indices choices = choices_on_way(&scratch, oracle, answer);
  for (size_t at = 0; at < choices.count; at++) {
    uint32_t choice = choices.items[at];
    for (uint32_t pick = first_pick[choice]; pick < first_pick[choice + 1]; pick++) {
      if (pick == oracle.chosen[choice] || refuters[pick] == REFUTED_FOR_GOOD ||
          !budget_spend(&operation->budget, steps))
        continue;
      chosen[choice] = pick;
      if (!candidate_agrees((Candidate){oracle.machine, chosen}, answer))
        refuters[pick] =
            refuters[pick] == NONE && answer->kind != ANSWER_ASSUME ? number : REFUTED_FOR_GOOD;
    }
    chosen[choice] = oracle.chosen[choice];
  }
  arena_release(&scratch);
}

LoneRivals lone_rivals_of_single_changes(Operation *operation) {
  const Model *model = &operation->engine->model;
  uint32_t pick_count = model->machine.choices.pick_count;
  LoneRivals lone = {.alone = ARENA_NEW(&operation->scratch, bool, model->answers.count)};
  uint32_t *refuters = indices_unset(&operation->scratch, pick_count);
  uint32_t *chosen = operation_copy_witness(operation, &operation->scratch);
  uint64_t limit = budget_narrow(&operation->budget, budget_left(&operation->budget) / 4);
  for (uint32_t at = 0; at < model->answers.count && budget_holds(&operation->budget); at++)
    note_refuted(operation, at, chosen, refuters);
  // An answer that was not tried might refute any of them.
  for (uint32_t pick = 0; pick < pick_count && budget_holds(&operation->budget); pick++)
    if (refuters[pick] < REFUTED_FOR_GOOD) {
      lone.alone[refuters[pick]] = true;
      ARRAY_PUSH(&operation->scratch, &lone.rivals, (Rival){.pick = pick});
    }
  budget_restore(&operation->budget, limit);
  return lone;
}

typedef struct {
  Operation *operation;
  LoneRivals *lone;
  unsigned draws;
  Answers doubted; // Those not yet known to stand alone.
  Indices numbers; // Of each of them in the model.
} Prover;

// Looks in a wider space for a rival of the oracle. Adds it to `rivals`, unless that is NULL.
static Existence find_rival_in(Operation *operation, const Space *space, Rivals *rivals) {
  Engine wider = *operation->engine;
  Operation inner = {&wider, operation->budget, {random_next(&operation->random)}, {0}};
  wider.space = *space;
  wider.live = picks_live_transitions(&inner.scratch, &space->picks);
  budget_spend(&inner.budget, wider.model.machine.transition_count);
  Candidate rival = {0};
  Existence existence = find_rival(&inner, &rival);
  if (existence == EXISTENCE_SOME && rivals) {
    Rival kept = {ARENA_COPY(&operation->scratch, rival.chosen, rival.machine->choices.count),
                  NONE};
    ARRAY_PUSH(&operation->scratch, rivals, kept);
  }
  operation->budget = inner.budget;
  operation_end(&inner);
  return existence;
}

static void settle_one(Prover *prover, const Space *space, size_t at) {
  LoneRivals *lone = prover->lone;
  Existence existence = find_rival_in(prover->operation, space, &lone->rivals);
  lone->alone[prover->numbers.items[at]] = existence == EXISTENCE_SOME;
  lone->complete &= existence != EXISTENCE_UNDECIDED;
  for (unsigned draw = 1; draw < prover->draws && existence == EXISTENCE_SOME; draw++)
    existence = find_rival_in(prover->operation, space, &lone->rivals);
}

static bool is_resolved_in_haste(Operation *operation, const Space *space) {
  uint64_t limit =
      budget_narrow(&operation->budget, budget_left(&operation->budget) / SHORT_CUT_PARTS);
  Existence existence = find_rival_in(operation, space, NULL);
  budget_restore(&operation->budget, limit);
  return existence == EXISTENCE_NONE;
}

// Settles the doubted answers from `first` up to `end`. All others are in `base` or in `added`.
// NOLINTNEXTLINE(misc-no-recursion): each call halves the range.
static void settle(Prover *prover, const Space *base, const Answer *added, size_t added_count,
                   size_t first, size_t end) {
  Arena arena = {0};
  Space space = {0};
  if (space_narrow(&arena, base, added, added_count, &prover->operation->budget, &space) !=
      EXISTENCE_SOME) {
    prover->lone->complete = false;
  } else if (end - first == 1) {
    settle_one(prover, &space, first);
  } else if (!is_resolved_in_haste(prover->operation, &space)) {
    size_t middle = first + (end - first) / 2;
    settle(prover, &space, prover->doubted.items + middle, end - middle, first, middle);
    settle(prover, &space, prover->doubted.items + first, middle - first, middle, end);
  }
  arena_release(&arena);
}

void lone_rivals_complete(Operation *operation, LoneRivals *lone, unsigned draws) {
  const Model *model = &operation->engine->model;
  Prover prover = {.operation = operation, .lone = lone, .draws = draws};
  Answers kept = {0};
  for (uint32_t at = 0; at < model->answers.count; at++) {
    Answer answer = model->answers.items[at];
    if (answer.kind == ANSWER_ASSUME || lone->alone[at]) {
      ARRAY_PUSH(&operation->scratch, &kept, answer);
    } else {
      ARRAY_PUSH(&operation->scratch, &prover.doubted, answer);
      ARRAY_PUSH(&operation->scratch, &prover.numbers, at);
    }
  }
  lone->complete = true;
  if (prover.doubted.count == 0)
    return;
  Space whole = space_whole(&operation->scratch, &model->machine, &operation->budget);
  settle(&prover, &whole, kept.items, kept.count, 0, prover.doubted.count);
}

Certainty lone_rivals_certainty(const LoneRivals *lone) {
  if (lone->rivals.count > 0)
    return CERTAINTY_NO;
  return lone->complete ? CERTAINTY_YES : CERTAINTY_UNKNOWN;
}

Certainty certainty_without_oracle(Status status) {
  return status == STATUS_UNDECIDED ? CERTAINTY_UNKNOWN : CERTAINTY_NO;
}

Confirmation engine_confirmation(Arena *arena, const Engine *engine) {
  Operation operation = operation_start(engine, ACTIVITY_CONFIRMING, 0);
  Status status = engine_decide(&operation.scratch, engine).status;
  Confirmation confirmation = {.confirmed = certainty_without_oracle(status)};
  if (status == STATUS_RESOLVED) {
    LoneRivals lone = lone_rivals_of_single_changes(&operation);
    lone_rivals_complete(&operation, &lone, 1);
    confirmation =
        (Confirmation){lone_rivals_certainty(&lone),
                       ARENA_COPY(arena, lone.alone, engine->model.answers.count), lone.complete};
  }
  operation_end(&operation);
  return confirmation;
}
