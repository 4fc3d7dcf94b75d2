// What an interview remembers besides the text. It goes by names, so it outlasts edits.
#pragma once

#include "analysis/asking/patch.h"
#include "model/model.h"

typedef enum { INTERVIEW_ASKING, INTERVIEW_CONFIRMING, INTERVIEW_FINISHED } InterviewStage;

// Lists of names end each one with a NUL.
typedef struct {
  InterviewStage stage;
  uint32_t asked; // The prompts answered so far.
  bool correcting;
  uint32_t disputed; // The earlier step that is being corrected, from 1, or else 0.
  Text note;

  // The line that the interview keeps to: its number from 1 or else 0, and its statement as first
  // seen, by which it is found again.
  uint32_t line_number;
  Text statement;
  bool line_answered; // It was a test, which its answer has replaced.

  // The scenario being followed. For each step it lists the input, the outputs to show or to offer
  // if it is asked blind, and an empty name.
  Text scenario;
  Setting setting;
  Text said; // The outputs given at its blind steps so far.

  bool rechecking; // Clashing answers are being asked again.
  Text suspect;    // The statement of the answer that the script asks again.
  Text upheld;     // Those of the answers that have been given a second time.
} InterviewState;

// A reply that can be undone.
typedef struct Turn {
  InterviewState before;
  Patch undoing;
  bool is_answer;
  const struct Turn *earlier;
} Turn;

// `{0}` is the start of one about the whole model.
typedef struct {
  InterviewState now;
  const Turn *latest;
} Interview;

// As ASCII, with no more than the latest `most_turns`.
Text interview_pack(Arena *arena, const Interview *interview, size_t most_turns);
// An empty text gives the start. False if it is not a packed interview. It borrows nothing.
bool interview_unpack(Arena *arena, Text packed, Interview *interview);
// Releases the arena, and puts a copy of the interview in it. The interview may have been there.
Interview interview_keep(Arena *arena, const Interview *interview);
