// Takes files into a merge one at a time, so that thousands need little more room than their
// behaviours.
#include "analysis/drafting/behaviour.h"
#include "analysis/drafting/merge.h"
#include "syntax/tree.h"

static Names copy_names(Arena *arena, const Names *names) {
  Names copy = {0};
  for (uint32_t at = 0; at < names_count(names); at++)
    names_add(arena, &copy, names->texts.items[at]);
  return copy;
}

static Test copy_test(Arena *arena, Test test) {
  test.inputs = ARENA_COPY(arena, test.inputs, test.length);
  return test;
}

static NamedModel *copy_without_machine(Arena *arena, const NamedModel *named) {
  NamedModel *copy = ARENA_NEW(arena, NamedModel, 1);
  copy->names = (Vocabulary){.inputs = copy_names(arena, &named->names.inputs),
                             .outputs = copy_names(arena, &named->names.outputs),
                             .own_output_count = named->names.own_output_count,
                             .silent = named->names.silent};
  for (size_t at = 0; at < named->model.answers.count; at++) {
    const Answer *answer = &named->model.answers.items[at];
    ARRAY_PUSH(arena, &copy->model.answers,
               answer_of(answer->kind, copy_test(arena, answer->test),
                         ARENA_COPY(arena, answer->outputs, answer->test.length)));
  }
  for (size_t at = 0; at < named->model.tests.count; at++)
    ARRAY_PUSH(arena, &copy->model.tests, copy_test(arena, named->model.tests.items[at]));
  return copy;
}

static Machine copy_machine(Arena *arena, Machine machine) {
  machine.first = ARENA_COPY(arena, machine.first, machine.pair_count + 1);
  machine.transitions = ARENA_COPY(arena, machine.transitions, machine.transition_count);
  machine_choose_freely(arena, &machine);
  return machine;
}

// Each pair takes a line or more, in which both states have a label.
static uint64_t count_fewest_bytes(const NamedModel *named) {
  const Machine *machine = &named->model.machine;
  const Vocabulary *names = &named->names;
  uint64_t bytes = 0;
  for (uint32_t pair = 0; pair < machine_start_pair(machine); pair++) {
    Transition first = machine->transitions[machine->first[pair]];
    bytes += text_of("a. -> a. :  / \n").length +
             names->states.texts.items[pair / machine->input_count].length +
             names->states.texts.items[first.target].length +
             names->inputs.texts.items[pair % machine->input_count].length +
             names->outputs.texts.items[first.output].length;
  }
  return bytes;
}

static void find_contributor(Arena *arena, Merge *merge, const NamedModel *named, Effort effort,
                             MergedFile *file) {
  Arena scratch = {0};
  Behaviour behaviour = behaviour_of(&scratch, named, effort);
  file->contributor = names_add(arena, &merge->behaviours, behaviour.key);
  file->ran_out = behaviour.ran_out;
  arena_release(&scratch);
}

const char *merge_add_file(Arena *arena, Merge *merge, const char *path, const NamedModel *named,
                           Effort effort) {
  NamedModel *copy = copy_without_machine(arena, named);
  MergedFile file = {
      .path = path, .named = copy, .contributor = (uint32_t)merge->contributors.count};
  if (merge->kind == MERGE_ONE_OF)
    find_contributor(arena, merge, named, effort, &file);
  if (file.contributor == merge->contributors.count) {
    copy->names.states = copy_names(arena, &named->names.states);
    copy->model.machine = copy_machine(arena, named->model.machine);
    ARRAY_PUSH(arena, &merge->contributors, (Contributor){.named = copy});
    merge->fewest_bytes += merge->kind == MERGE_ONE_OF ? count_fewest_bytes(named) : 0;
  }
  ARRAY_PUSH(arena, &merge->contributors.items[file.contributor].files,
             (uint32_t)merge->files.count);
  ARRAY_PUSH(arena, &merge->files, file);
  if (merge->fewest_bytes <= TEXT_MOST_BYTES)
    return NULL;
  return arena_format(arena,
                      "with this file, the different behaviours pass the limit of %d MiB of text. "
                      "Merge fewer files.",
                      TEXT_MOST_BYTES >> 20);
}
