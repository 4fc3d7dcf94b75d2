// Finds the responses to a test, the next question, and the oracle when none is left.
#pragma once

#include <stddef.h>

#include "engine/engine.h"
#include "syntax/source.h"

enum { RESPONSES_DEFAULT = 256, RESPONSES_MOST = 65536 };

// The plausible responses with their counts. There are none if the source is invalid.
Partition questions_responses(Arena *arena, const Source *source, Effort effort, Test test,
                              size_t limit);

// What there is to ask, or why there is nothing.
typedef struct {
  Status status;
  Count count;         // Its digits are NULL if the text is invalid.
  Question question;   // With counts. It has no options if there is no question.
  const char *reason;  // Why there is none, unless the status is conflict.
  uint32_t given;      // As in NextQuestion.
  bool continues;      // Likewise.
  double prompts_left; // Likewise.
  NamedModel oracle;   // Only from questions_next, when resolved.
  Answer settled;      // For a test with one plausible response, that response.
} QuestionResult;

// A result that has no question, with the usual reason for its status.
QuestionResult questions_none(Arena *arena, Status status, Count count);
// The next question about the whole model, whose count is known.
QuestionResult questions_next_from(Arena *arena, const Engine *engine, const QuestionPolicy *policy,
                                   Count count);
QuestionResult questions_next(Arena *arena, const Source *source, Effort effort,
                              const QuestionPolicy *policy);
// Sets `oracle` only if the status is resolved.
Status questions_oracle(Arena *arena, const Source *source, Effort effort, Setting setting,
                        NamedModel *oracle);
