#include "analysis/usage.h"

Use usage_of_alternative(const Source *source, uint32_t alternative) {
  return (Use){alternative,
               source->map.conditions[source->spec.alternatives.items[alternative].choice]};
}

uint32_t usage_reading_pick(const Source *source, uint32_t doubt, uint32_t rank) {
  const ChoiceTable *choices = &source->named.model.machine.choices;
  return choices->first_pick[spec_doubt_choice(&source->spec, doubt)] + rank;
}

Census usage_census(Arena *arena, const Source *source, const Engine *engine, unsigned precision) {
  Census census = engine_census(arena, engine, precision);
  Arena scratch = {0};
  ARRAY(Use) uses = {0};
  for (uint32_t at = 0; census.usage && at < source->spec.alternatives.count; at++) {
    Use use = usage_of_alternative(source, at);
    if (use.condition)
      ARRAY_PUSH(&scratch, &uses, use);
  }
  if (uses.count) {
    const Usage *found = engine_usages(&scratch, engine, &census, uses.items, uses.count);
    Usage *usage = ARENA_COPY(arena, census.usage, source->named.model.machine.choices.pick_count);
    for (size_t at = 0; at < uses.count; at++)
      usage[uses.items[at].pick] = found[at];
    census.usage = usage;
  }
  arena_release(&scratch);
  return census;
}

size_t usage_count_left(const Source *source, const Usage *usage, uint32_t choice) {
  const uint32_t *first = source->named.model.machine.choices.first_pick + choice;
  size_t left = 0;
  for (uint32_t pick = first[0]; pick < first[1]; pick++)
    left += usage[pick].standing != STANDING_RULED_OUT;
  return left;
}
