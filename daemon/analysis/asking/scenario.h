// A scenario that takes several prompts, kept in an interview's state by its names.
#pragma once

#include "analysis/asking/interview_state.h"
#include "syntax/source.h"

typedef struct {
  Test test;
  // NULL unless it is asked blind. Then each step has one output to show, or several to offer.
  Indices *outputs;
} Scenario;

// Has the interview's state follow it from its start.
void scenario_follow(Arena *arena, const Vocabulary *names, Scenario scenario,
                     InterviewState *state);
void scenario_leave(InterviewState *state);
// What it follows, with the outputs said so far in place of those offered. It has no steps if
// there is none, or the model no longer has its names.
Scenario scenario_followed(Arena *arena, const Source *source, const InterviewState *state);

// For the lists of names in an interview's state.
Text name_list_with(Arena *arena, Text list, Text name);
bool name_list_has(Text list, Text name);
