// The fewest transitions that end a conflict. A pair is "opened" by allowing it every transition.
// Each conflict yields the pairs that its answers can reach, one of which must be opened. A
// smallest set that meets all such demands is tried, until one leaves a candidate.
#include "engine/conflicts/blame.h"
#include "engine/conflicts/hitting_set.h"
#include "engine/diagrams/ties.h"
#include "engine/diagrams/unroll.h"
#include "engine/search/find.h"
#include "model/contradiction.h"

enum { STEPS_PER_TRANSITION = 30, MOST_OPENED_AT_ONCE = 20000 };

// What a new transition may change in one that the pair has.
typedef enum { CLOSED, NEW_OUTPUT, NEW_TARGET, NEW_BOTH } Opening;

typedef struct {
  Operation operation;
  const Machine *machine;
  Indices *outputs;  // For each input, the outputs worth adding, in ascending order.
  Opening *openings; // For each pair.
  IndexSets demands;
  Arena trial;   // Owns the rest, until the next trial.
  Machine wider; // A pair's own transitions come first in it.
  Space whole;
  uint32_t *chosen;
} Repairer;

// Outputs that no answer gives for an input behave alike, so the first of them stands for all.
static void finish_outputs(Arena *arena, Indices *outputs, uint32_t output_count) {
  indices_sort(outputs);
  uint32_t spare = 0;
  for (size_t at = 0; at < outputs->count && outputs->items[at] == spare; at++)
    spare++;
  if (spare < output_count)
    ARRAY_PUSH(arena, outputs, spare);
  indices_sort(outputs);
}

static Indices *outputs_worth_adding(Arena *arena, const Model *model, uint32_t output_count) {
  Indices *outputs = ARENA_NEW(arena, Indices, model->machine.input_count);
  for (size_t at = 0; at < model->answers.count; at++) {
    const Answer *answer = &model->answers.items[at];
    for (size_t step = 0; step < answer->test.length; step++) {
      uint32_t output = answer->outputs[step];
      if (output < output_count || (output != ANY_OUTPUT && answer->kind == ANSWER_EXPECT))
        ARRAY_PUSH(arena, &outputs[answer->test.inputs[step]], output);
    }
  }
  for (uint32_t input = 0; input < model->machine.input_count; input++)
    finish_outputs(arena, &outputs[input], output_count);
  return outputs;
}

static void open_pair(Repairer *repairer, MachineDraft *draft, uint32_t pair) {
  const Machine *machine = repairer->machine;
  const Indices *outputs = &repairer->outputs[pair % machine->input_count];
  Transition own = machine->transitions[machine->first[pair]];
  bool any_output = repairer->openings[pair] != NEW_TARGET;
  bool any_target = repairer->openings[pair] != NEW_OUTPUT;
  // A transition that the pair already has may come again, which changes no behaviour.
  for (size_t at = 0; at < (any_output ? outputs->count : 1); at++)
    for (uint32_t state = 0; state < (any_target ? machine->state_count : 1) &&
                             draft->added.count <= MACHINE_MOST_TRANSITIONS;
         state++)
      ARRAY_PUSH(draft->arena, &draft->added,
                 (Transition){pair, any_output ? outputs->items[at] : own.output,
                              any_target ? state : own.target});
}

static Existence try_openings(Repairer *repairer) {
  Operation *operation = &repairer->operation;
  const Machine *machine = repairer->machine;
  arena_release(&repairer->trial);
  MachineDraft draft = {&repairer->trial, machine->state_count, machine->input_count, {0}};
  for (uint32_t at = 0; at < machine->transition_count; at++)
    ARRAY_PUSH(&repairer->trial, &draft.added, machine->transitions[at]);
  for (uint32_t pair = 0; pair < machine_start_pair(machine); pair++)
    if (repairer->openings[pair] != CLOSED)
      open_pair(repairer, &draft, pair);
  if (draft.added.count > MACHINE_MOST_TRANSITIONS ||
      !budget_spend(&operation->budget, STEPS_PER_TRANSITION * draft.added.count))
    return EXISTENCE_UNDECIDED;
  repairer->wider = machine_build(&repairer->trial, &draft, 0, NULL);
  repairer->whole = space_whole(&repairer->trial, &repairer->wider, &operation->budget);
  const Answers *answers = &operation->engine->model.answers;
  return find_candidate_afresh(&repairer->trial, &repairer->whole, answers->items, answers->count,
                               &operation->random, &operation->budget, &repairer->chosen);
}

// After a failed trial. Later steps come first, since that is where a draft is seen to go wrong.
static bool add_demand(Repairer *repairer) {
  Operation *operation = &repairer->operation;
  Blame blame = blame_answers(&repairer->trial, operation, &repairer->whole);
  DiagramBuilder builder = {
      .arena = &repairer->trial, .picks = &repairer->whole.picks, .budget = &operation->budget};
  bool *listed = ARENA_NEW(&repairer->trial, bool, repairer->machine->pair_count);
  Indices demand = {0};
  for (size_t at = blame.answers.count; at--;) {
    Diagram diagram = {0};
    if (!unroll_answer(&builder, &operation->engine->model.answers.items[blame.answers.items[at]],
                       &diagram))
      return false;
    // Node 0 is the start pair, which takes no additions.
    for (uint32_t node = diagram.node_count; --node > 0;) {
      uint32_t pair = diagram.nodes[node].choice; // The machine is flat.
      if (!listed[pair] && repairer->openings[pair] == CLOSED)
        ARRAY_PUSH(&operation->scratch, &demand, pair);
      listed[pair] = true;
    }
  }
  ARRAY_PUSH(&operation->scratch, &repairer->demands, demand);
  return true;
}

