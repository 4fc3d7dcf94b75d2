// The arrows that draw a model with rules. The arena owns them.
//
// A diagram has no `*`, and a loop on a group would enter it anew. So the lines of `*`, and of a
// group with a `(stay)`, are handed down to the places inside, where they yield to those places'
// own lines.
#pragma once

#include "syntax/specification.h"

typedef struct {
  uint32_t source, input;
  uint32_t target; // A place or TARGET_NEVER.
  const Mention *mention;
  const Clause *guard; // Its line's, or NULL.
  Indices yields_to;   // The roots of guards, none of which may hold.
} RuleArrow;

typedef struct {
  ARRAY(RuleArrow) arrows;
  Indices initials; // Places.
  bool unties;      // Alternatives that were chosen once are drawn at several places.
  bool has_never;
  bool too_many; // The arrows stop at MACHINE_MOST_TRANSITIONS.
} RuleArrows;

RuleArrows rule_arrows(Arena *arena, const Specification *spec);
