// Asking: the responses to a test, the next question, and the oracle when none is left.
#pragma once

#include <stddef.h>

#include "engine/engine.h"
#include "syntax/source.h"

enum { RESPONSES_DEFAULT = 256, RESPONSES_MOST = 65536 };

// The plausible responses with their counts. There are none if the source is invalid.
Partition questions_responses(Arena *arena, const Source *source, Effort effort, Test test,
                              size_t limit);

typedef struct {
  Status status;
  Count count;       // Its digits are NULL if the text is invalid.
  Question question; // With counts. It has no options if there is no question.
  uint32_t given;    // As in NextQuestion.
  bool continues;    // Likewise.
  NamedModel oracle; // Only when resolved.
} Inquiry;

Inquiry questions_next(Arena *arena, const Source *source, Effort effort, const Asking *asking);
// Sets `oracle` only if the status is resolved.
Status questions_oracle(Arena *arena, const Source *source, Effort effort, Setting setting,
                        NamedModel *oracle);
