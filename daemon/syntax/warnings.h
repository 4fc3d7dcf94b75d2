// The warnings about a valid text that take no engine.
#pragma once

#include "syntax/source.h"

void source_warn(Arena *arena, Source *source);
// Whether `duplicate` holds for it.
bool mention_repeats(const Specification *spec, const Mention *mention);

// rule_warnings.c
// Guards that never hold, and words that nothing uses.
void warn_of_rules(Arena *arena, Source *source);
// The implied transition is taken though the state has lines for its input, such as `line`.
void warn_of_uncovered(Arena *arena, Source *source, uint32_t line, uint32_t transition);
