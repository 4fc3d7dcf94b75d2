// Where in the text a conflict may have its cause: the steps on the way to where answers fail.
#pragma once

#include "engine/engine.h"
#include "syntax/source.h"

// An alternative that some candidate takes at one step of a blamed answer.
typedef struct {
  uint32_t state, input, alternative; // Written ones.
  uint32_t wanted; // The machine's output that the answer expects there, or ANY_OUTPUT.
  uint32_t lead;   // How many steps later the answer fails.
} Suspect;

typedef ARRAY(Suspect) Suspects;

// For a model that has candidates but for its last answer: the first step of that, from 0, that
// none can follow. NONE if it is no `expect`, or the budget ran out.
uint32_t suspects_failing_step(const Model *model, Effort effort);
// A bounded number, those nearest to a failure first. The arena owns them.
Suspects suspects_find(Arena *arena, const Source *source, const Indices *blamed, Effort effort);
