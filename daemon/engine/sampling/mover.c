// Whether two sets of samples meet is as good as random, so the inner loops do not branch on it.
#include "engine/sampling/mover.h"

#include <assert.h>
#include <math.h>

enum { STEPS_PER_MOVE = 4, STEPS_PER_MEETING = 2 };

void mover_start(Mover *mover, Arena *arena, Samples *samples, uint32_t most_groups,
                 uint32_t max_options) {
  *mover = (Mover){.arena = arena,
                   .samples = samples,
                   .most_groups = most_groups < SAMPLE_COUNT ? most_groups : SAMPLE_COUNT,
                   .max_options = max_options};
  double *logarithm = mover->logarithm;
  for (uint32_t size = 1; size <= SAMPLE_COUNT; size++)
    logarithm[size] = size % 2 ? log2(size) : logarithm[size / 2] + 1;
  for (uint32_t size = 1; size <= SAMPLE_COUNT; size++)
    mover->information[size] = (logarithm[SAMPLE_COUNT] - logarithm[size]) * size / SAMPLE_COUNT;
}

// The set may be empty.
static inline void sorter_add(Arena *arena, PartSorter *sorter, uint32_t key,
                              const SampleSet *members) {
  if (key >= sorter->places.count) {
    ARRAY_RESERVE(arena, &sorter->places, key + 1 - sorter->places.count);
    sorter->places.count = sorter->places.capacity;
  }
  ARRAY_RESERVE(arena, &sorter->parts, 1);
  uint32_t *place = &sorter->places.items[key];
  uint32_t is_new = *place == 0;
  sorter->parts.count += is_new;
  *place += is_new * (uint32_t)sorter->parts.count;
  SamplePart *part = &sorter->parts.items[*place - 1];
  part->key = key;
  sample_set_add_all(&part->members, members);
}

// Moves the parts that have a member to the end of `parts`.
static void sorter_drain(Arena *arena, PartSorter *sorter, SampleParts *parts) {
  ARRAY_RESERVE(arena, parts, sorter->parts.count);
  size_t count = parts->count;
  for (size_t at = 0; at < sorter->parts.count; at++) {
    SamplePart *part = &sorter->parts.items[at];
    uint32_t size = sample_set_size(&part->members);
    parts->items[count] = (SamplePart){part->members, part->key, size};
    count += size > 0;
    sorter->places.items[part->key] = 0;
    part->members = (SampleSet){0};
  }
  parts->count = count;
  sorter->parts.count = 0;
}

Spread mover_begin(Mover *mover, uint32_t setting, SampleParts *parts) {
  Samples *samples = mover->samples;
  SampledMoves moves = samples_moves(samples, machine_start_pair(samples->machine) + setting);
  for (const SampledMove *move = moves.first; move < moves.end; move++)
    sorter_add(mover->arena, &mover->by_state, move->target, &move->users);
  uint32_t first = (uint32_t)parts->count;
  sorter_drain(mover->arena, &mover->by_state, parts);
  ARRAY_PUSH(mover->arena, parts, (SamplePart){.members = sample_set_full(), .size = SAMPLE_COUNT});
  return (Spread){first, (uint32_t)parts->count - 1, (uint32_t)parts->count};
}

static inline void sort_move(Mover *mover, uint32_t output, uint32_t target,
                             const SampleSet *members) {
  sorter_add(mover->arena, &mover->by_state, target, members);
  sorter_add(mover->arena, &mover->by_output, output, members);
  mover->steps += STEPS_PER_MOVE;
}

static void move_state(Mover *mover, const SamplePart *state, uint32_t input) {
  const Machine *machine = mover->samples->machine;
  uint32_t pair = machine_pair(machine, state->key, input);
  if (machine_degree(machine, pair) == 1) {
    const Transition *only = &machine->transitions[machine->first[pair]];
    sort_move(mover, only->output, only->target, &state->members);
    return;
  }
  SampledMoves moves = samples_moves(mover->samples, pair);
  for (const SampledMove *move = moves.first; move < moves.end; move++) {
    SampleSet moved;
    sample_sets_meet(&state->members, &move->users, &moved);
    sort_move(mover, move->output, move->target, &moved);
  }
}

