// Decides what to ask next.
#pragma once

#include "engine/engine.h"

// As engine_next_question, for a caller who knows that the given tests before `first_given` are no
// longer questions. Answers only remove responses, so a test that has ceased to be one stays so.
// It leaves `prompts_left` at 0, since the estimate can cost more than the question.
NextQuestion question_next(Arena *arena, const Engine *engine, const QuestionPolicy *policy,
                           size_t first_given);

// With the default for `max_options` filled in, and the model's skips among the tests to avoid.
QuestionPolicy policy_completed(Arena *arena, const Model *model, const QuestionPolicy *policy);
