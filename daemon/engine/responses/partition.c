#include "engine/responses/partition.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "engine/counting/census.h"
#include "engine/counting/count.h"
#include "engine/diagrams/ties.h"
#include "engine/search/find.h"
#include "engine/twins/twin_outputs.h"

// The candidates that have given the same outputs so far.
typedef struct {
  Responses known; // At least one.
  Indices states;  // Every state that they are in, and perhaps more.
} Group;

typedef ARRAY(Group) Groups;

typedef struct {
  Operation *operation;
  Test test;
  size_t step;   // How many steps the groups have taken.
  size_t splits; // How many of those could have split them.
  Groups groups, next;
  Arena arenas[2]; // For the groups after even and odd numbers of splits.
  ARRAY(Transition) moves;
  uint32_t *chosen;
  uint32_t place; // Where the steps so far lead in the folding, or NONE.
} Splitter;

typedef enum { SPLIT_FITS, SPLIT_OVERFLOWS, SPLIT_UNDECIDED } Split;

static void splitter_open(Splitter *splitter, Operation *operation, Test test, Responses known) {
  const Engine *engine = operation->engine;
  const Machine *machine = &engine->model.machine;
  *splitter = (Splitter){.operation = operation,
                         .test = test,
                         .chosen = operation_copy_witness(operation, &operation->scratch)};
  splitter->place =
      engine->space.folding && engine->space.deferred ? folding_root(engine->space.folding) : NONE;
  Group all = {.known = known};
  all.known.capacity = known.count; // Spare room belongs to the caller.
  ARRAY_PUSH(&operation->scratch, &all.known,
             candidate_run(&operation->scratch, engine->witness, test));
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

// The distinct outputs and targets of the live transitions.
static void gather_moves(Splitter *splitter, const Group *group, Arena *arena) {
  const Engine *engine = splitter->operation->engine;
  const Machine *machine = &engine->model.machine;
  KeyMap seen = {.arena = arena};
  splitter->moves.count = 0;
  for (size_t state = 0; state < group->states.count; state++) {
    uint32_t pair =
        machine_pair(machine, group->states.items[state], splitter->test.inputs[splitter->step]);
    for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
      Transition move = machine->transitions[at];
      if (engine->live[at] && key_map_add(&seen, key_of(move.output, move.target), at) == at)
        ARRAY_PUSH(&splitter->operation->scratch, &splitter->moves, move);
    }
    budget_spend(&splitter->operation->budget, 4 * (uint64_t)machine_degree(machine, pair));
  }
  qsort(splitter->moves.items, splitter->moves.count, sizeof(Transition),
        transitions_by_output_and_target);
}

// A group on its way to being split by the next output.
typedef struct {
  Splitter *splitter;
  Arena *arena;
  const Group *group;
  Indices outputs; // Those that the live transitions allow.
  Groups parts;    // For each of them. A part with no known response may be empty.
  KeyMap part_of;  // From an output.
  FreshOutputs fresh;
  KeyMap settled; // From a kind of fresh output, to the first part of that kind that was searched.
} Parting;

static void add_known(Parting *parting, const uint32_t *response) {
  uint32_t part = key_map_find(&parting->part_of, response[parting->splitter->step]);
  assert(part != NONE && parting->parts.items);
  ARRAY_PUSH(parting->arena, &parting->parts.items[part].known, response);
}

static void list_parts(Parting *parting) {
  const Splitter *splitter = parting->splitter;
  for (size_t at = 0; at < splitter->moves.count; at++) {
    Transition move = splitter->moves.items[at];
    uint32_t part = key_map_add(&parting->part_of, move.output, (uint32_t)parting->parts.count);
    if (part == parting->parts.count) {
      ARRAY_PUSH(parting->arena, &parting->outputs, move.output);
      ARRAY_PUSH(parting->arena, &parting->parts, (Group){0});
    }
    ARRAY_PUSH(parting->arena, &parting->parts.items[part].states, move.target);
  }
  for (size_t at = 0; at < parting->group->known.count; at++)
    add_known(parting, parting->group->known.items[at]);
}

static void add_chosen(Parting *parting) {
  Splitter *splitter = parting->splitter;
  Candidate found = {splitter->operation->engine->witness.machine, splitter->chosen};
  add_known(parting, candidate_run(&splitter->operation->scratch, found, splitter->test));
}

// The candidate just found gives an output that no answer mentions. So no `expect` judges the pair
// that gives it, and any other output with the same target will do as well.
static void vary_output(Parting *parting) {
  Splitter *splitter = parting->splitter;
  const Machine *machine = splitter->operation->engine->witness.machine;
  Candidate found = {machine, splitter->chosen};
  Transition last = {.target = candidate_initial(found, splitter->test.setting.number)};
  for (size_t step = 0; step <= splitter->step; step++)
    last = candidate_step(found, last.target, splitter->test.inputs[step]);
  for (uint32_t at = machine->first[last.pair]; at < machine->first[last.pair + 1]; at++) {
    uint32_t part = key_map_find(&parting->part_of, machine->transitions[at].output);
    if (machine->transitions[at].target != last.target || parting->parts.items[part].known.count)
      continue;
    splitter->chosen[own_choice(machine, last.pair)] = own_pick(machine, at);
    add_chosen(parting);
  }
}

