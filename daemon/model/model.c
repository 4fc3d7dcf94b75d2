#include "model/model.h"

#include <string.h>

bool test_starts_with(Test test, Test prefix) {
  return prefix.length <= test.length &&
         (prefix.length == 0 ||
          memcmp(test.inputs, prefix.inputs, prefix.length * sizeof *prefix.inputs) == 0);
}

bool test_starts_with_any(Test test, const Tests *prefixes) {
  for (size_t at = 0; at < prefixes->count; at++)
    if (test_starts_with(test, prefixes->items[at]))
      return true;
  return false;
}

Test test_with_options_named(const Machine *machine, Test test) {
  test.setting.named = 0;
  if (!machine->consults)
    return test;
  Arena scratch = {0};
  Indices pairs = {0};
  Indices next = {0};
  ARRAY_PUSH(&scratch, &pairs, machine_start_pair(machine) + test.setting.number);
  for (size_t step = 0; step <= test.length; step++) {
    next.count = 0;
    for (const uint32_t *pair = pairs.items; pair < pairs.items + pairs.count; pair++) {
      test.setting.named |= machine->consults[*pair];
      for (uint32_t at = machine->first[*pair];
           step < test.length && at < machine->first[*pair + 1]; at++)
        ARRAY_PUSH(&scratch, &next,
                   machine_pair(machine, machine->transitions[at].target, test.inputs[step]));
    }
    indices_sort(&next);
    Indices spare = pairs;
    pairs = next;
    next = spare;
  }
  arena_release(&scratch);
  return test;
}
