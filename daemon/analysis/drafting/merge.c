#include "analysis/drafting/merge.h"

#include "analysis/drafting/merge_names.h"
#include "engine/engine.h"
#include "model/align.h"
#include "model/minimise.h"

static uint32_t translate(Arena *arena, Names *into, const Names *from, uint32_t number) {
  return names_add(arena, into, from->texts.items[number]);
}

static void unite_alphabets(Arena *arena, Merge *merge) {
  Vocabulary *names = &merge->named.names;
  for (size_t at = 0; at < merge->files.count; at++) {
    const Vocabulary *own = &merge->files.items[at].named->names;
    for (uint32_t input = 0; input < names_count(&own->inputs); input++)
      translate(arena, &names->inputs, &own->inputs, input);
    for (uint32_t output = 0; output < own->own_output_count; output++)
      translate(arena, &names->outputs, &own->outputs, output);
  }
  names->own_output_count = names_count(&names->outputs);
  names->silent = names_add(arena, &names->outputs, text_of(SILENT_NAME));
}

// Counting one for each missing input of each state, or of a file that shares another's states.
static uint64_t count_transitions(const Merge *merge) {
  uint32_t inputs = names_count(&merge->named.names.inputs);
  uint64_t count = 0;
  for (size_t at = 0; at < merge->files.count; at++) {
    const NamedModel *own = merge->files.items[at].named;
    uint64_t states = own->model.machine.state_count ? own->model.machine.state_count : 1;
    count +=
        own->model.machine.transition_count + states * (inputs - names_count(&own->names.inputs));
  }
  return count;
}

static void find_missing_inputs(Arena *arena, const Names *inputs, MergedFile *file) {
  for (uint32_t input = 0; input < names_count(inputs); input++)
    if (names_find(&file->named->names.inputs, inputs->texts.items[input]) == NONE)
      ARRAY_PUSH(arena, &file->missing_inputs, input);
}

// Lists the states to keep, and returns each state's number among those. In a deterministic
// machine, states that no test tells apart may be folded into the first of them.
static uint32_t *keep_states(Arena *arena, Contributor *contributor, bool folds, Budget *budget) {
  const Machine *machine = &contributor->named->model.machine;
  const uint32_t *twins = NULL;
  if (folds && machine->transition_count == machine->pair_count) {
    uint64_t limit = budget_narrow(budget, budget_left(budget) / 4);
    twins = candidate_first_equivalents(arena, candidate_first(arena, machine), budget);
    budget_restore(budget, limit);
  }
  uint32_t *numbers = ARENA_NEW(arena, uint32_t, machine->state_count);
  for (uint32_t state = 0; state < machine->state_count; state++) {
    bool kept = !twins || twins[state] == state;
    numbers[state] = kept ? (uint32_t)contributor->states.count : numbers[twins[state]];
    if (kept)
      ARRAY_PUSH(arena, &contributor->states, state);
  }
  return numbers;
}

// The contributor's machine, with the inputs and outputs of the merge.
static Machine translate_machine(Arena *arena, Vocabulary *names, const Contributor *contributor,
                                 const uint32_t *numbers) {
  const Machine *machine = &contributor->named->model.machine;
  const Vocabulary *own = &contributor->named->names;
  MachineDraft draft = {
      arena, (uint32_t)contributor->states.count, names_count(&names->inputs), {0}};
  for (uint32_t input = 0; input < draft.input_count; input++) {
    uint32_t own_input = names_find(&own->inputs, names->inputs.texts.items[input]);
    if (own_input == NONE)
      continue;
    for (uint32_t state = 0; state < draft.state_count; state++) {
      uint32_t pair = machine_pair(machine, contributor->states.items[state], own_input);
      for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
        Transition taken = machine->transitions[at];
        machine_draft_add(&draft, state, input,
                          translate(arena, &names->outputs, &own->outputs, taken.output),
                          numbers[taken.target]);
      }
    }
  }
  for (uint32_t at = machine->first[machine_start_pair(machine)]; at < machine->transition_count;
       at++)
    machine_draft_add_initial(&draft, numbers[machine->transitions[at].target]);
  return machine_build(arena, &draft, names->silent, NULL);
}

