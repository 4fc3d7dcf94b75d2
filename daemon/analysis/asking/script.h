// A scenario that takes several prompts, kept in an interview's state by its names.
#pragma once

#include "analysis/asking/state.h"
#include "syntax/source.h"

typedef struct {
  Test test;
  // NULL unless it is asked blind. Then each step has one output to show, or several to offer.
  Indices *outputs;
} Script;

// Has the standpoint follow it from its start.
void script_follow(Arena *arena, const Vocabulary *names, Script script, Standpoint *point);
void script_leave(Standpoint *point);
// What it follows, with the outputs said so far in place of those offered. It has no steps if
// there is none, or the model no longer has its names.
Script script_followed(Arena *arena, const Source *source, const Standpoint *point);

// For the lists of names in a standpoint.
Text list_with(Arena *arena, Text list, Text name);
bool list_has(Text list, Text name);
