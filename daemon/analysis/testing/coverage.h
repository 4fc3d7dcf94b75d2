// Which of a model's written lines some tests have exercised. A line is covered by a step if every
// transition that fits the steps so far is written there. In a resolved model, only the oracle's
// transitions count. What two lines both spell belongs to the first.
#pragma once

#include "engine/engine.h"
#include "syntax/source.h"

typedef struct Coverage Coverage;

typedef struct {
  // The total leaves out `(never)`, and lines that are known to be out of reach in the settings
  // that were started.
  size_t covered, total;
  Indices uncovered; // Line numbers, from 1 and ascending.
} CoveredLines;

// The engine must be the source's, and have a candidate. The arena owns the coverage, which borrows
// the source and belongs to one thread.
Coverage *coverage_open(Arena *arena, const Source *source, const Engine *engine);
// Another that has seen no steps. It shares the tables and the thread of the original.
Coverage *coverage_fork(const Coverage *original);
// Before each test.
void coverage_start(Coverage *coverage, Setting setting);
// The output may be ANY_OUTPUT. One that the model does not allow covers nothing from there on.
void coverage_step(Coverage *coverage, uint32_t input, uint32_t output);
// A whole test. `outputs` may be NULL.
void coverage_add_test(Coverage *coverage, Test test, const uint32_t *outputs);

CoveredLines coverage_lines(Arena *arena, const Coverage *coverage);
// "Covered 3 of the model's 5 lines. Not covered: 2, 7.", without a line end.
const char *coverage_sentence(Arena *arena, const CoveredLines *lines);
