// Recording answers: edits that add `expect` and `reject` lines at the end of the text, or put an
// answer in the place of its `test` line.
#pragma once

#include <stddef.h>

#include "analysis/edit.h"
#include "syntax/source.h"

// One line for each answer, whose numbers are those of the source.
Edits answer_edits(Arena *arena, const Source *source, const Answer *answers, size_t count);
// `line` is a `test` line. Its comment stays.
Edits answer_edits_in_place(Arena *arena, const Source *source, const Line *line,
                            const Answer *answer);

typedef struct {
  Verdict verdict;
  const Text *inputs;
  const Text *outputs; // One whose bytes are NULL stands for `?`.
  size_t length;
  Setting setting; // The options that it names become the guard.
} NamedAnswer;

// Returns NULL, or a message in the arena if an answer would be an error in this text. The source
// need not be valid. A single `expect` for the whole test of `line`, which may be NULL, replaces
// it.
const char *answer_edits_named(Arena *arena, const Source *source, const Line *line,
                               const NamedAnswer *answers, size_t count, Edits *edits);
