#include "analysis/asking/stake.h"

#include "analysis/fixes/amend.h"
#include "analysis/fixes/guards.h"
#include "analysis/points.h"
#include "analysis/usage.h"

// The states that the transitions lead to from some states, with the output.
static Indices states_after(Arena *arena, const Machine *machine, const Indices *states,
                            const Indices *taken, uint32_t output) {
  Indices after = {0};
  for (size_t at = 0; at < taken->count; at++) {
    Transition transition = machine->transitions[taken->items[at]];
    if (!states || (indices_contain(states, transition.pair / machine->input_count) &&
                    (output == ANY_OUTPUT || output == transition.output)))
      ARRAY_PUSH(arena, &after, transition.target);
  }
  indices_sort(&after);
  return after;
}

// The walk may keep too many states, but never too few.
static uint32_t state_before(Arena *scratch, const Source *source, const Engine *engine, Test test,
                             const uint32_t *outputs) {
  const Machine *machine = &source->named.model.machine;
  const Indices *taken = engine_paths(scratch, engine, test_prefix(test, test.length - 1)).taken;
  if (!taken)
    return NONE;
  Indices states = states_after(scratch, machine, NULL, taken, ANY_OUTPUT);
  for (size_t step = 0; step + 1 < test.length; step++)
    states = states_after(scratch, machine, &states, &taken[step + 1], outputs[step]);
  uint32_t state = states.count ? map_state(&source->map, states.items[0]) : NONE;
  for (size_t at = 1; at < states.count; at++)
    if (map_state(&source->map, states.items[at]) != state)
      return NONE;
  return state;
}

static void add_readings(Arena *arena, const Source *source, const Usage *usage, Stake *stake) {
  const Specification *spec = &source->spec;
  const Domain *domain = &spec->words.items[stake->doubt].domain;
  for (uint32_t rank = 0; usage && rank < domain->count; rank++) {
    if (usage[usage_reading_pick(source, stake->doubt, rank)].standing == STANDING_RULED_OUT)
      continue;
    Buffer value = {.arena = arena};
    spec_add_value(&value, spec, domain->type, domain_value(domain, rank));
    StakeReading reading = {rank, buffer_text(&value),
                            guard_of_reading(arena, spec, stake->doubt, rank)};
    ARRAY_PUSH(arena, &stake->readings, reading);
  }
}

Stake stake_of(Arena *arena, const Source *source, const Engine *engine, Test test,
               const uint32_t *outputs) {
  Arena scratch = {0};
  Stake stake = {.wording = text_of(""),
                 .line = NONE,
                 .state = state_before(&scratch, source, engine, test, outputs),
                 .doubt = NONE};
  Indices choices = engine_stakes(&scratch, engine, test, outputs);
  if (choices.count) {
    Point point = point_of_choice(&scratch, source, choices.items[0]);
    stake.wording = point_wording(arena, source, &point);
    stake.line = point.lines.items[0];
    stake.doubt = point.doubt;
  }
  if (stake.doubt != NONE)
    add_readings(arena, source, engine_census(&scratch, engine, PRECISION_QUICK).usage, &stake);
  arena_release(&scratch);
  return stake;
}

Edits stake_assume(Arena *arena, const Source *source, const StakeReading *reading) {
  const Tree *tree = &source->tree;
  Amendment amendment = {.arena = arena, .source = source};
  amend_add_after(&amendment, &tree->lines.items[tree->lines.count - 1],
                  text_of(arena_format(arena, "assume [%s]", reading->guard.bytes)));
  return amend_finish(&amendment);
}

DoubtCount doubts_settled(const Source *source, const Usage *usage) {
  Arena scratch = {0};
  Points points = points_find(&scratch, source);
  DoubtCount count = {.total = points.count};
  for (size_t at = 0; at < points.count; at++)
    count.settled += point_is_settled(source, usage, &points.items[at]);
  arena_release(&scratch);
  return count;
}
