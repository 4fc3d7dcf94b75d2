#include "engine/partition.h"

#include <stdlib.h>
#include <string.h>

#include "engine/count.h"
#include "engine/find.h"

// The candidates that have given the same outputs so far.
typedef struct {
  Responses known; // At least one.
  Indices states;  // Every state that they are in, and perhaps more.
} Group;

typedef ARRAY(Group) Groups;

typedef struct {
  Call *call;
  Test test;
  size_t step; // How many steps the groups have taken.
  Groups groups, next;
  Arena arenas[2]; // For the groups after even and odd numbers of steps.
  ARRAY(Transition) moves;
  uint32_t *chosen;
} Splitter;

typedef enum { SPLIT_FITS, SPLIT_OVERFLOWS, SPLIT_UNDECIDED } Split;

static void splitter_open(Splitter *splitter, Call *call, Test test, Responses known) {
  const Engine *engine = call->engine;
  const Machine *machine = &engine->model.machine;
  *splitter =
      (Splitter){.call = call, .test = test, .chosen = call_copy_witness(call, &call->scratch)};
  Group all = {.known = known};
  all.known.capacity = known.count; // Spare room belongs to the caller.
  ARRAY_PUSH(&call->scratch, &all.known, candidate_run(&call->scratch, engine->witness, test));
  uint32_t start = machine_start_pair(machine) + test.setting.number;
  for (uint32_t at = machine->first[start]; at < machine->first[start + 1]; at++)
    if (engine->live[at])
      ARRAY_PUSH(&splitter->arenas[0], &all.states, machine->transitions[at].target);
  ARRAY_PUSH(&splitter->arenas[0], &splitter->groups, all);
}

static void splitter_close(Splitter *splitter) {
  arena_release(&splitter->arenas[0]);
  arena_release(&splitter->arenas[1]);
}

static void gather_moves(Splitter *splitter, const Group *group) {
  const Engine *engine = splitter->call->engine;
  const Machine *machine = &engine->model.machine;
  splitter->moves.count = 0;
  for (size_t state = 0; state < group->states.count; state++) {
    uint32_t pair =
        machine_pair(machine, group->states.items[state], splitter->test.inputs[splitter->step]);
    for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++)
      if (engine->live[at])
        ARRAY_PUSH(&splitter->call->scratch, &splitter->moves, machine->transitions[at]);
  }
  qsort(splitter->moves.items, splitter->moves.count, sizeof(Transition),
        transitions_by_output_and_target);
}

// Looks for a candidate of the group that gives `output` next, and adds its response to `known`.
static Outcome vouch(Splitter *splitter, const Group *group, uint32_t output, Arena *arena,
                     Responses *known) {
  Call *call = splitter->call;
  uint32_t *outputs = ARENA_COPY(arena, group->known.items[0], splitter->step + 1);
  outputs[splitter->step] = output;
  Answer answer =
      answer_of(VERDICT_EXPECT, test_prefix(splitter->test, splitter->step + 1), outputs);
  Outcome outcome = find_candidate_with(&call->engine->space, answer, &call->random, &call->budget,
                                        splitter->chosen);
  Candidate found = {call->engine->witness.machine, splitter->chosen};
  if (outcome == POSSIBLE)
    ARRAY_PUSH(arena, known, candidate_run(&call->scratch, found, splitter->test));
  return outcome;
}

// The part of a group that gives the output of the move at `*move`. Moves past that output.
static Group take_output(Splitter *splitter, const Group *group, size_t *move, Arena *arena) {
  const Transition *moves = splitter->moves.items;
  uint32_t output = moves[*move].output;
  Group part = {0};
  for (size_t first = *move; *move < splitter->moves.count && moves[*move].output == output;
       ++*move)
    if (*move == first || moves[*move].target != moves[*move - 1].target)
      ARRAY_PUSH(arena, &part.states, moves[*move].target);
  for (size_t at = 0; at < group->known.count; at++)
    if (group->known.items[at][splitter->step] == output)
      ARRAY_PUSH(arena, &part.known, group->known.items[at]);
  return part;
}

static Split split_group(Splitter *splitter, const Group *group, size_t limit, Arena *arena) {
  gather_moves(splitter, group);
  if (!budget_spend(&splitter->call->budget, 30 * splitter->moves.count + group->known.count))
    return SPLIT_UNDECIDED;
  for (size_t move = 0; move < splitter->moves.count;) {
    uint32_t output = splitter->moves.items[move].output;
    Group part = take_output(splitter, group, &move, arena);
    if (!part.known.count && vouch(splitter, group, output, arena, &part.known) == UNKNOWN)
      return SPLIT_UNDECIDED;
    if (part.known.count)
      ARRAY_PUSH(arena, &splitter->next, part);
    if (splitter->next.count > limit)
      return SPLIT_OVERFLOWS;
  }
  return SPLIT_FITS;
}

