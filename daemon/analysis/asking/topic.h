// What there is to ask about the whole model or about one line: a `test`, a doubt, or the
// choices of a transition or `initial` line.
#pragma once

#include "analysis/asking/questions.h"

typedef struct {
  Status status;     // Open if there is a question. Otherwise it may be left undecided.
  Question question; // With counts. It has no options if there is nothing to ask.
  // Why there is nothing to ask, unless the status is conflict.
  const char *reason;
  Answer settled; // For a test with one plausible response, that response. Else it has no steps.
  double prompts_left; // As in NextQuestion, if topic_next gave it. Else 0.
} Topic;

// The next question about the whole model. The source must be valid.
Topic topic_next(Arena *arena, const Engine *engine, const Asking *asking, Count count);
Topic topic_of_inquiry(Arena *arena, const Inquiry *inquiry);
// `line` is one of the source's, or NULL for a blank one. The arena owns the result.
Topic topic_inquire(Arena *arena, const Source *source, Effort effort, const Asking *asking,
                    const Line *line);
// The test that the line gives. It has no steps if it gives none.
Test topic_test(const Source *source, const Line *line);
// The line's cases, and the doubts that it turns on, as choices that have several picks. They
// ascend.
Indices topic_pairs(Arena *arena, const Source *source, const Line *line);
