// A plan as one HTML page that needs nothing else. Its sources are in page/.
#pragma once

#include "analysis/asking/plan_prompts.h"
#include "cli/model_file.h"

// The arena owns the text.
Text questionnaire_text(Arena *arena, const ModelFile *file, const PlanPrompts *prompts);

// The page before and after its data, each ending in a NUL. The build makes them.
extern const unsigned char questionnaire_head[], questionnaire_tail[];
