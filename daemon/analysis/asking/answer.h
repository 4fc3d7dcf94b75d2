// Records answers, as edits that add `expect` and `reject` lines at the end of the text, or put an
// answer in the place of its `test` line.
#pragma once

#include <stddef.h>

#include "analysis/edit.h"
#include "syntax/source.h"

// One line for each answer, whose numbers are those of the source.
Edits answer_edits(Arena *arena, const Source *source, const Answer *answers, size_t count);
// Adds the `skip` line for "I don't know" the test's last step.
Edits answer_edits_skipping(Arena *arena, const Source *source, Test test);
// The last answer's line, if this answer goes on from it and so says all that it does. Or NULL.
// `names` are the source's, perhaps with more outputs.
const Line *answer_continued_line(Arena *arena, const Source *source, const Vocabulary *names,
                                  const Answer *answer);
// Puts the answer in the place of the line, whose comment stays, or at the end if that is NULL.
Edits answer_edits_at(Arena *arena, const Source *source, const Vocabulary *names, const Line *line,
                      const Answer *answer);

typedef struct {
  AnswerKind kind;
  const Text *inputs;
  const Text *outputs; // One whose bytes are NULL stands for `?`.
  size_t length;
  Setting setting; // The options that it names become the guard.
  bool continues;  // If it is the only one, it lengthens the last answer if it can.
} NamedAnswer;

// Returns NULL, or a message in the arena if an answer would be an error in this text. The source
// need not be valid. A single `expect` for the whole test of `line`, which may be NULL, replaces
// it.
const char *answer_edits_named(Arena *arena, const Source *source, const Line *line,
                               const NamedAnswer *answers, size_t count, Edits *edits);