// By the outputs of this step.
static void split_group(Mover *mover, const SamplePart *group, SampleParts *next) {
  const SampleParts *outputs = &mover->outputs;
  ARRAY_RESERVE(mover->arena, next, outputs->count);
  size_t count = next->count;
  for (size_t at = 0; at < outputs->count; at++) {
    SampleSet common;
    sample_sets_meet(&group->members, &outputs->items[at].members, &common);
    uint32_t size = sample_set_size(&common);
    next->items[count] = (SamplePart){common, outputs->items[at].key, size};
    count += size > 0;
  }
  size_t options = count - next->count;
  mover->prompted += (options > 1) * group->size;
  mover->crowded += (options > mover->max_options) * group->size;
  mover->steps += STEPS_PER_MEETING * outputs->count;
  next->count = count;
}

COUNTS_SAMPLES bool mover_step(Mover *mover, const SamplePart *parts, Spread from, uint32_t input,
                               SampleParts *next, Spread *to) {
  for (uint32_t at = from.first_state; at < from.first_group; at++)
    move_state(mover, &parts[at], input);
  to->first_state = (uint32_t)next->count;
  sorter_drain(mover->arena, &mover->by_state, next);
  to->first_group = (uint32_t)next->count;
  mover->outputs.count = mover->prompted = mover->crowded = 0;
  sorter_drain(mover->arena, &mover->by_output, &mover->outputs);
  for (uint32_t at = from.first_group; at < from.end; at++) {
    split_group(mover, &parts[at], next);
    to->end = (uint32_t)next->count;
    uint32_t groups_left = from.end - at - 1; // Each will add one at least.
    if (spread_group_count(from) > 1 && spread_group_count(*to) + groups_left > mover->most_groups)
      return false;
  }
  return true;
}

Measures mover_measure(const Mover *mover, const SamplePart *parts, Spread spread) {
  Measures measures = {0};
  uint32_t rest = 0; // The samples that are not in small groups.
  uint32_t room = mover->most_groups;
  for (uint32_t at = spread.first_group; at < spread.end; at++) {
    uint32_t size = parts[at].size;
    assert(size > 0 && size <= SAMPLE_COUNT);
    measures.entropy += mover->information[size];
    // At best, small groups stay as they are, and the other samples share the other options evenly.
    bool small = size * mover->most_groups < SAMPLE_COUNT;
    measures.potential += small * mover->information[size];
    rest += !small * size;
    room -= small && room > 1;
  }
  measures.potential += mover->information[rest] + mover->logarithm[room] * rest / SAMPLE_COUNT;
  return measures;
}

COUNTS_SAMPLES double mover_joint_entropy(Mover *mover, const SamplePart *parts, Spread spread,
                                          uint32_t *cell_count) {
  double entropy = 0;
  uint32_t count = 0;
  for (uint32_t state = spread.first_state; state < spread.first_group; state++) {
    uint32_t rest = parts[state].size; // Which the last group has.
    for (uint32_t group = spread.first_group; group + 1 < spread.end; group++) {
      SampleSet common;
      sample_sets_meet(&parts[state].members, &parts[group].members, &common);
      uint32_t size = sample_set_size(&common);
      entropy += mover->information[size];
      count += size > 0;
      rest -= size;
    }
    entropy += mover->information[rest];
    count += rest > 0;
  }
  mover->steps +=
      STEPS_PER_MEETING * (uint64_t)spread_state_count(spread) * spread_group_count(spread);
  *cell_count = count;
  return entropy;
}

uint64_t spread_fingerprint(const SamplePart *parts, Spread spread) {
  uint64_t fingerprint = 0;
  for (uint32_t at = spread.first_state; at < spread.end; at++) {
    uint32_t state = at < spread.first_group ? parts[at].key : NONE;
    fingerprint += random_mix(parts[at].members.words[0] + key_of(state, parts[at].size));
  }
  return fingerprint;
}
