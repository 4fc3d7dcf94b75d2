// The making of one screen, shared by the files of the interview.
#pragma once

#include "analysis/asking/interview.h"
#include "analysis/asking/script.h"
#include "analysis/asking/walk.h"

#define UNDO_TITLE "Undo"

typedef struct {
  Arena *arena;
  const Source *source;
  const InterviewSettings *settings;
  const Engine *engine;
  const Line *line; // The one that the interview keeps to, or NULL.
  Standpoint now;   // Replies go on from it, and undoing them returns to it.
  const Turn *latest;
  Screen screen;
} Sitting;

// One step to ask.
typedef struct {
  Test test;               // It ends with that step.
  const uint32_t *outputs; // For the steps before.
  PlausibleOutputs choices;
  bool is_blind;
  const SuspectAnswer *suspect; // The answer that is being asked again, or NULL.
  bool is_last;                 // The script has no step to ask after this one.
} Prompt;

// Where a reply leads unless it says otherwise.
Standpoint sitting_next(const Sitting *sitting);
void sitting_add_reply(Sitting *sitting, ScreenReply reply, Standpoint next);

// Shows the prompt, or the correction of it.
void sitting_ask(Sitting *sitting, const Prompt *prompt);

// Each of these asks blind, or returns false if it has nothing to ask. The first is for a resolved
// model, and the second for one in conflict.
bool sitting_cross_check(Sitting *sitting);
bool sitting_recheck(Sitting *sitting);
// NULL once each has been given a second time.
const SuspectAnswer *sitting_next_suspect(const Sitting *sitting);
