// Opens one engine after another on a model whose answers grow, and pays for each answer once.
#pragma once

#include "engine/space/operation.h"

// Its engines are just those of engine_open. It must not move once it has been started.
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
