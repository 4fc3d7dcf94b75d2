#include "syntax/named.h"

Vocabulary vocabulary_extensible(Arena *arena, const Vocabulary *names) {
  Vocabulary copy = *names;
  copy.outputs = (Names){0};
  for (uint32_t output = 0; output < names_count(&names->outputs); output++)
    names_add(arena, &copy.outputs, names->outputs.texts.items[output]);
  return copy;
}

const char *type_phrase(Type type) {
  static const char *const PHRASES[] = {"unknown", "a number", "`yes` or `no`", "a symbol"};
  return PHRASES[type];
}

bool setting_covers(const Vocabulary *names, Setting setting, uint32_t other) {
  for (size_t at = 0; at < names->options.count; at++)
    if ((setting.named >> at & 1U) && option_rank(&names->options.items[at], setting.number) !=
                                          option_rank(&names->options.items[at], other))
      return false;
  return true;
}

// For each state of the setting, its new number or NONE. Sets the names of those that stay.
static uint32_t *keep_states(Arena *arena, Arena *scratch, const NamedModel *named,
                             const bool *kept, uint32_t setting, Names *names) {
  uint32_t count = names_count(&named->names.states);
  uint32_t *numbers = indices_unset(scratch, count);
  if (!named->names.has_rules) {
    for (uint32_t state = 0; state < count; state++)
      numbers[state] = state;
    *names = named->names.states;
    return numbers;
  }
  *names = (Names){0};
  Access access = machine_access(scratch, &named->model.machine, kept);
  for (uint32_t state = 0; state < count; state++)
    if (access.by[setting * count + state] != NONE)
      numbers[state] = names_add(arena, names, named->names.states.texts.items[state]);
  return numbers;
}

typedef struct {
  const Machine *machine;
  const bool *kept;
  const uint32_t *numbers;
  uint32_t offset; // Of the setting's states.
  MachineDraft draft;
  KeyMap latest; // From an output and a target to their place in `pairs`.
  Indices pairs; // The latest pair that had them.
} Flattener;

static void flatten_pair(Flattener *flattener, uint32_t old, uint32_t pair) {
  const Machine *machine = flattener->machine;
  for (uint32_t at = machine->first[old]; at < machine->first[old + 1]; at++) {
    if (flattener->kept && !flattener->kept[at])
      continue;
    Transition move = {pair, machine->transitions[at].output,
                       flattener->numbers[machine->transitions[at].target - flattener->offset]};
    uint32_t fresh = (uint32_t)flattener->pairs.count;
    uint32_t place = key_map_add(&flattener->latest, key_of(move.output, move.target), fresh);
    if (place >= fresh)
      ARRAY_PUSH(flattener->draft.arena, &flattener->pairs, NONE);
    if (flattener->pairs.items[place] != pair)
      ARRAY_PUSH(flattener->draft.arena, &flattener->draft.added, move);
    flattener->pairs.items[place] = pair;
  }
}

NamedModel named_flatten(Arena *arena, const NamedModel *named, const bool *kept,
                         uint32_t setting) {
  const Machine *machine = &named->model.machine;
  NamedModel flat = {.names = named->names};
  flat.names.options.count = flat.names.options.capacity = 0;
  Arena scratch = {0};
  uint32_t count = names_count(&named->names.states);
  Flattener flattener = {machine, kept,
                         keep_states(arena, &scratch, named, kept, setting, &flat.names.states),
                         setting * count, .latest = {.arena = &scratch}};
  uint32_t inputs = machine->input_count;
  flattener.draft = (MachineDraft){&scratch, names_count(&flat.names.states), inputs, {0}};
  for (uint32_t state = 0; state < count; state++)
    for (uint32_t input = 0; flattener.numbers[state] != NONE && input < inputs; input++)
      flatten_pair(&flattener, machine_pair(machine, flattener.offset + state, input),
                   flattener.numbers[state] * inputs + input);
  flatten_pair(&flattener, machine_start_pair(machine) + setting,
               flattener.draft.state_count * inputs);
  flat.model.machine = machine_build(arena, &flattener.draft, flat.names.silent, NULL);
  flat.model.machine.never = machine->never;
  arena_release(&scratch);
  return flat;
}

NamedModel named_candidate(Arena *arena, const Vocabulary *names, Candidate candidate,
                           uint32_t setting) {
  const Machine *machine = candidate.machine;
  Arena scratch = {0};
  bool *taken = ARENA_NEW(&scratch, bool, machine->transition_count);
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    taken[machine_taken(machine, candidate.chosen, pair)] = true;
  NamedModel flat =
      named_flatten(arena, &(NamedModel){{.machine = *machine}, *names}, taken, setting);
  arena_release(&scratch);
  return flat;
}

Indices named_outputs(Arena *arena, const NamedModel *named) {
  const Machine *machine = &named->model.machine;
  Indices outputs = {0};
  for (uint32_t output = 0; output < named->names.own_output_count; output++)
    ARRAY_PUSH(arena, &outputs, output);
  if (named->names.silent < named->names.own_output_count)
    return outputs;
  for (uint32_t at = 0; at < machine->first[machine_start_pair(machine)]; at++)
    if (machine->transitions[at].output == named->names.silent) {
      ARRAY_PUSH(arena, &outputs, named->names.silent);
      break;
    }
  return outputs;
}

Names vocabulary_own_outputs(Arena *arena, const Vocabulary *names) {
  Names own = {0};
  for (uint32_t output = 0; output < names->own_output_count; output++)
    names_add(arena, &own, names->outputs.texts.items[output]);
  return own;
}
