// Says when a question may go on from the last answer, so that the expert need not read that again.
#pragma once

#include "engine/engine.h"

// The last answer's test, if a question may lengthen it. Otherwise a test with no steps.
Test stepwise_scenario(const Model *model, const QuestionPolicy *policy);
// Whether the test lengthens that scenario.
bool stepwise_continues(Test scenario, Test test);
// The `max_options` for partition_prefix. Under `stepwise` it stops at the first step that splits.
size_t stepwise_option_limit(const QuestionPolicy *policy);
