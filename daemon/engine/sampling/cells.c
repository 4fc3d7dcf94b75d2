#include "engine/sampling/cells.h"

#include <assert.h>
#include <math.h>

void mover_start(Mover *mover, Arena *arena, Samples *samples, uint32_t most_groups) {
  *mover = (Mover){.arena = arena,
                   .samples = samples,
                   .most_groups = most_groups < SAMPLE_COUNT ? most_groups : SAMPLE_COUNT};
  double *logarithm = mover->logarithm;
  for (uint32_t size = 1; size <= SAMPLE_COUNT; size++)
    logarithm[size] = size % 2 ? log2(size) : logarithm[size / 2] + 1;
  for (uint32_t size = 1; size <= SAMPLE_COUNT; size++)
    mover->information[size] = (logarithm[SAMPLE_COUNT] - logarithm[size]) * size / SAMPLE_COUNT;
}

static uint32_t group_for(Mover *mover, uint32_t output) {
  for (uint32_t at = 0; at < mover->outputs.count; at++)
    if (mover->outputs.items[at] == output)
      return at;
  ARRAY_PUSH(mover->arena, &mover->outputs, output);
  return (uint32_t)mover->outputs.count - 1;
}

// Adds to the cells from `first` on, which stay ordered by group and state.
static inline void add_members(Mover *mover, SampleCells *cells, size_t first,
                               const SampleCell *cell) {
  size_t at = cells->count;
  uint64_t key = key_of(cell->group, cell->state);
  while (at > first && key_of(cells->items[at - 1].group, cells->items[at - 1].state) > key)
    at--;
  SampleCell *before = at > first ? &cells->items[at - 1] : NULL;
  if (before && before->group == cell->group && before->state == cell->state) {
    sample_set_add_all(&before->members, &cell->members);
    before->size = 0;
    return;
  }
  ARRAY_RESERVE(mover->arena, cells, 1);
  SampleCell *items = cells->items;
  for (size_t later = cells->count++; later > at; later--)
    items[later] = items[later - 1];
  items[at] = *cell;
}

void cells_add_start(Mover *mover, uint32_t setting, SampleCells *cells) {
  Samples *samples = mover->samples;
  SampledMoves moves = samples_moves(samples, machine_start_pair(samples->machine) + setting);
  size_t first = cells->count;
  for (const SampledMove *move = moves.first; move < moves.end; move++)
    add_members(mover, cells, first, &(SampleCell){.members = move->users, .state = move->target});
}

// Moves a cell by an input, and adds its parts to the cells from `first` on. Their groups are
// numbered from `first_group`.
static inline void move_cell(Mover *mover, const SampleCell *cell, uint32_t input,
                             SampleCells *next, size_t first, uint32_t first_group) {
  const Machine *machine = mover->samples->machine;
  uint32_t pair = machine_pair(machine, cell->state, input);
  if (machine_degree(machine, pair) == 1) {
    const Transition *only = &machine->transitions[machine->first[pair]];
    add_members(mover, next, first,
                &(SampleCell){cell->members, only->target, cell->size,
                              first_group + group_for(mover, only->output)});
    mover->steps += 6;
    return;
  }
  SampledMoves moves = samples_moves(mover->samples, pair);
  for (const SampledMove *move = moves.first; move < moves.end; move++) {
    SampleCell moved;
    if (!sample_sets_meet(&cell->members, &move->users, &moved.members))
      continue;
    moved.size = 0;
    moved.state = move->target;
    moved.group = first_group + group_for(mover, move->output);
    add_members(mover, next, first, &moved);
  }
  mover->steps += 6 * (uint64_t)(moves.end - moves.first);
}

const SampleCell *cells_move_group(Mover *mover, const SampleCell *cell, const SampleCell *end,
                                   uint32_t input, uint32_t first_group, SampleCells *next) {
  size_t first = next->count;
  mover->outputs.count = 0;
  for (uint32_t group = cell->group; cell < end && cell->group == group; cell++)
    move_cell(mover, cell, input, next, first, first_group);
  return cell;
}

Measures cells_measure(const Mover *mover, SampleCell *cell, const SampleCell *end) {
  Measures measures = {0};
  uint32_t rest = 0; // The samples that are not in small groups.
  uint32_t room = mover->most_groups;
  while (cell < end) {
    uint32_t group_size = 0;
    uint64_t fingerprint = 0;
    const SampleCell *first = cell;
    for (; cell < end && cell->group == first->group; cell++) {
      if (cell->size == 0)
        cell->size = sample_set_size(&cell->members);
      uint32_t size = cell->size;
      group_size += size;
      measures.hidden += mover->information[size];
      fingerprint += (cell->members.words[0] + size) * (cell->state * 0x9e3779b97f4a7c16U + 1);
    }
    assert(group_size > 0 && group_size <= SAMPLE_COUNT);
    measures.entropy += mover->information[group_size];
    measures.fingerprint += random_mix(fingerprint);
    // At best, small groups stay as they are, and the other samples share the other options evenly.
    bool small = group_size * mover->most_groups < SAMPLE_COUNT;
    measures.potential += small * mover->information[group_size];
    rest += !small * group_size;
    room -= small && room > 1;
  }
  measures.hidden -= measures.entropy;
  measures.potential += mover->information[rest] + mover->logarithm[room] * rest / SAMPLE_COUNT;
  return measures;
}
