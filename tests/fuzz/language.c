// Any bytes, as a model: through reading, the analysis and a reduction.
#include <string.h>

#include "analysis/analysis.h"
#include "analysis/fixes/reduce.h"
#include "diagnostics.h"

// A few `?` or a counter can spell millions, and the run would crawl.
enum { MOST_TRANSITIONS = 5000 };

static const Effort EFFORT = {.budget = 1};

static void check_reduction(Arena *arena, Text text, const Source *source, const Analysis *before) {
  Reduction reduction = reduce_source(arena, source, EFFORT);
  const Source *reduced = source_read(arena, edits_apply(arena, text, &reduction.edits));
  REQUIRE(reduced->valid);
  Analysis after = analysis_run(arena, reduced, EFFORT, PRECISION_QUICK, 0);
  if (before->status != STATUS_UNDECIDED && after.status != STATUS_UNDECIDED)
    REQUIRE(before->status == after.status);
  // Rules keep their behaviours, but may lose a doubt that no longer has a say.
  if (!source->spec.has_rules && before->count.kind == COUNT_EXACT &&
      after.count.kind == COUNT_EXACT)
    REQUIRE(strcmp(before->count.digits, after.count.digits) == 0);
}

static void check_analysis(Arena *arena, Text text, const Source *source) {
  Analysis analysis = analysis_run(arena, source, EFFORT, PRECISION_QUICK, 0);
  check_diagnostics(&analysis.diagnostics, text);
  REQUIRE((analysis.status == STATUS_INVALID) == !source->valid);
  REQUIRE(!analysis.count.digits == !source->valid);
  if (!source->valid)
    return;
  REQUIRE((analysis.status == STATUS_CONFLICT) == (strcmp(analysis.count.digits, "0") == 0));
  check_reduction(arena, text, source, &analysis);
}

static void check_selector(const ChoiceTable *choices, Selector selector, uint32_t leaf_count) {
  REQUIRE(selector.first < selector.end);
  for (uint32_t at = selector.first; at < selector.end; at++) {
    Fork fork = choices->forks[at];
    for (uint32_t rank = 0; rank < choice_degree(choices, fork.choice); rank++) {
      uint32_t exit = choices->exits[fork.first_exit + rank];
      REQUIRE(exit < EXIT_LEAF ? at < exit && exit < selector.end : exit - EXIT_LEAF < leaf_count);
    }
  }
}

static void check_machine(const Source *source) {
  const Machine *machine = &source->named.model.machine;
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    check_selector(&machine->choices, machine->selectors[pair],
                   machine->first[pair + 1] - machine->first[pair]);
  for (uint32_t at = 0; at < machine->transition_count; at++) {
    uint32_t alternative = source->map.alternative_of[at];
    REQUIRE(machine->transitions[at].target < machine->state_count);
    REQUIRE(alternative < source->spec.alternatives.count ||
            machine->transitions[at].output == machine->never);
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Arena arena = {0};
  Text text = {(const char *)data, size};
  const Source *source = source_read(&arena, text);
  check_diagnostics(&source->diagnostics, text);
  if (source->valid)
    check_machine(source);
  if (!source->valid || source->named.model.machine.transition_count <= MOST_TRANSITIONS)
    check_analysis(&arena, text, source);
  arena_release(&arena);
  return 0;
}
