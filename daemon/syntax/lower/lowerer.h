// What the files of the lowering share. Its scratch arena owns all that is not part of the result.
#pragma once

#include "syntax/evaluate.h"
#include "syntax/lower/lower.h"

// Stands for `-` until the model's own outputs are all known.
#define PENDING_SILENT (NONE - 1)

// One transition of a pair.
typedef struct {
  uint32_t alternative, output;
  uint32_t location;
  uint32_t overflow; // In the lowerer's list, or NONE.
} LoweredMove;

// One pair in one setting.
typedef struct {
  uint32_t first, end; // Its moves.
  Selector selector;
  uint32_t consults;
} LoweredStep;

typedef struct {
  Arena *arena;
  Arena scratch;
  const Specification *spec;
  Diagnostics *diagnostics;
  Lowered *lowered;
  Evaluator evaluator;
  SelectorBuilder selectors;
  uint32_t line; // The one to blame if the evaluator gives up.

  Names location_keys;
  Indices state_of;
  ARRAY(int64_t) values;
  uint32_t sink;
  const uint32_t *plain_outputs; // For each written output, the machine's that is spelled the same.
  ARRAY(LoweredMove) moves;
  ARRAY(Overflow) overflows;
  bool has_long_output;

  // Of the step at hand.
  uint32_t location; // NONE for the start.
  uint32_t input;    // A written one.
  uint32_t setting, consults, first_move;
  Arena step_arena;
  Names move_keys;     // The moves that were met behind a doubt,
  Indices keyed_ranks; // and their ranks in the step.
  // Working room.
  Indices enabled, exits, admitted, covered;
  int64_t *assigned;
  Buffer text;
} Lowerer;

// step.c
uint32_t lower_location(Lowerer *lowerer, uint32_t state, const int64_t *values);
// For the location and setting at hand, and one of the machine's inputs, or NONE for the start.
LoweredStep lower_step(Lowerer *lowerer, uint32_t instance);

// conditions.c
void lower_case_conditions(Lowerer *lowerer);
// answers.c. The machine lacks only its forks.
void lower_answers(Lowerer *lowerer, uint32_t skipped_line);
