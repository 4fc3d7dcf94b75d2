// The code actions that answer a question: one for each option.
#pragma once

#include "analysis/edit.h"
#include "engine/engine.h"
#include "syntax/source.h"

enum { ANSWER_ACTIONS_MOST = 32 };

typedef struct {
  const char *title; // No two are alike.
  Edits edits;
} Action;

typedef ARRAY(Action) Actions;

// For a question of this source, with counts, as questions_next gives it. With `shortens`, long
// titles leave out steps, so the test must be shown beside them.
Actions actions_answering(Arena *arena, const Source *source, const Question *question,
                          bool shortens);
// The title of the command that starts the interview. It names the test that those answer.
const char *actions_ask_title(Arena *arena, const Source *source, const Question *question);
