// Finds what there is to ask about one line: a `test`, a doubt, or the choices of a transition or
// `initial` line.
#pragma once

#include "analysis/asking/questions.h"

// `line` is one of the source's, or NULL for a blank one. The status is open if there is a
// question, and otherwise may be left undecided. The arena owns the result, which has no count.
QuestionResult line_question(Arena *arena, const Source *source, Effort effort,
                             const QuestionPolicy *policy, const Line *line);
// The test that the line gives. It has no steps if it gives none.
Test line_given_test(const Source *source, const Line *line);
// The line's cases, and the doubts that it turns on, as choices that have several picks. They
// ascend.
Indices line_open_choices(Arena *arena, const Source *source, const Line *line);
