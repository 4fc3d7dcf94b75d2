// A key for what a flat model's transitions do, by which files that behave alike are found without
// comparing each with each.
#pragma once

#include "base/budget.h"
#include "syntax/named.h"

typedef struct {
  Text key;     // In the arena. Models with equal keys have the same behaviours.
  bool ran_out; // The budget ran out, so an equivalent machine may have another key.
} Behaviour;

// Equivalent deterministic machines get one key, and to lack an input is to ignore it. Uncertain
// machines share one if only the names and order of states and inputs differ. Answers do not count.
Behaviour behaviour_of(Arena *arena, const NamedModel *named, Effort effort);
