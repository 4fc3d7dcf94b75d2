#include "analysis/fixes/needed_mentions.h"

typedef struct {
  const Specification *spec;
  bool *removed;
  Arena arena;
  bool *dead; // For each case: all its mentions were to go, so no candidate enables it.
} Keeper;

MentionRun mention_run_at(const Specification *spec, size_t start) {
  const Mention *mentions = spec->mentions.items;
  MentionRun run = {start, start, 0};
  for (; run.end < spec->mentions.count && mentions[run.end].line == mentions[start].line &&
         mentions[run.end].source == mentions[start].source &&
         mentions[run.end].input == mentions[start].input;
       run.end++)
    run.width += mention_case(spec, run.end) == mention_case(spec, start);
  return run;
}

static bool *find_empty_cases(Keeper *keeper) {
  const Specification *spec = keeper->spec;
  bool *empty = ARENA_NEW(&keeper->arena, bool, spec->cases.count);
  for (size_t at = 0; at < spec->cases.count; at++)
    empty[at] = true;
  for (size_t at = 0; at < spec->mentions.count; at++)
    empty[mention_case(spec, at)] &= keeper->removed[at];
  return empty;
}

// A combination that stays in any case may as well stay in the dead ones, and keep its guard.
static void extend_to_dead_cases(Keeper *keeper) {
  const Specification *spec = keeper->spec;
  for (MentionRun run = {0}; run.end < spec->mentions.count;) {
    run = mention_run_at(spec, run.end);
    for (size_t first = run.start; first < run.start + run.width; first++) {
      bool stays = false;
      for (size_t at = first; at < run.end; at += run.width)
        stays |= !keeper->removed[at];
      for (size_t at = first; stays && at < run.end; at += run.width)
        keeper->removed[at] &= !keeper->dead[mention_case(spec, at)];
    }
  }
}

static void fill_dead_cases(Keeper *keeper) {
  extend_to_dead_cases(keeper);
  bool *empty = find_empty_cases(keeper);
  for (size_t at = 0; at < keeper->spec->mentions.count; at++) {
    keeper->removed[at] &= !empty[mention_case(keeper->spec, at)];
    empty[mention_case(keeper->spec, at)] = false;
  }
  extend_to_dead_cases(keeper);
}

// What is left of a case.
typedef struct {
  Indices key;          // Its cell and its combinations.
  uint32_t alternative; // The latest.
  bool chooses, merges;
} Remainder;

static void add_to_remainder(Arena *arena, Remainder *left, const Mention *mention, size_t rank) {
  left->chooses |= left->key.count && left->alternative != mention->alternative;
  left->alternative = mention->alternative;
  ARRAY_PUSH(arena, &left->key, mention->line);
  ARRAY_PUSH(arena, &left->key, (uint32_t)rank);
}

static Remainder *find_remainders(Arena *arena, const Keeper *keeper) {
  const Specification *spec = keeper->spec;
  Remainder *left = ARENA_NEW(arena, Remainder, spec->cases.count);
  for (MentionRun run = {0}; run.end < spec->mentions.count;) {
    run = mention_run_at(spec, run.end);
    for (size_t at = run.start; at < run.end; at++)
      if (!keeper->removed[at] && !keeper->dead[mention_case(spec, at)])
        add_to_remainder(arena, &left[mention_case(spec, at)], &spec->mentions.items[at],
                         (at - run.start) % run.width);
  }
  return left;
}

// Returns whether it has spared any mention.
static bool keep_cases_apart(Keeper *keeper) {
  const Specification *spec = keeper->spec;
  Arena scratch = {0};
  Remainder *left = find_remainders(&scratch, keeper);
  Names keys = {0};
  uint32_t *owners = indices_unset(&scratch, spec->cases.count); // For each key, its first case.
  for (uint32_t at = 0; at < spec_initial_case(spec); at++) {
    if (!left[at].chooses)
      continue;
    const Case *found = &spec->cases.items[at];
    ARRAY_PUSH(&scratch, &left[at].key, spec_cell(spec, found->scope, found->input));
    uint32_t key = names_add(&scratch, &keys, text_of_indices(&left[at].key));
    if (owners[key] == NONE)
      owners[key] = at;
    else
      left[at].merges = left[owners[key]].merges = true;
  }
  bool spared = false;
  for (size_t at = 0; at < spec->mentions.count; at++)
    if (keeper->removed[at] && left[mention_case(spec, at)].merges) {
      keeper->removed[at] = false;
      spared = true;
    }
  arena_release(&scratch);
  return spared;
}

void mentions_keep_needed(const Specification *spec, bool *removed) {
  Keeper keeper = {.spec = spec};
  keeper.removed = removed;
  keeper.dead = find_empty_cases(&keeper);
  for (bool spared = true; spared;)
    spared = keep_cases_apart(&keeper);
  fill_dead_cases(&keeper);
  arena_release(&keeper.arena);
}
