// Spelling out a specification's lines into cases, alternatives and mentions.
#pragma once

#include "syntax/specification.h"

// For a specification with a transition, and no errors but in answers and tests. False if it has
// added one.
bool specification_expand(Arena *arena, Specification *spec, Diagnostics *diagnostics);
