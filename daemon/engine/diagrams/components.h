// Splits diagrams into components, which share no choice and so can be searched apart.
#pragma once

#include "engine/diagrams/diagram.h"

typedef struct {
  Diagrams diagrams;
  Indices choices; // Those that its diagrams ask about. Each has two or more live picks.
} Component;

typedef ARRAY(Component) Components;

// Returns for each choice its index in its component's `choices`, or NONE. The arena owns both.
uint32_t *components_split(Arena *arena, const Diagrams *diagrams, uint32_t choice_count,
                           Components *components);
