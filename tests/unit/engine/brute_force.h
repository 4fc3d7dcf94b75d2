// The slow and obvious meaning of a model: a list of its candidates. The arena owns the list.
#pragma once

#include "engine/engine.h"

typedef ARRAY(Candidate) Candidates;

Candidates enumerate(Arena *arena, const Model *model);
Status status_of(const Candidates *candidates);
size_t count_giving(const Candidates *candidates, Test test, const uint32_t *outputs);
size_t count_using(const Candidates *candidates, uint32_t pick);
