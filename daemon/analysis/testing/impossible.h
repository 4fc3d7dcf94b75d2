// Finds the first step of a trace that some candidate says cannot happen. A walk along the
// transitions that fit the trace collects suspects, and the engine confirms them.
#pragma once

#include "engine/engine.h"

typedef struct ImpossibleFinder ImpossibleFinder;

typedef enum {
  IMPOSSIBLE_NOWHERE,
  IMPOSSIBLE_FOR_SOME, // Of the candidates that give the steps before it.
  IMPOSSIBLE_FOR_ALL,
  IMPOSSIBLE_UNDECIDED,
} Impossibility;

typedef struct {
  Impossibility kind;
  uint64_t step, line; // The step counts from 0.
  uint32_t input;
} ImpossibleStep;

// NULL if the machine has no such steps. The arena owns the lookout, which borrows the rest.
ImpossibleFinder *impossible_open(Arena *arena, const Engine *engine, const Machine *machine);
// Another, which shares the tables and the thread of the original.
ImpossibleFinder *impossible_fork(const ImpossibleFinder *original);
// Before each trace.
void impossible_start(ImpossibleFinder *finder, Setting setting);
void impossible_step(ImpossibleFinder *finder, uint32_t input, uint32_t output, uint64_t line);
// The verdict must be that of the same steps.
ImpossibleStep impossible_find(const ImpossibleFinder *finder, const Verdict *verdict);
