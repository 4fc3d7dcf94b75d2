// A deterministic machine from another file as the expert on a model. Names match by their text.
#pragma once

#include "engine/engine.h"
#include "syntax/source.h"

typedef struct {
  Expert expert;
  // The model's names, with the outputs that only the machine gives added at the end. Show an
  // implausible response with these.
  Vocabulary names;
  // NULL, or words to follow the machine's name: it lacks some of the model's inputs. It ignores
  // them, as it does in a merge.
  const char *warning;
} MachineExpert;

// Returns NULL, or a message if the valid source is not resolved, or lacks a value of an option.
// The arena owns the message and the expert, which borrows the tables of `source` and `named`.
const char *expert_from_machine(Arena *arena, const Source *source, const NamedModel *named,
                                Effort effort, MachineExpert *expert);
