// Makes the diagrams of answers and of other conditions. Each is valid until the builder makes the
// next. Each function returns false if the budget ran out.
#pragma once

#include "engine/diagrams/diagram.h"
#include "engine/engine.h"

// One part of an answer: its `also` is not read.
bool unroll_answer(DiagramBuilder *builder, const Answer *part, Diagram *diagram);
// Accepts the candidates whose last transition on a test is the given one.
bool unroll_ending(DiagramBuilder *builder, Test test, uint32_t transition, Diagram *diagram);
// Accepts the candidates that have any of the uses or, unless `wanted`, those that have none.
bool unroll_uses(DiagramBuilder *builder, const Use *uses, size_t count, bool wanted,
                 Diagram *diagram);

// It holds for the candidates that take the transition.
static inline Condition transition_condition(const Machine *machine, uint32_t transition) {
  uint32_t pair = machine->transitions[transition].pair;
  return (Condition){machine->selectors[pair], transition - machine->first[pair]};
}
