#include "analysis/drafting/behaviour.h"

#include <stdlib.h>
#include <string.h>

#include "model/minimise.h"

typedef struct {
  const char *name;
  uint32_t number;
} Input;

// A breadth-first walk, which numbers states and outputs as it meets them.
typedef struct {
  Arena *arena;
  const Machine *machine;
  Indices states, outputs;
  uint32_t *state_numbers, *output_numbers;
  Indices table;
} NumberingWalk;

static int by_name(const void *left, const void *right) {
  return strcmp(((const Input *)left)->name, ((const Input *)right)->name);
}

static bool ignores(const Machine *machine, uint32_t input, uint32_t silent) {
  for (uint32_t state = 0; state < machine->state_count; state++) {
    uint32_t pair = machine_pair(machine, state, input);
    Transition first = machine->transitions[machine->first[pair]];
    if (machine_degree(machine, pair) > 1 || first.output != silent || first.target != state)
      return false;
  }
  return true;
}

// Those that the machine does not ignore, in the order of their names.
static Indices heeded_inputs(Arena *arena, const Machine *machine, const Vocabulary *names) {
  Input *inputs = ARENA_NEW(arena, Input, machine->input_count);
  for (uint32_t input = 0; input < machine->input_count; input++)
    inputs[input] = (Input){names_get(&names->inputs, input), input};
  qsort(inputs, machine->input_count, sizeof *inputs, by_name);
  Indices heeded = {0};
  for (uint32_t at = 0; at < machine->input_count; at++)
    if (!ignores(machine, inputs[at].number, names->silent))
      ARRAY_PUSH(arena, &heeded, inputs[at].number);
  return heeded;
}

static void add_met(NumberingWalk *walk, Indices *met, uint32_t *numbers, uint32_t item) {
  if (numbers[item] == NONE) {
    numbers[item] = (uint32_t)met->count;
    ARRAY_PUSH(walk->arena, met, item);
  }
  ARRAY_PUSH(walk->arena, &walk->table, numbers[item]);
}

static void add_pair(NumberingWalk *walk, uint32_t pair) {
  const Machine *machine = walk->machine;
  ARRAY_PUSH(walk->arena, &walk->table, machine_degree(machine, pair));
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
    add_met(walk, &walk->states, walk->state_numbers, machine->transitions[at].target);
    if (pair != machine_start_pair(machine))
      add_met(walk, &walk->outputs, walk->output_numbers, machine->transitions[at].output);
  }
}

// No name is empty or holds a NUL, so NULs can end each name and the list.
static void add_names(Buffer *key, const Names *names, const Indices *numbers) {
  for (size_t at = 0; at < numbers->count; at++) {
    buffer_add(key, names->texts.items[numbers->items[at]]);
    buffer_add_byte(key, '\0');
  }
  buffer_add_byte(key, '\0');
}

static Text spell(Arena *arena, const Machine *machine, const Vocabulary *names) {
  Indices inputs = heeded_inputs(arena, machine, names);
  NumberingWalk walk = {.arena = arena,
                        .machine = machine,
                        .state_numbers = indices_unset(arena, machine->state_count),
                        .output_numbers = indices_unset(arena, names_count(&names->outputs))};
  add_pair(&walk, machine_start_pair(machine));
  for (size_t state = 0; state < walk.states.count; state++)
    for (size_t input = 0; input < inputs.count; input++)
      add_pair(&walk, machine_pair(machine, walk.states.items[state], inputs.items[input]));
  Buffer key = {.arena = arena};
  add_names(&key, &names->inputs, &inputs);
  add_names(&key, &names->outputs, &walk.outputs);
  buffer_add(&key, text_of_indices(&walk.table));
  return buffer_text(&key);
}

Behaviour behaviour_of(Arena *arena, const NamedModel *named, Effort effort) {
  const Machine *machine = &named->model.machine;
  bool is_deterministic = machine->transition_count == machine->pair_count;
  Budget budget = budget_start(effort);
  Machine minimal;
  bool is_minimal = is_deterministic &&
                    candidate_minimise(arena, candidate_first(arena, machine), &budget, &minimal);
  return (Behaviour){spell(arena, is_minimal ? &minimal : machine, &named->names),
                     is_deterministic && !is_minimal};
}
