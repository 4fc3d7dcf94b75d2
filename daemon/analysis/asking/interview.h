// The interview: what to show a person next, and what each reply does. It is a function of the
// text and a small state, and does no input or output. The terminal and the editors only show it.
#pragma once

#include "analysis/asking/interview_state.h"
#include "analysis/asking/line_question.h"

typedef enum {
  REPLY_OUTPUT,
  REPLY_READING,
  REPLY_SKIP,   // "I don't know".
  REPLY_NONE,   // "None of these", which leads to a correction.
  REPLY_REJECT, // There: the expert cannot say which output it is.
  REPLY_BACK,   // There: back to the prompt.
  REPLY_UNDO,
  REPLY_DISPUTE, // At a correction: it is an earlier step that is wrong.
  REPLY_REPAIR,
  REPLY_RETRACT,
  REPLY_UNSKIP,
  REPLY_CONFIRM, // Cross-checks, or asks clashing answers again.
  REPLY_FINISH,
} ReplyKind;

typedef struct {
  ReplyKind kind;
  const char *title; // No two of a screen are alike.
  Text name;         // Of the output or the reading.
  Count count;       // What an output leaves. Its digits are NULL if that is not shown.
  Edits edits;
  Interview next; // For the text with those edits made.
} ScreenReply;

// A run of equal steps.
typedef struct {
  size_t step, repeat;
  const char *input, *output; // The output is NULL at the step being asked.
  bool is_new;                // The screen before did not have it.
} ScreenRow;

typedef enum {
  SCREEN_PROMPT,
  SCREEN_CORRECTION,
  SCREEN_CONFLICT,
  SCREEN_OFFER, // To cross-check a resolved model.
  SCREEN_DONE,
  SCREEN_OBSTACLE,
} ScreenKind;

typedef struct {
  size_t settled, total; // Doubts and uncertain lines.
  size_t prompts_left;   // An estimate, or 0 if there is none.
  const char *text;      // NULL unless the model is open.
} ScreenProgress;

typedef struct {
  const Line *line;            // NULL if nothing is shown to be at stake.
  const char *wording, *state; // Either may be NULL.
} ScreenStake;

// Its strings are safe to show as plain text.
typedef struct {
  ScreenKind kind;
  const char *heading, *message;
  const char *note; // What the last reply led to, or NULL.
  ScreenProgress progress;
  ScreenStake stake;
  Test test; // Up to the step being asked.
  ARRAY(ScreenRow) rows;
  ARRAY(ScreenReply) replies;

  QuestionResult found; // With the status of the whole model.
  Count count;
  bool unconfirmed; // It is done, and cross-checking was wanted but fell short.
} Screen;

typedef struct {
  Effort effort;
  QuestionPolicy policy;
  bool confirms; // Cross-check without an offer.
  Text typed;    // An output that the expert typed at a correction. Its reply comes first.
} InterviewSettings;

// The arena owns the screen, which borrows from the source and the interview.
Screen interview_screen(Arena *arena, const Source *source, const Interview *interview,
                        const InterviewSettings *settings);

// The first reply of that kind, or NULL.
const ScreenReply *screen_reply(const Screen *screen, ReplyKind kind);
// The stake, the scenario and the message, as a table or on one line. `file_name` may be NULL.
const char *screen_text(Arena *arena, const Screen *screen, const Vocabulary *names,
                        const char *file_name, bool as_table);