// Looks for a candidate of the group that gives the part's output next.
static Existence search_part(Parting *parting, size_t part) {
  Splitter *splitter = parting->splitter;
  Operation *operation = splitter->operation;
  uint32_t *outputs =
      ARENA_COPY(parting->arena, parting->group->known.items[0], splitter->step + 1);
  outputs[splitter->step] = parting->outputs.items[part];
  Answer answer =
      answer_of(ANSWER_EXPECT, test_prefix(splitter->test, splitter->step + 1), outputs);
  Existence existence = find_candidate_with(&operation->engine->space, answer, &operation->random,
                                            &operation->budget, splitter->chosen);
  if (existence == EXISTENCE_SOME)
    add_chosen(parting);
  return existence;
}

// The response of a candidate in which two twin outputs have changed places.
static void add_swapped(Parting *parting, const uint32_t *response, uint32_t one, uint32_t other) {
  const Splitter *splitter = parting->splitter;
  uint32_t *swapped = ARENA_COPY(&splitter->operation->scratch, response, splitter->test.length);
  for (size_t step = splitter->step; step < splitter->test.length; step++)
    if (splitter->test.inputs[step] == parting->fresh.input &&
        (swapped[step] == one || swapped[step] == other))
      swapped[step] ^= one ^ other;
  add_known(parting, swapped);
}

// Gives the part a known response, unless it is proved to be empty. False if the budget ran out.
static bool settle_part(Parting *parting, uint32_t part) {
  if (parting->parts.items[part].known.count)
    return true;
  const uint32_t *outputs = parting->outputs.items;
  uint32_t key = fresh_output_kind(&parting->fresh, outputs[part]);
  uint32_t twin = key == NONE ? NONE : key_map_find(&parting->settled, key);
  if (twin != NONE) {
    const Responses *known = &parting->parts.items[twin].known;
    if (known->count)
      add_swapped(parting, known->items[0], outputs[twin], outputs[part]);
    return true;
  }
  Existence existence = search_part(parting, part);
  if (key != NONE)
    key_map_add(&parting->settled, key, part);
  if (key != NONE && existence == EXISTENCE_SOME && !parting->fresh.any_reject)
    vary_output(parting);
  return existence != EXISTENCE_UNDECIDED;
}

// One fresh output may vouch for all others, so it goes first. False if the budget ran out.
static bool settle_fresh_part(Parting *parting) {
  Splitter *splitter = parting->splitter;
  const Engine *engine = splitter->operation->engine;
  if (parting->parts.count <= 2)
    return true;
  parting->fresh = fresh_outputs(parting->arena, engine->twin_outputs, &engine->model.answers,
                                 test_prefix(splitter->test, splitter->step + 1),
                                 parting->group->known.items[0], &splitter->operation->budget);
  for (uint32_t part = 0; part < parting->parts.count; part++)
    if (!parting->parts.items[part].known.count &&
        fresh_output_kind(&parting->fresh, parting->outputs.items[part]) != NONE)
      return settle_part(parting, part);
  return true;
}

static Split split_group(Splitter *splitter, const Group *group, size_t limit, Arena *arena) {
  gather_moves(splitter, group, arena);
  if (!budget_spend(&splitter->operation->budget, 30 * splitter->moves.count + group->known.count))
    return SPLIT_UNDECIDED;
  Parting parting = {splitter, arena, group, .part_of = {.arena = arena},
                     .settled = {.arena = arena}};
  list_parts(&parting);
  if (!settle_fresh_part(&parting))
    return SPLIT_UNDECIDED;
  for (uint32_t part = 0; part < parting.parts.count; part++) {
    if (!settle_part(&parting, part))
      return SPLIT_UNDECIDED;
    if (parting.parts.items[part].known.count)
      ARRAY_PUSH(arena, &splitter->next, parting.parts.items[part]);
    if (splitter->next.count > limit)
      return SPLIT_OVERFLOWS;
  }
  return SPLIT_FITS;
}

