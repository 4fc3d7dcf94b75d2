// For each two states of a deterministic machine, the fewest possible steps that tell them apart.
#pragma once

#include "base/budget.h"
#include "model/candidate.h"

typedef struct {
  const Machine *machine; // Borrowed.
  uint32_t *lengths;
  uint32_t longest;
} Distances;

// The steps of budget that distances_find takes.
uint64_t distances_cost(const Machine *machine);
// The arena owns the table, which has an entry for each two states. False if the budget ran out.
bool distances_find(Arena *arena, const Machine *machine, Budget *budget, Distances *distances);

// 0 if nothing tells them apart.
static inline uint32_t distance_between(const Distances *distances, uint32_t one, uint32_t other) {
  return distances->lengths[(size_t)one * distances->machine->state_count + other];
}

// Of the shortest sequences that tell the two apart, the first in the order of inputs.
Test distances_separator(Arena *arena, const Distances *distances, uint32_t one, uint32_t other);
