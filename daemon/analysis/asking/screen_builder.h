// The making of one screen, shared by the files of the interview.
#pragma once

#include "analysis/asking/interview.h"
#include "analysis/asking/question_walk.h"
#include "analysis/asking/scenario.h"

#define UNDO_TITLE "Undo"

typedef struct {
  Arena *arena;
  const Source *source;
  const InterviewSettings *settings;
  const Engine *engine;
  const Line *line;   // The one that the interview keeps to, or NULL.
  InterviewState now; // Replies go on from it, and undoing them returns to it.
  const Turn *latest;
  Screen screen;
} ScreenBuilder;

// One step to ask.
typedef struct {
  Test test;               // It ends with that step.
  const uint32_t *outputs; // For the steps before.
  PlausibleOutputs plausible;
  bool is_blind;
  const SuspectAnswer *suspect; // The answer that is being asked again, or NULL.
  bool is_last;                 // The script has no step to ask after this one.
} Prompt;

// Where a reply leads unless it says otherwise.
InterviewState screen_next_state(const ScreenBuilder *builder);
void screen_add_reply(ScreenBuilder *builder, ScreenReply reply, InterviewState next);

// Shows the prompt, or the correction of it.
void screen_ask(ScreenBuilder *builder, const Prompt *prompt);

// Each of these asks blind, or returns false if it has nothing to ask. The first is for a resolved
// model, and the second for one in conflict.
bool screen_cross_check(ScreenBuilder *builder);
bool screen_recheck(ScreenBuilder *builder);
// NULL once each has been given a second time.
const SuspectAnswer *screen_next_suspect(const ScreenBuilder *builder);