static uint32_t place_side_by_side(Arena *arena, Merge *merge) {
  uint32_t place_count = 0;
  for (uint32_t at = 0; at < merge->contributors.count; at++) {
    UnionMember *member = &merge->members[at];
    member->places = ARENA_NEW(arena, uint32_t, member->machine.state_count);
    for (uint32_t state = 0; state < member->machine.state_count; state++)
      member->places[state] = place_count++;
  }
  return place_count;
}

static const uint32_t *translate_steps(Arena *arena, Names *into, const Names *from,
                                       const uint32_t *steps, size_t length) {
  uint32_t *translated = ARENA_NEW(arena, uint32_t, length);
  for (size_t at = 0; at < length; at++)
    translated[at] = steps[at] == ANY_OUTPUT ? ANY_OUTPUT : translate(arena, into, from, steps[at]);
  return translated;
}

// False if the same was seen before. `outputs` is NULL for a test.
static bool is_new(Arena *arena, Names *seen, AnswerKind kind, Test test, const uint32_t *outputs) {
  Buffer key = {.arena = arena};
  buffer_format(&key, "%d %zu ", kind, test.length);
  buffer_add(&key, (Text){(const char *)test.inputs, test.length * sizeof *test.inputs});
  if (outputs)
    buffer_add(&key, (Text){(const char *)outputs, test.length * sizeof *outputs});
  uint32_t known = names_count(seen);
  return names_add(arena, seen, buffer_text(&key)) == known;
}

static void gather_answers(Arena *arena, NamedModel *into, const NamedModel *from, Names *seen) {
  for (size_t at = 0; at < from->model.answers.count; at++) {
    Answer answer = from->model.answers.items[at];
    answer.test.inputs = translate_steps(arena, &into->names.inputs, &from->names.inputs,
                                         answer.test.inputs, answer.test.length);
    answer.outputs = translate_steps(arena, &into->names.outputs, &from->names.outputs,
                                     answer.outputs, answer.test.length);
    if (is_new(arena, seen, answer.kind, answer.test, answer.outputs))
      ARRAY_PUSH(arena, &into->model.answers, answer);
  }
  for (size_t at = 0; at < from->model.tests.count; at++) {
    Test test = from->model.tests.items[at];
    test.inputs =
        translate_steps(arena, &into->names.inputs, &from->names.inputs, test.inputs, test.length);
    if (is_new(arena, seen, ANSWER_EXPECT, test, NULL))
      ARRAY_PUSH(arena, &into->model.tests, test);
  }
}

static bool contradicts(Machine machine, Answers answers, Effort effort) {
  Arena scratch = {0};
  Model model = {.machine = machine, .answers = answers};
  bool conflict =
      answers.count &&
      engine_decide(&scratch, engine_open(&scratch, &model, effort)).status == STATUS_CONFLICT;
  arena_release(&scratch);
  return conflict;
}

const char *merge_models(Arena *arena, Merge *merge, Effort effort) {
  NamedModel *named = &merge->named;
  unite_alphabets(arena, merge);
  if (count_transitions(merge) > MACHINE_MOST_TRANSITIONS)
    return arena_format(arena, "together the models pass the limit of %d transitions",
                        MACHINE_MOST_TRANSITIONS);
  Budget budget = budget_start(effort);
  bool aligns = merge->kind == MERGE_ALIGNED;
  uint32_t count = (uint32_t)merge->contributors.count;
  merge->members = ARENA_NEW(arena, UnionMember, count);
  for (uint32_t at = 0; at < count; at++) {
    Contributor *contributor = &merge->contributors.items[at];
    const uint32_t *numbers = keep_states(arena, contributor, aligns, &budget);
    merge->members[at].machine = translate_machine(arena, &named->names, contributor, numbers);
  }
  Names seen = {0};
  for (size_t at = 0; at < merge->files.count; at++) {
    find_missing_inputs(arena, &named->names.inputs, &merge->files.items[at]);
    gather_answers(arena, named, merge->files.items[at].named, &seen);
  }
  uint32_t place_count = aligns ? members_align(arena, merge->members, count, &budget)
                                : place_side_by_side(arena, merge);
  merge->united = members_unite(arena, merge->members, count, NONE, place_count);
  named->model.machine = merge->united.machine;
  merge_give_names(arena, merge);
  for (uint32_t at = 0; at < count; at++)
    merge->contributors.items[at].contradicted =
        contradicts(merge->members[at].machine, named->model.answers, effort);
  return NULL;
}
