#include "syntax/named.h"

Vocabulary vocabulary_extensible(Arena *arena, const Vocabulary *names) {
  Vocabulary copy = *names;
  copy.outputs = (Names){0};
  for (uint32_t output = 0; output < names_count(&names->outputs); output++)
    names_add(arena, &copy.outputs, names->outputs.texts.items[output]);
  return copy;
}

NamedModel named_candidate(Arena *arena, const Vocabulary *names, Candidate candidate) {
  Machine machine = *candidate.machine;
  uint32_t *first = ARENA_NEW(arena, uint32_t, (size_t)machine.pair_count + 1);
  Transition *transitions = ARENA_NEW(arena, Transition, machine.pair_count);
  for (uint32_t pair = 0; pair < machine.pair_count; pair++) {
    transitions[pair] = machine.transitions[candidate.chosen[pair]];
    first[pair + 1] = pair + 1;
  }
  machine.transition_count = machine.pair_count;
  machine.first = first;
  machine.transitions = transitions;
  machine_choose_freely(arena, &machine);
  return (NamedModel){{.machine = machine}, *names};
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
