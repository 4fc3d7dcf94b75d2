// Keeps a program's answers on disk from the moment that each is given, so that no failure or
// signal loses one. With --save they go to FILE, and otherwise to a copy of the model.
#pragma once

#include "cli/model_file.h"

// Set the first four fields, which it borrows, and zero the rest.
typedef struct {
  Invocation *invocation;
  const ModelFile *file;
  const Vocabulary *names; // The file's, and the outputs that only the expert has.
  const Model *model;      // The file's, with the changes so far.
  const char *copy;        // Its path in the invocation's arena, once there is one.
  size_t count;            // Of the answers added.
  bool failed;
} AnswerStore;

void answers_apply(Arena *arena, Answers *answers, const AnswerChange *change);
// The file's text with the model's answers: a changed one in the place of its line, and new ones
// at the end.
Text answer_store_text(Arena *arena, const AnswerStore *store);
// Keeps the model's latest change. False after a complaint.
bool answer_store_add(AnswerStore *store, const AnswerChange *change);
// Says where the answers are. If the work is `done`, deletes the copy instead.
void answer_store_end(const AnswerStore *store, bool done);
