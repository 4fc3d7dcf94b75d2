// Evaluating expressions when some words are known only to lie between bounds. The result then says
// which word to fix next, so that callers split only the cases that matter. The arena owns the
// tables.
#pragma once

#include "syntax/specification.h"

// In terms evaluated, for one pass over a text. It takes well under a second.
enum { EVALUATION_MOST_WORK = 60000000, EVALUATION_MOST_DEPTH = 1000 };

typedef struct {
  int64_t low, high;
  uint32_t open; // A word that it depends on, a doubt if any is. NONE if `low` equals `high`.
} Bounds;

// The ranks in a domain that a word may still have.
typedef struct {
  const Domain *domain;
  uint32_t first, end;
} Ranks;

typedef struct {
  const Specification *spec;
  Ranks *ranks;  // For each word.
  Bounds *words; // For each word.
  Bounds *terms; // Working room.
  uint64_t work;
  uint32_t depth; // Of the splits under way.
} Evaluator;

// Every word starts with all its values.
Evaluator evaluator_open(Arena *arena, const Specification *spec);

// False once the work or the depth has passed its limit. Results then mean nothing.
static inline bool evaluator_holds(const Evaluator *evaluator) {
  return evaluator->work <= EVALUATION_MOST_WORK;
}

void evaluator_narrow(Evaluator *evaluator, uint32_t word, Ranks ranks);
// Gives the word all its declared values again.
void evaluator_free(Evaluator *evaluator, uint32_t word);
void evaluator_free_parameters(Evaluator *evaluator, uint32_t input);

static inline void evaluator_fix(Evaluator *evaluator, uint32_t word, int64_t value) {
  evaluator->words[word] = (Bounds){value, value, NONE};
}

Bounds evaluate(Evaluator *evaluator, uint32_t root);
// The type of an expression, in a line of this input.
Type expression_type(const Specification *spec, uint32_t root, uint32_t input);

// Which of the lines of a scope and an input are enabled. Returns NONE, or else a word that must be
// narrowed first.
uint32_t evaluate_cell(Evaluator *evaluator, Arena *arena, uint32_t cell, Indices *enabled);
// Whether exactly these lines of the cell are enabled.
Bounds evaluate_case(Evaluator *evaluator, uint32_t cell, const Indices *lines);

// Returns whether to go on with further values.
typedef bool Explore(void *context);
// Calls `explore` with each half of the word's values, until it returns false.
bool evaluator_halve(Evaluator *evaluator, uint32_t word, Explore *explore, void *context);

// Returns an exit of the selector being built.
typedef uint32_t Select(void *context);
// A fork on the doubt, with what `select` gives for each reading.
uint32_t evaluator_fork(Evaluator *evaluator, SelectorBuilder *selectors, uint32_t doubt,
                        Select *select, void *context);

// Adds the error for an evaluator that no longer holds, at the line that it was working on.
void evaluation_refuse(Arena *arena, Diagnostics *diagnostics, const Line *line);
