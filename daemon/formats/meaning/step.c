#include "formats/meaning/step.h"

#include <string.h>

#include "formats/meaning/formula.h"
#include "formats/meaning/path.h"
#include "syntax/named.h"
#include "syntax/text.h"

enum { WORK_BETWEEN_RELEASES = 100000 };

// Where a step begins: at the start if there is no configuration, and else with the offer if there
// is one.
typedef struct {
  const Indices *configuration;
  uint32_t stimulus;
  const InputLink *input_link;
  bool inner_first;
} Beginning;

Stepper *stepper_new(CompiledChart *compiled) {
  Arena *arena = compiled->arena;
  size_t places = compiled->places.count;
  Stepper *stepper = ARENA_NEW(arena, Stepper, 1);
  *stepper = (Stepper){.compiled = compiled,
                       .memories = ARENA_NEW(arena, Indices, compiled->memories.count),
                       .values = ARENA_NEW(arena, Text, names_count(&compiled->variables)),
                       .branches = {.arena = arena},
                       .assignments = {.arena = arena},
                       .times_taken = ARENA_NEW(arena, uint8_t, compiled->links.count),
                       .asked_at = ARENA_NEW(arena, uint32_t, places),
                       .entered_at = ARENA_NEW(arena, uint32_t, places),
                       .filled_at = ARENA_NEW(arena, uint32_t, places)};
  return stepper;
}

void stepper_release(Stepper *stepper) {
  arena_release(&stepper->scratch);
}

static void begin_path(Stepper *stepper, const Indices *configuration) {
  const CompiledChart *compiled = stepper->compiled;
  for (size_t at = 0; at < stepper->taken.count; at++)
    stepper->times_taken[stepper->taken.items[at]] = 0;
  stepper->decided = stepper->leaves.count = stepper->queue.count = stepper->taken.count = 0;
  stepper->conditions.count = stepper->outputs.count = stepper->chosen.count = 0;
  stepper->branches.bytes.count = stepper->assignments.bytes.count = 0;
  stepper->abandoned = false;
  for (uint32_t at = 0; at < names_count(&compiled->variables); at++)
    stepper->values[at] = configuration ? (Text){0} : compiled->first_values.items[at];
  memset(stepper->memories, 0, compiled->memories.count * sizeof *stepper->memories);
  size_t memory = 0;
  for (size_t at = 0; configuration && at < configuration->count; at++)
    if (configuration->items[at] == NONE)
      stepper->memories[memory++].items = &configuration->items[at + 1];
    else if (memory)
      stepper->memories[memory - 1].count++;
    else
      ARRAY_PUSH(compiled->arena, &stepper->leaves, configuration->items[at]);
  stepper_charge(stepper, 4 + names_count(&compiled->variables) + compiled->memories.count);
  stepper->outcome = (ChartOutcome){0};
}

// A program ends in a final state at its top.
static bool has_ended(const Stepper *stepper) {
  if (stepper->leaves.count == 0)
    return true;
  const ChartPlace *leaf = place_at(stepper->compiled, stepper->leaves.items[0]);
  return stepper->compiled->dialect.first_wins && leaf->kind == NODE_FINAL && leaf->parent == TOP;
}

// Each active leaf picks a link of its own, or else of the nearest place around it that has one.
static bool select_links(Stepper *stepper, uint32_t stimulus) {
  const CompiledChart *compiled = stepper->compiled;
  uint32_t stamp = ++stepper->stamp;
  for (size_t at = 0; at < stepper->leaves.count; at++)
    for (uint32_t place = stepper->leaves.items[at]; place != NONE && path_goes_on(stepper);
         place = place_at(compiled, place)->parent) {
      stepper_charge(stepper, 1);
      if (stepper->asked_at[place] == stamp)
        break;
      stepper->asked_at[place] = stamp;
      const Link *link = path_choose(stepper, reaction_of(compiled, place, stimulus));
      if (link) {
        microstep_add(stepper, link);
        break;
      }
    }
  return stepper->chosen.count > 0;
}

static void come_to_rest(Stepper *stepper) {
  for (size_t next = 0; path_goes_on(stepper) && !has_ended(stepper);) {
    bool moves = select_links(stepper, ON_NO_EVENT);
    while (!moves && next < stepper->queue.count)
      moves = select_links(stepper, stepper->queue.items[next++]);
    if (!moves)
      return;
    microstep_run(stepper);
  }
}

static void select_input_link(Stepper *stepper, InputLink input_link, bool inner_first) {
  const CompiledChart *compiled = stepper->compiled;
  const Reaction *reaction = &compiled->reactions.items[input_link.reaction];
  for (uint32_t place = stepper->leaves.items[0]; inner_first && place != reaction->place;
       place = place_at(compiled, place)->parent) {
    const Reaction *inner = reaction_of(compiled, place, reaction->stimulus);
    if (inner)
      path_take(stepper, inner, inner->links.count);
  }
  microstep_add(stepper, path_take(stepper, reaction, input_link.position));
}

Text text_kept(Arena *arena, Text text) {
  return text.length ? (Text){arena_string(arena, text.bytes, text.length), text.length}
                     : (Text){0};
}

