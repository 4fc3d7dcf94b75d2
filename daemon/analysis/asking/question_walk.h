// A walk along a question's steps that stops only where more than one output is still plausible.
// The arena owns it, and it borrows the question.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "engine/engine.h"

typedef struct {
  const Question *question;
  size_t step;       // The step being asked, from 0. At the end, the length of the test.
  uint32_t *outputs; // For each step before that one.
  bool *chosen;      // For each step before that one: the expert chose it among several.
} QuestionWalk;

// The question must have at least one option, with counts.
QuestionWalk question_walk_start(Arena *arena, const Question *question);
bool question_walk_done(const QuestionWalk *walk);

typedef struct {
  uint32_t output;
  Count count; // What choosing it leaves.
} PlausibleOutput;

typedef ARRAY(PlausibleOutput) PlausibleOutputs;

// The two or more outputs that are plausible at the step being asked.
PlausibleOutputs question_walk_plausible_outputs(Arena *arena, const QuestionWalk *walk);
// For each step, the output that is chosen or that all the options which still fit agree on, or
// else ANY_OUTPUT. The arena owns the result.
const uint32_t *question_walk_known_outputs(Arena *arena, const QuestionWalk *walk);
// Takes the output of one of the choices, and moves to the next step in doubt or to the end.
void question_walk_reply(QuestionWalk *walk, uint32_t output);
// Takes back the latest choice. False if there is none.
bool question_walk_back(QuestionWalk *walk);

// What the expert has said: at the end the whole response, and before that the steps up to the
// latest choice. False if nothing has been chosen yet.
bool question_walk_answer(Arena *arena, const QuestionWalk *walk, Answer *answer);
// "I don't know": the test to avoid, which ends with the step being asked. Record
// question_walk_answer too, so that nothing is asked twice.
Test question_walk_test_to_avoid(const QuestionWalk *walk);
// "None of these", if the expert cannot name the output: what the expert has said, and a `reject`
// for each choice.
Answers question_walk_none_of_these(Arena *arena, const QuestionWalk *walk);
