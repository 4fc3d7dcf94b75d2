// Candidates: running and comparing deterministic readings of a machine.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "model/machine.h"
#include "model/model.h"

typedef struct {
  const Machine *machine; // Borrowed.
  const uint32_t *chosen; // For each choice, its pick.
} Candidate;

// Takes each choice's first pick: the only candidate of a deterministic machine.
Candidate candidate_first(Arena *arena, const Machine *machine);

static inline uint32_t candidate_initial(Candidate candidate, uint32_t setting) {
  const Machine *machine = candidate.machine;
  uint32_t start = machine_start_pair(machine) + setting;
  return machine->transitions[machine_taken(machine, candidate.chosen, start)].target;
}

static inline Transition candidate_step(Candidate candidate, uint32_t state, uint32_t input) {
  const Machine *machine = candidate.machine;
  uint32_t pair = machine_pair(machine, state, input);
  return machine->transitions[machine_taken(machine, candidate.chosen, pair)];
}

// The response: one output for each step of the test.
uint32_t *candidate_run(Arena *arena, Candidate candidate, Test test);
bool candidate_agrees(Candidate candidate, const Answer *answer);
bool candidate_agrees_with_all(Candidate candidate, const Answers *answers);
