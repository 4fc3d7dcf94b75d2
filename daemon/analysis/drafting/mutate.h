// Widening a distrusted model with faults that it may have. It adds lines to the text, and keeps
// the standard layout if the text has it.
#pragma once

#include "analysis/edit.h"
#include "base/random.h"
#include "syntax/source.h"

typedef enum { FAULTS_OUTPUT, FAULTS_TRANSFER, FAULTS_BOTH } Faults;

typedef struct {
  Faults faults;
  uint32_t degree;
  const bool *cases; // Borrowed: which of the specification's cases to widen.
} Mutation;

typedef struct {
  Text text;
  size_t added, widened_pairs;
} Mutant;

// The source must be valid. Returns NULL, or why there is no mutant. The arena owns both.
const char *mutate_source(Arena *arena, const Source *source, Mutation mutation, Random *random,
                          Mutant *mutant);

// Marks a random share (see base/share.h) of the cases that can be widened, have a marked input,
// and apply in a marked state or group. In a flat model, those are pairs. The arena owns the marks.
const bool *mutate_draw_cases(Arena *arena, const Specification *spec, const bool *places,
                              const bool *inputs, uint32_t share, Random *random);
