#include "analysis/fixes/repair/search.h"

enum {
  SEARCH_BUDGET = 300, // Someone waits for a menu.
  ENGINE_PARTS = 10,   // One call of the engine gets this fraction of it.
  MOST_TRIES = 1000,
  // Roughly what reading a text and opening an engine take.
  STEPS_PER_BYTE = 50,
  STEPS_PER_TRANSITION = 200,
};

RepairSearch repair_search_start(Arena *arena, const Source *source, Effort effort) {
  effort = effort_at_most(effort, SEARCH_BUDGET);
  return (RepairSearch){.arena = arena,
                        .source = source,
                        .effort = effort_at_most(effort, effort.budget / ENGINE_PARTS + 1),
                        .budget = budget_start(effort)};
}

bool repair_search_goes_on(const RepairSearch *search) {
  return !search->found.title && names_count(&search->tried) < MOST_TRIES &&
         budget_holds(&search->budget);
}

void repair_search_try(RepairSearch *search, const char *title, Amendment *amendment) {
  uint32_t known = names_count(&search->tried);
  if (!repair_search_goes_on(search) ||
      names_add(search->arena, &search->tried, text_of(title)) < known)
    return;
  Edits edits = amend_finish(amendment);
  Arena scratch = {0};
  Text text = edits_apply(&scratch, search->source->tree.text, &edits);
  const Source *changed = source_read(&scratch, text);
  Existence existence =
      changed->valid
          ? engine_existence(engine_open(&scratch, &changed->named.model, search->effort))
          : EXISTENCE_NONE;
  arena_release(&scratch);
  if (existence == EXISTENCE_SOME)
    search->found = (Action){title, edits};
  uint64_t transitions = search->source->named.model.machine.transition_count;
  budget_spend(&search->budget,
               STEPS_PER_BYTE * text.length + STEPS_PER_TRANSITION * transitions +
                   (existence == EXISTENCE_UNDECIDED ? search->budget.whole / ENGINE_PARTS : 0));
}
