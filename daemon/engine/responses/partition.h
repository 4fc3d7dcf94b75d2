// Lists the plausible responses to a test, one step at a time. A known response vouches for each of
// its prefixes. Any other output that the live transitions allow is put to a search.
#pragma once

#include "engine/space/operation.h"

// Whole responses to one test, each known to be plausible. They may repeat.
typedef ARRAY(const uint32_t *) Responses;

// The longest prefix of the test that has at most `max_options` plausible responses, but never less
// than the first step that has more than one. If the budget runs out it returns false, with the
// prefix settled so far.
bool partition_prefix(Arena *arena, Operation *operation, Test test, Responses known,
                      size_t max_options, Question *question);

// Drops the last steps for as long as that merges no options.
void question_trim(Question *question);
// Makes it fit to ask: drops the last steps if no option has them happen, and names its setting.
void question_finish(Question *question, const Machine *machine);
