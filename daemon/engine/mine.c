// The paper's two algorithms: ask, keep the candidates that agree, and repeat.
#include <string.h>

#include "engine/question.h"

typedef struct {
  Arena *arena; // For the result.
  Effort effort;
  Asking asking;
  Expert expert;
  bool only_given;
  size_t first_given;
  Mining mining;
} Miner;

bool question_has_option(const Question *question, const uint32_t *outputs) {
  for (size_t at = 0; at < question->options.count; at++)
    if (memcmp(question->options.items[at].outputs, outputs,
               question->test.length * sizeof *outputs) == 0)
      return true;
  return false;
}

size_t question_first_implausible_step(const Question *question, const uint32_t *outputs) {
  size_t longest = 0;
  for (size_t at = 0; at < question->options.count; at++) {
    size_t step = 0;
    while (step + 1 < question->test.length &&
           question->options.items[at].outputs[step] == outputs[step])
      step++;
    if (step > longest)
      longest = step;
  }
  return longest;
}

// Up to and including the first step with this output.
static size_t length_until(const uint32_t *outputs, size_t length, uint32_t last) {
  size_t step = 0;
  while (step + 1 < length && outputs[step] != last)
    step++;
  return step + 1;
}

// Returns whether the model has gained an answer.
static bool ask(Miner *miner, const NextQuestion *next) {
  const Question *question = &next->question;
  if (question->options.count == 0 || (miner->only_given && next->given == NONE))
    return false;
  size_t length = question->test.length;
  uint32_t *outputs = ARENA_NEW(miner->arena, uint32_t, length);
  if (!miner->expert.respond(miner->expert.context, next, outputs))
    return false;
  Mining *mining = &miner->mining;
  if (!question_has_option(question, outputs)) {
    mining->implausible = outputs;
    return false;
  }
  length = length_until(outputs, length, mining->model.machine.never);
  Test test = {ARENA_COPY(miner->arena, question->test.inputs, length), length,
               question->test.setting};
  ARRAY_PUSH(miner->arena, &mining->model.answers, answer_of(VERDICT_EXPECT, test, outputs));
  ARRAY_PUSH(miner->arena, &mining->option_counts, (uint32_t)question->options.count);
  miner->first_given = next->given == NONE ? mining->model.tests.count : next->given;
  return true;
}

// Moves a result out of the arena of its round.
static NextQuestion keep(Arena *arena, NextQuestion next) {
  Candidate *oracle = &next.decision.oracle;
  if (next.decision.status == STATUS_RESOLVED)
    *oracle = (Candidate){ARENA_COPY(arena, oracle->machine, 1),
                          ARENA_COPY(arena, oracle->chosen, oracle->machine->choices.count)};
  Question *question = &next.question;
  size_t length = question->test.length;
  question->test.inputs = ARENA_COPY(arena, question->test.inputs, length);
  question->options.items = ARENA_COPY(arena, question->options.items, question->options.count);
  question->options.capacity = question->options.count;
  for (size_t at = 0; at < question->options.count; at++)
    question->options.items[at].outputs =
        ARENA_COPY(arena, question->options.items[at].outputs, length);
  return next;
}

static Mining mine(Miner miner, const Model *model) {
  miner.mining.model = *model;
  miner.mining.model.answers.capacity = model->answers.count; // Spare room is the caller's.
  for (bool going = true; going;) {
    Arena round = {0};
    const Engine *engine = engine_open(&round, &miner.mining.model, miner.effort);
    NextQuestion next = question_next(&round, engine, &miner.asking, miner.first_given);
    going = ask(&miner, &next);
    if (!going)
      miner.mining.next = keep(miner.arena, next);
    arena_release(&round);
  }
  return miner.mining;
}

Mining engine_mine(Arena *arena, const Model *model, Effort effort, const Asking *asking,
                   Expert expert) {
  return mine((Miner){.arena = arena, .effort = effort, .asking = *asking, .expert = expert},
              model);
}

Mining engine_try_given_tests(Arena *arena, const Model *model, Effort effort, Expert expert) {
  return mine((Miner){.arena = arena,
                      .effort = effort,
                      .asking = {.strategy = STRATEGY_PAPER},
                      .expert = expert,
                      .only_given = true},
              model);
}
