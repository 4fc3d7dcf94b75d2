// Lowering a specification to a machine, with a map that leads back to what was written. The arena
// owns the result, which borrows the specification's names.
//
// A location is a written state with a value for each variable. The machine has a state for each
// location in each setting. Without variables, locations are numbered like the written states.
#pragma once

#include "syntax/specification.h"

enum { LOCATIONS_MOST = 200000 }; // Of a model with variables.

// A transition on which an assignment goes beyond its variable's range.
typedef struct {
  uint32_t transition, clause;
  int64_t wanted, stored;
} Overflow;

typedef struct {
  const uint32_t *alternative_of; // For each transition. NONE after a step that cannot happen.
  uint32_t location_count;
  // For each location, its written state. NONE for the sink, to which `(never)` leads.
  const uint32_t *state_of;
  const int64_t *values;    // For each location, a value for each variable.
  const uint32_t *input_of; // For each of the machine's inputs, the written one.
  // For each case, the readings under which some values enable it. NULL if that is all of them.
  const Condition *const *conditions;
  ARRAY(Overflow) overflows;
} SourceMap;

// The written state of one of the machine's, or NONE for the sink.
static inline uint32_t map_state(const SourceMap *map, uint32_t state) {
  return map->state_of[state % map->location_count];
}

typedef struct {
  NamedModel named;
  SourceMap map;
  Indices answer_lines, test_lines, skip_lines; // For each of those in the model, its line.
} Lowered;

// For an expanded specification. It leaves out faulty answers and tests, and the one in
// `skipped_line`, which may be NONE. False if it has added an error.
bool specification_lower(Arena *arena, const Specification *spec, uint32_t skipped_line,
                         Diagnostics *diagnostics, Lowered *lowered);
