// Writes picks and diagrams as clauses: a variable for each pick, with exactly one true in each
// choice, and a variable for each node. The arena owns the formula.
#pragma once

#include "base/key_map.h"
#include "engine/diagrams/diagram.h"
#include "engine/engine.h"

typedef struct {
  Arena *arena;
  const Picks *picks;
  int32_t *variable_of; // For each pick; 0 until its choice is encoded.
  // Whether node variables are fixed by the picks. Model counters need that; it only slows a
  // solver.
  bool determined;
  Formula formula;
  KeyMap conditions; // The variable of each that has been encoded.
} Encoder;

Encoder encoder_start(Arena *arena, const Picks *picks);
int32_t encoder_new_variable(Encoder *encoder);
// Adds a literal to the clause being written, or ends the clause if it is 0.
void encoder_add(Encoder *encoder, int32_t literal);
// A clause of up to three literals; those that are 0 are left out.
void encoder_add_clause(Encoder *encoder, int32_t first, int32_t second, int32_t third);
// Exactly one of the choice's live picks. Does nothing the second time.
void encode_choice(Encoder *encoder, uint32_t choice);
// The same for every choice that has several.
void encode_open_choices(Encoder *encoder);
// Each diagram accepts. Encodes their choices too. False if the budget ran out first.
bool encode_diagrams(Encoder *encoder, const Diagrams *diagrams, Budget *budget);
// The candidate agrees with the answers. False if the budget ran out first.
bool encode_answers(Encoder *encoder, const Answers *answers, Budget *budget);
// The candidate has one of these transitions, which are live. False if the budget ran out first.
bool encode_any_taken(Encoder *encoder, const Indices *transitions, Budget *budget);
