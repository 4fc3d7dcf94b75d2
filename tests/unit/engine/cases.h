// Models for the engine's tests, and an expert who knows their truth. The arena owns everything.
#pragma once

#include "engine/engine.h"
#include "model/generate.h"

typedef struct {
  Model model;
  Candidate truth;
} Case;

Case case_of(Arena *arena, Machine uncertain, Machine truth);
// The paper's random experiment.
Case case_random(Arena *arena, uint32_t states, uint32_t inputs, uint32_t outputs, uint32_t degree,
                 Random *random);
// Few enough candidates to list, with answers of every kind, some of them wrong.
Case case_tiny(Arena *arena, Random *random);
// The same, with states that can be renamed into one another.
Case case_twins(Arena *arena, Random *random);
// The same, with states of which little is known but their number.
Case case_blank(Arena *arena, Random *random);
// A machine in which every pair may have every output and target.
Machine machine_blank(Arena *arena, uint32_t states, uint32_t inputs, uint32_t outputs);

// Adds a few answers, some of them wrong.
Case case_with_doubtful_answers(Arena *arena, Case item, uint32_t output_count, Random *random);

Test test_random(Arena *arena, const Machine *machine, size_t length, Random *random);
void case_add_true_answer(Arena *arena, Case *item, Test test);
Expert expert_knowing(Candidate *truth);
bool are_equivalent(Candidate left, Candidate right);
// Mines the case, and asserts that the oracle is the truth.
Mining mine_to_the_truth(Arena *arena, Case item, QuestionPolicy policy);
