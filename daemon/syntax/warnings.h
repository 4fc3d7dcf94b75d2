// The warnings about a valid text that take no engine.
#pragma once

#include "syntax/source.h"

void source_warn(Arena *arena, Source *source);
// Whether `duplicate` holds for it.
bool mention_repeats(const Specification *spec, const Mention *mention);

// rule_warnings.c
// Guards that never hold, words that nothing uses, and values that no line covers.
void warn_of_rules(Arena *arena, Source *source);