static void set_openings(Repairer *repairer, const Indices *opened, Opening opening) {
  for (size_t at = 0; at < opened->count; at++)
    repairer->openings[opened->items[at]] = opening;
}

// A long demand excludes little more than the trial that it came from. This opens as many of its
// members as still leave no candidate, and adds the shorter demand of that trial.
static bool add_sharper_demand(Repairer *repairer) {
  Indices blunt = repairer->demands.items[repairer->demands.count - 1];
  for (size_t at = 0; at < blunt.count && budget_holds(&repairer->operation.budget); at++) {
    repairer->openings[blunt.items[at]] = NEW_BOTH;
    if (try_openings(repairer) != EXISTENCE_NONE)
      repairer->openings[blunt.items[at]] = CLOSED;
  }
  bool added = try_openings(repairer) == EXISTENCE_NONE && add_demand(repairer);
  set_openings(repairer, &blunt, CLOSED);
  return added;
}

static size_t latest_demand_size(const Repairer *repairer) {
  return repairer->demands.items[repairer->demands.count - 1].count;
}

// Opens the fewest pairs that leave a candidate, and ends on that trial.
static Existence open_fewest(Repairer *repairer, Indices *opened) {
  Existence existence = try_openings(repairer);
  for (; existence == EXISTENCE_NONE; existence = try_openings(repairer)) {
    if (!add_demand(repairer))
      return EXISTENCE_UNDECIDED;
    // Sharpening takes a trial for each member, so it waits until that many have failed anyway.
    if (repairer->demands.count > latest_demand_size(repairer) && !add_sharper_demand(repairer))
      return EXISTENCE_UNDECIDED;
    if (latest_demand_size(repairer) == 0)
      return EXISTENCE_NONE;
    set_openings(repairer, opened, CLOSED);
    Indices hitting = {0};
    if (!hitting_set_find(&repairer->trial, &repairer->demands, repairer->machine->pair_count,
                          opened->count, &repairer->operation.budget, &hitting))
      return EXISTENCE_UNDECIDED;
    *opened = (Indices){ARENA_COPY(&repairer->operation.scratch, hitting.items, hitting.count),
                        hitting.count, hitting.count};
    set_openings(repairer, opened, NEW_BOTH);
  }
  return existence;
}

// A small machine with every pair open shows at once what the demands would take long to.
static bool is_surely_impossible(Repairer *repairer) {
  const Machine *machine = repairer->machine;
  Budget *budget = &repairer->operation.budget;
  if ((uint64_t)machine->pair_count * machine->state_count > MOST_OPENED_AT_ONCE)
    return false;
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    repairer->openings[pair] = NEW_BOTH;
  uint64_t limit = budget_narrow(budget, budget->limit / 100);
  Existence existence = try_openings(repairer);
  budget_restore(budget, limit);
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    repairer->openings[pair] = CLOSED;
  return existence == EXISTENCE_NONE;
}

static void read_additions(const Repairer *repairer, const Indices *opened, Repair *repair) {
  for (size_t at = 0; at < opened->count; at++)
    repair->additions.items[at] = repairer->wider.transitions[repairer->chosen[opened->items[at]]];
}

static void choose_small_changes(Arena *arena, Repairer *repairer, Indices *opened,
                                 Repair *repair) {
  indices_sort(opened);
  repair->additions.items = ARENA_NEW(arena, Transition, opened->count);
  repair->additions.count = repair->additions.capacity = opened->count;
  read_additions(repairer, opened, repair);
  for (size_t at = 0; at < opened->count; at++) {
    Opening *opening = &repairer->openings[opened->items[at]];
    for (*opening = NEW_OUTPUT; *opening != NEW_BOTH; ++*opening) {
      if (try_openings(repairer) == EXISTENCE_SOME) {
        read_additions(repairer, opened, repair);
        break;
      }
    }
  }
}

// Opening a pair rebuilds the machine from its transitions, so those must say everything.
static bool is_repairable(const Model *model) {
  const Machine *machine = &model->machine;
  for (size_t at = 0; at < model->answers.count; at++)
    if (model->answers.items[at].kind == ANSWER_ASSUME || model->answers.items[at].also)
      return false;
  return machine->setting_count == 1 && machine->never == NONE && !has_tied_pair(machine);
}

Repair engine_repair(Arena *arena, const Engine *engine, uint32_t output_count) {
  const Model *model = &engine->model;
  if (answers_contradict(&model->answers))
    return (Repair){.outcome = REPAIR_CONTRADICTORY};
  if (!is_repairable(model))
    return (Repair){.outcome = REPAIR_UNDECIDED};
  Repairer repairer = {.operation = operation_start(engine, ACTIVITY_EXPLAINING, 0),
                       .machine = &model->machine};
  repairer.outputs = outputs_worth_adding(&repairer.operation.scratch, model, output_count);
  repairer.openings = ARENA_NEW(&repairer.operation.scratch, Opening, model->machine.pair_count);
  Indices opened = {0};
  Existence existence =
      is_surely_impossible(&repairer) ? EXISTENCE_NONE : open_fewest(&repairer, &opened);
  Repair repair = {.outcome = existence == EXISTENCE_NONE ? REPAIR_IMPOSSIBLE : REPAIR_UNDECIDED};
  if (existence == EXISTENCE_SOME) {
    repair.outcome = REPAIR_FOUND;
    choose_small_changes(arena, &repairer, &opened, &repair);
  }
  arena_release(&repairer.trial);
  operation_end(&repairer.operation);
  return repair;
}
