// The readings under which each case is enabled, by any of the values that are declared.

#include "syntax/lower/lowerer.h"

typedef struct {
  Lowerer *lowerer;
  uint32_t cell;
  const Indices *lines;
  bool enabled;
} Probe;

// NOLINTBEGIN(misc-no-recursion): the evaluator bounds the depth.

static bool seek_values(void *context) {
  Probe *probe = context;
  Evaluator *evaluator = &probe->lowerer->evaluator;
  Bounds holds = evaluate_case(evaluator, probe->cell, probe->lines);
  if (holds.open != NONE)
    return evaluator_halve(evaluator, holds.open, seek_values, probe);
  probe->enabled = holds.low;
  return !probe->enabled;
}

// Doubts are named before other words, so once another is, no doubt has a say any more.
static uint32_t select_enabled(void *context) {
  Probe *probe = context;
  Lowerer *lowerer = probe->lowerer;
  uint32_t open = evaluate_case(&lowerer->evaluator, probe->cell, probe->lines).open;
  if (open != NONE && lowerer->spec->words.items[open].kind == WORD_DOUBT)
    return evaluator_fork(&lowerer->evaluator, &lowerer->selectors, open, select_enabled, probe);
  seek_values(probe);
  return EXIT_LEAF + probe->enabled;
}

// NOLINTEND(misc-no-recursion)

void lower_case_conditions(Lowerer *lowerer) {
  const Specification *spec = lowerer->spec;
  const Condition **conditions = ARENA_NEW(lowerer->arena, const Condition *, spec->cases.count);
  lowerer->lowered->map.conditions = conditions;
  for (uint32_t choice = 0; spec->doubts.count && choice < spec_initial_case(spec); choice++) {
    const Case *found = &spec->cases.items[choice];
    if (found->lines.count == 0)
      continue;
    lowerer->line = found->lines.items[0];
    evaluator_free_parameters(&lowerer->evaluator, found->input);
    uint32_t root = select_enabled(
        &(Probe){lowerer, spec_cell(spec, found->scope, found->input), &found->lines, false});
    if (!evaluator_holds(&lowerer->evaluator))
      return;
    if (root < EXIT_LEAF) {
      Condition condition = {selectors_finish(&lowerer->selectors, root, choice), 1};
      conditions[choice] = ARENA_COPY(lowerer->arena, &condition, 1);
    }
  }
}