// Takes one more step, unless that makes more than `limit` groups: `next` then has `limit + 1`.
static Split split(Splitter *splitter, size_t limit) {
  Arena *arena = &splitter->arenas[(splitter->step + 1) % 2];
  arena_release(arena);
  splitter->next = (Groups){0};
  for (size_t at = 0; at < splitter->groups.count; at++) {
    Split result = split_group(splitter, &splitter->groups.items[at], limit, arena);
    if (result != SPLIT_FITS)
      return result;
  }
  splitter->groups = splitter->next;
  splitter->step++;
  return SPLIT_FITS;
}

static Question question_of(Arena *arena, Test test, const Group *groups, size_t count) {
  Question question = {
      .test = {ARENA_COPY(arena, test.inputs, test.length), test.length, test.setting}};
  for (size_t at = 0; at < count; at++) {
    Option option = {.outputs = ARENA_COPY(arena, groups[at].known.items[0], test.length)};
    ARRAY_PUSH(arena, &question.options, option);
  }
  return question;
}

bool partition_prefix(Arena *arena, Call *call, Test test, Responses known, size_t max_options,
                      Question *question) {
  Splitter splitter;
  splitter_open(&splitter, call, test, known);
  Split result = SPLIT_FITS;
  while (result == SPLIT_FITS && splitter.step < test.length &&
         splitter.groups.count <= max_options)
    result = split(&splitter, splitter.groups.count == 1 ? SIZE_MAX : max_options);
  *question = question_of(arena, test_prefix(test, splitter.step), splitter.groups.items,
                          splitter.groups.count);
  splitter_close(&splitter);
  return result != SPLIT_UNDECIDED;
}

// Options are in order, so those that only the last step parts are neighbours.
static bool last_step_splits(const Question *question) {
  const Option *options = question->options.items;
  size_t before = (question->test.length - 1) * sizeof(uint32_t);
  for (size_t at = 1; at < question->options.count; at++)
    if (memcmp(options[at - 1].outputs, options[at].outputs, before) == 0)
      return true;
  return false;
}

void question_trim(Question *question) {
  while (question->test.length > 1 && !last_step_splits(question))
    question->test.length--;
}

static bool last_step_may_happen(const Question *question, uint32_t never) {
  for (size_t at = 0; at < question->options.count; at++)
    if (question->options.items[at].outputs[question->test.length - 1] != never)
      return true;
  return false;
}

void question_finish(Question *question, const Machine *machine) {
  while (question->test.length > 1 && !last_step_may_happen(question, machine->never))
    question->test.length--;
  question->test = test_with_options_named(machine, question->test);
}

Partition engine_partition(Arena *arena, const Engine *engine, Test test, size_t limit) {
  if (engine->outcome != POSSIBLE)
    return (Partition){.question = {.test = test}, .undecided = engine->outcome == UNKNOWN};
  Call call = call_start(engine, 0);
  Splitter splitter;
  splitter_open(&splitter, &call, test, (Responses){0});
  Split result = SPLIT_FITS;
  while (result == SPLIT_FITS && splitter.step < test.length)
    result = split(&splitter, limit);
  const Groups *groups = result == SPLIT_OVERFLOWS ? &splitter.next : &splitter.groups;
  size_t count = groups->count < limit ? groups->count : limit;
  bool undecided = result == SPLIT_UNDECIDED;
  Partition partition = {question_of(arena, test, groups->items, undecided ? 0 : count),
                         .truncated = !undecided && groups->count > limit, .undecided = undecided};
  splitter_close(&splitter);
  call_end(&call);
  return partition;
}

static Count count_option(Arena *arena, Call *call, Answer answer, uint64_t allowance) {
  Arena scratch = {0};
  Space narrowed = {0};
  Outcome outcome =
      space_narrow(&scratch, &call->engine->space, &answer, 1, &call->budget, &narrowed);
  Counting counting = {.allowance = allowance, .random = &call->random, .budget = &call->budget};
  Count count = outcome == POSSIBLE ? count_space(arena, &narrowed, counting)
                                    : count_at_most(arena, &narrowed.picks);
  arena_release(&scratch);
  return count;
}

void engine_count_options(Arena *arena, const Engine *engine, Question *question) {
  Call call = call_start(engine, 0);
  for (size_t at = 0; at < question->options.count; at++) {
    Option *option = &question->options.items[at];
    // Together the options get about the work of one quick count.
    uint64_t allowance = count_allowance(&call.budget, PRECISION_QUICK) / question->options.count;
    option->count = count_option(
        arena, &call, answer_of(VERDICT_EXPECT, question->test, option->outputs), allowance);
  }
  call_end(&call);
}
