// Seeded small models, flat and tied, each with a list of all its candidates.
#pragma once

#include "brute_force.h"
#include "cases.h"

typedef struct {
  Arena arena;
  Random random;
  uint64_t seed;
  bool flat;
  bool defers; // The engine has little or no room to unroll answers.
  Model model;
  Candidates candidates;
  const Engine *engine;
} Specimen;

// `check` returns whether the model was one that it has something to say about. Enough must be.
void for_each_flat_model(bool (*check)(Specimen *));
void for_each_tied_model(bool (*check)(Specimen *));
void for_each_model(bool (*check)(Specimen *));

// Criterion reports each assertion to its parent process, which is too slow for passing ones.
#define REQUIRE(condition) ((condition) ? (void)0 : fail_specimen(specimen, #condition))

void fail_specimen(const Specimen *specimen, const char *condition);
// The candidates that just these answers leave, without the one at index `left_out`.
Candidates candidates_after(Specimen *specimen, const Indices *answers, size_t left_out);
