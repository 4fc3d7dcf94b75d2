// Tells quickly whether pairs are open, which is to have several live transitions.
#pragma once

#include <assert.h>
#include <string.h>

#include "engine/space/operation.h"

static inline uint32_t count_true(const bool *flags, const bool *end) {
  uint32_t count = 0;
  for (uint64_t eight = 0; end - flags >= 8; flags += 8) {
    memcpy(&eight, flags, sizeof eight);
    count += (uint32_t)(eight * 0x0101010101010101U >> 56);
  }
  while (flags < end)
    count += *flags++;
  return count;
}

// Of `count` pairs from this one on.
static inline bool any_pair_is_open(const Engine *engine, uint32_t pair, uint32_t count) {
  const uint32_t *first = engine->model.machine.first + pair;
  return first[count] - first[0] > count &&
         count_true(engine->live + first[0], engine->live + first[count]) > count;
}

static inline bool state_has_open_pair(const Engine *engine, uint32_t state) {
  const Machine *machine = &engine->model.machine;
  return any_pair_is_open(engine, machine_pair(machine, state, 0), machine->input_count);
}

static inline uint32_t first_live_target(const Engine *engine, uint32_t pair) {
  const Machine *machine = &engine->model.machine;
  uint32_t transition = machine->first[pair];
  while (!engine->live[transition])
    transition++;
  assert(transition < machine->first[pair + 1]);
  return machine->transitions[transition].target;
}
