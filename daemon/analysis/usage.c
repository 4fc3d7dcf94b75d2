#include "analysis/usage.h"

#include <string.h>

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

// Equal for two mentions of one line just if they differ only in their case.
static uint32_t spelling_of(Arena *scratch, Names *spellings, const Specification *spec,
                            const Mention *mention) {
  const Alternative *alternative = &spec->alternatives.items[mention->alternative];
  const uint32_t key[] = {mention->source, mention->target,     mention->input,
                          mention->output, alternative->target, alternative->output};
  return names_add(scratch, spellings, (Text){(const char *)key, sizeof key});
}

static void spare_used_spellings(const Specification *spec, size_t start, size_t end,
                                 bool *flagged) {
  Arena scratch = {0};
  Names used = {0};
  for (size_t at = start; at < end; at++)
    if (!flagged[at])
      spelling_of(&scratch, &used, spec, &spec->mentions.items[at]);
  uint32_t used_count = names_count(&used);
  for (size_t at = start; at < end; at++)
    flagged[at] = spelling_of(&scratch, &used, spec, &spec->mentions.items[at]) >= used_count;
  arena_release(&scratch);
}

bool *usage_ruled_out_mentions(Arena *arena, const Source *source, const Usage *usage) {
  const Specification *spec = &source->spec;
  bool *flagged = ARENA_NEW(arena, bool, spec->mentions.count);
  for (size_t at = 0; at < spec->mentions.count; at++)
    flagged[at] = usage[spec->mentions.items[at].alternative].standing == STANDING_RULED_OUT;
  for (size_t start = 0, end = 0; spec->has_rules && start < spec->mentions.count; start = end) {
    end = spec_mentions_end(spec, start);
    if (memchr(flagged + start, true, end - start) && memchr(flagged + start, false, end - start))
      spare_used_spellings(spec, start, end, flagged);
  }
  return flagged;
}