// Where answers are deferred, the live transitions say little, but the folding knows the steps that
// have been answered. Returns whether it knows the next.
static bool pass_answered_step(Splitter *splitter) {
  const Folding *folding = splitter->operation->engine->space.folding;
  uint32_t output = ANY_OUTPUT;
  if (splitter->place != NONE)
    splitter->place =
        folding_follow(folding, splitter->place, splitter->test.inputs[splitter->step], &output);
  if (output == ANY_OUTPUT)
    return false;
  Arena *arena = &splitter->operation->scratch;
  Indices states = {0};
  for (uint32_t state = 0; state < folding->machine->state_count; state++)
    ARRAY_PUSH(arena, &states, state);
  for (size_t at = 0; at < splitter->groups.count; at++)
    splitter->groups.items[at].states = states;
  splitter->step++;
  return true;
}

// Takes one more step, unless that makes more than `limit` groups: `next` then has `limit + 1`.
static Split split(Splitter *splitter, size_t limit) {
  if (pass_answered_step(splitter))
    return SPLIT_FITS;
  Arena *arena = &splitter->arenas[++splitter->splits % 2];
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

bool partition_prefix(Arena *arena, Operation *operation, Test test, Responses known,
                      size_t max_options, Question *question) {
  Splitter splitter;
  splitter_open(&splitter, operation, test, known);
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
  if (engine->existence != EXISTENCE_SOME)
    return (Partition){.question = {.test = test},
                       .undecided = engine->existence == EXISTENCE_UNDECIDED};
  Operation operation = operation_start(engine, ACTIVITY_RESPONDING, 0);
  Splitter splitter;
  splitter_open(&splitter, &operation, test, (Responses){0});
  Split result = SPLIT_FITS;
  while (result == SPLIT_FITS && splitter.step < test.length)
    result = split(&splitter, limit);
  const Groups *groups = result == SPLIT_OVERFLOWS ? &splitter.next : &splitter.groups;
  size_t count = groups->count < limit ? groups->count : limit;
  bool undecided = result == SPLIT_UNDECIDED;
  Partition partition = {question_of(arena, test, groups->items, undecided ? 0 : count),
                         .truncated = !undecided && groups->count > limit, .undecided = undecided};
  splitter_close(&splitter);
  operation_end(&operation);
  return partition;
}

static Count count_option(Arena *arena, Operation *operation, Answer answer, uint64_t allowance) {
  Arena scratch = {0};
  Space narrowed = {0};
  Existence existence =
      space_narrow(&scratch, &operation->engine->space, &answer, 1, &operation->budget, &narrowed);
  Count count = existence == EXISTENCE_SOME ? census_count(arena, operation, &narrowed, allowance)
                                            : count_at_most(arena, &narrowed.picks);
  arena_release(&scratch);
  return count;
}

// Counts the options from `first` on that differ only in their last step. Returns where they end.
static size_t count_alike_options(Arena *arena, Operation *operation, Question *question,
                                  size_t first) {
  const Engine *engine = operation->engine;
  Option *options = question->options.items;
  size_t last = question->test.length - 1;
  size_t end = first + 1;
  while (end < question->options.count &&
         memcmp(options[first].outputs, options[end].outputs, last * sizeof(uint32_t)) == 0)
    end++;
  FreshOutputs fresh = fresh_outputs(
      &operation->scratch, end - first > 2 ? engine->twin_outputs : NULL, &engine->model.answers,
      question->test, options[first].outputs, &operation->budget);
  KeyMap counted = {.arena = &operation->scratch};
  // Together the options get about the work of one quick count.
  uint64_t allowance =
      count_allowance(&operation->budget, PRECISION_QUICK) / question->options.count;
  for (uint32_t at = (uint32_t)first; at < end; at++) {
    uint32_t kind = fresh_output_kind(&fresh, options[at].outputs[last]);
    uint32_t twin = kind == NONE ? at : key_map_add(&counted, kind, at);
    Answer answer = answer_of(ANSWER_EXPECT, question->test, options[at].outputs);
    options[at].count =
        twin < at ? options[twin].count : count_option(arena, operation, answer, allowance);
  }
  return end;
}

void engine_count_options(Arena *arena, const Engine *engine, Question *question) {
  Operation operation = operation_start(engine, ACTIVITY_COUNTING, 0);
  if (question->test.length == 0 && question->options.count)
    question->options.items[0].count = engine_count(arena, engine, PRECISION_QUICK);
  for (size_t at = 0; at < question->options.count && question->test.length;)
    at = count_alike_options(arena, &operation, question, at);
  operation_end(&operation);
}

bool question_has_option(const Question *question, const uint32_t *outputs) {
  for (size_t at = 0; at < question->options.count; at++)
    if (memcmp(question->options.items[at].outputs, outputs,
               question->test.length * sizeof *outputs) == 0)
      return true;
  return false;
}

size_t question_first_implausible_step(const Question *question, const uint32_t *outputs) {
  size_t longest = 0;
  for (size_t at = 0; at < question->options.count; at++) {
    size_t step = 0;
    while (step + 1 < question->test.length &&
           question->options.items[at].outputs[step] == outputs[step])
      step++;
    if (step > longest)
      longest = step;
  }
  return longest;
}