static FoundName joined_outputs(Stepper *stepper) {
  FoundName output = {0};
  Buffer joined = {.arena = &stepper->scratch};
  for (size_t at = 0; at < stepper->outputs.count; at++) {
    FoundName next = stepper->outputs.items[at];
    if (next.unknown && stepper->outputs.count > 1 && !stepper->noted_unknown) {
      stepper->noted_unknown = true;
      importer_note(stepper->compiled->importer, next.span,
                    "A step with an unknown output has no other, so the actions beside this `?` "
                    "are left out, as are any like them.");
    }
    if (next.unknown || stepper->outputs.count == 1)
      return next;
    if (output.text.length == 0 || text_is(output.text, SILENT_NAME))
      output = next;
    if (text_is(next.text, SILENT_NAME))
      continue;
    buffer_add_string(&joined, joined.bytes.count ? "+" : "");
    buffer_add(&joined, next.text);
  }
  if (joined.bytes.count)
    output.text = buffer_text(&joined);
  return output;
}

// What an active state remembers is overwritten before it is used, so it tells no two apart.
static Indices configuration_now(Stepper *stepper) {
  const CompiledChart *compiled = stepper->compiled;
  size_t count = stepper->leaves.count;
  Indices end = {count ? ARENA_COPY(&stepper->scratch, stepper->leaves.items, count) : NULL, count,
                 count};
  for (size_t memory = 0; memory < compiled->memories.count; memory++) {
    const ChartPlace *history = place_at(compiled, compiled->memories.items[memory]);
    ARRAY_PUSH(&stepper->scratch, &end, NONE);
    stepper_charge(stepper, count);
    if (history->recalled_inside || !path_is_active(stepper, history->parent))
      for (size_t at = 0; at < stepper->memories[memory].count; at++)
        ARRAY_PUSH(&stepper->scratch, &end, stepper->memories[memory].items[at]);
  }
  return end;
}

static void keep_outcome(Stepper *stepper, bool at_start) {
  Arena *scratch = &stepper->scratch;
  ChartOutcome *outcome = &stepper->outcome;
  outcome->branches = text_kept(scratch, buffer_text(&stepper->branches));
  outcome->assignments = text_kept(scratch, buffer_text(&stepper->assignments));
  for (size_t at = 0; at < stepper->conditions.count; at++) {
    outcome->guard = formula_both(scratch, outcome->guard, stepper->conditions.items[at]);
    stepper_charge(stepper, outcome->guard.length);
  }
  outcome->output = joined_outputs(stepper);
  outcome->end = configuration_now(stepper);
  if (at_start)
    outcome->values =
        ARENA_COPY(scratch, stepper->values, names_count(&stepper->compiled->variables));
  // So many outcomes could never be written out.
  if (stepper->outcomes.count)
    stepper_charge(stepper, sizeof *outcome);
  ARRAY_PUSH(stepper->compiled->arena, &stepper->outcomes, *outcome);
}

static void run_path(Stepper *stepper, Beginning beginning) {
  begin_path(stepper, beginning.configuration);
  if (beginning.configuration && has_ended(stepper))
    return;
  if (beginning.input_link)
    select_input_link(stepper, *beginning.input_link, beginning.inner_first);
  else if (beginning.configuration && !select_links(stepper, beginning.stimulus))
    return;
  size_t conditions = stepper->conditions.count;
  if (path_goes_on(stepper))
    microstep_run(stepper);
  come_to_rest(stepper);
  stepper->outcome.guarded_later = stepper->conditions.count > conditions;
  if (path_goes_on(stepper))
    keep_outcome(stepper, !beginning.configuration);
}

// False after the last path.
static bool decide_otherwise(Stepper *stepper) {
  for (; stepper->decisions.count; stepper->decisions.count--) {
    PathDecision *last = &stepper->decisions.items[stepper->decisions.count - 1];
    if (++last->taken < last->count)
      return true;
  }
  return false;
}

static const ChartOutcomes *run_paths(Stepper *stepper, Beginning beginning) {
  if (stepper->work - stepper->scratch_work > WORK_BETWEEN_RELEASES) {
    arena_release(&stepper->scratch);
    stepper->scratch_work = stepper->work;
  }
  stepper->outcomes.count = stepper->decisions.count = 0;
  do
    run_path(stepper, beginning);
  while (!stepper->compiled->importer->full && decide_otherwise(stepper));
  return &stepper->outcomes;
}

const ChartOutcomes *step_start(Stepper *stepper) {
  return run_paths(stepper, (Beginning){0});
}

const ChartOutcomes *step_on_input(Stepper *stepper, const Indices *configuration,
                                   uint32_t stimulus) {
  return run_paths(stepper, (Beginning){.configuration = configuration, .stimulus = stimulus});
}

const ChartOutcomes *step_by_input_link(Stepper *stepper, uint32_t state, InputLink input_link,
                                        bool inner_first) {
  Indices configuration = {&state, 1, 1};
  return run_paths(stepper, (Beginning){.configuration = &configuration,
                                        .input_link = &input_link,
                                        .inner_first = inner_first});
}

ChartOutcome outcome_kept(Arena *arena, const ChartOutcome *outcome) {
  ChartOutcome kept = *outcome;
  kept.branches = text_kept(arena, kept.branches);
  kept.guard = text_kept(arena, kept.guard);
  kept.assignments = text_kept(arena, kept.assignments);
  kept.output.text = text_kept(arena, kept.output.text);
  kept.end.items = kept.end.count ? ARENA_COPY(arena, kept.end.items, kept.end.count) : NULL;
  kept.end.capacity = kept.end.count;
  kept.values = NULL;
  return kept;
}
