// What the files of the engine share about an open model.
#pragma once

#include "base/key_map.h"
#include "base/random.h"
#include "engine/engine.h"
#include "engine/space.h"

struct Engine {
  Model model;
  Effort effort;
  Outcome outcome;   // Whether there is a candidate.
  Space space;       // Unless the outcome is POSSIBLE, only its `picks` hold.
  const bool *live;  // For each transition, whether the space's picks lead to it.
  Candidate witness; // Only if the outcome is POSSIBLE.
  const KeyMap *twin_outputs;
};

// Opens one engine after another on a model whose answers grow, and pays for each answer once. The
// engines are just those of engine_open. It must not move once it has been started.
typedef struct {
  Effort effort;
  Budget budget;
  Narrowing narrowing; // By all answers but the last, which may yet be lengthened.
  const KeyMap *twin_outputs;
} Opener;

// The arena owns the opener's tables, which every engine borrows.
void opener_start(Opener *opener, Arena *arena, const Machine *machine, Effort effort);
// The model's machine must be the opener's, and it must keep all but the last of the answers that
// it had before. The engine lasts until the next is opened.
const Engine *opener_open(Opener *opener, Arena *arena, const Model *model);
void opener_close(Opener *opener);

// Whether the pair has just one live transition.
bool engine_is_sure_of(const Engine *engine, uint32_t pair);

// One call of the engine. Nothing in it outlives the call, which is why results repeat.
typedef struct {
  const Engine *engine;
  Budget budget;
  Random random;
  Arena scratch;
} Call;

Call call_start(const Engine *engine, Activity activity, uint64_t seed);
void call_end(Call *call);

// A copy of the witness's picks, as the start of a search for another candidate.
uint32_t *call_copy_witness(const Call *call, Arena *arena);

// What is known before any search for a second candidate: conflict, or else undecided.
Decision decision_without_rival(const Engine *engine);
// The decision that follows from a search for a candidate that differs from the witness.
Decision decision_after_rival(Arena *arena, const Engine *engine, Outcome rival);
