// Finds the answers that stand alone, by their lone rivals. A lone rival is a candidate that
// differs from the oracle, keeps every assumption, and is refuted by just one answer. That answer
// stands alone.
#pragma once

#include "engine/space/operation.h"

typedef struct {
  const uint32_t *chosen; // NULL for the oracle with a single change.
  uint32_t pick;          // That change.
} Rival;

typedef ARRAY(Rival) Rivals;

// What is known so far of a resolved model. It lives in the operation's scratch arena.
typedef struct {
  Rivals rivals;
  bool *alone;   // For each answer.
  bool complete; // As in Confirmation.
} LoneRivals;

// Finds the lone rivals that differ from the oracle in a single pick. It needs no search.
LoneRivals lone_rivals_of_single_changes(Operation *operation);
// Settles the answers not yet known to stand alone, and adds up to `draws` rivals for each that
// does.
void lone_rivals_complete(Operation *operation, LoneRivals *lone, unsigned draws);
Certainty lone_rivals_certainty(const LoneRivals *lone);
// For a model that is not resolved.
Certainty certainty_without_oracle(Status status);

// `room` has an entry for each choice, and the result may borrow it.
Candidate rival_candidate(const Engine *engine, Rival rival, uint32_t *room);

// An engine for the model with only its assumptions.
const Engine *open_without_answers(Arena *arena, const Engine *engine);
// What to offer at a step: the believed output and `wanted`, and others that `unanswered` allows
// there while there is room.
Indices offers_at(Arena *arena, const Engine *unanswered, const Check *check, size_t step,
                  Indices wanted, const QuestionPolicy *policy);
