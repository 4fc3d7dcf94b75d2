// The paper's two algorithms: ask, keep the candidates that agree, and repeat.
#include "engine/confirming/confirm.h"
#include "engine/questions/question.h"
#include "engine/search/opener.h"

// An expert who needs more corrections than this, in one clash or in all, is not merely slipping.
enum { CLASH_MOST_CORRECTIONS = 8, MOST_CORRECTIONS = 200 };

typedef struct {
  Arena *arena; // For the result.
  Effort effort;
  QuestionPolicy policy;
  Expert expert;
  bool only_given, confirms;
  size_t first_given;
  Mining mining;
  Opener opener;
  Arena opener_arena;
} Miner;

// Up to and including the first step with this output.
static size_t length_until(const uint32_t *outputs, size_t length, uint32_t last) {
  size_t step = 0;
  while (step + 1 < length && outputs[step] != last)
    step++;
  return step + 1;
}

// One output for each step, or NULL if the expert stops.
static const uint32_t *get_response(Miner *miner, const NextQuestion *next) {
  uint32_t *outputs = ARENA_NEW(miner->arena, uint32_t, next->question.test.length);
  if (!miner->expert.respond(miner->expert.context, next, outputs))
    return NULL;
  return outputs;
}

static Answer expectation(const Miner *miner, Test test, const uint32_t *outputs) {
  test.length = length_until(outputs, test.length, miner->mining.model.machine.never);
  test.inputs = ARENA_COPY(miner->arena, test.inputs, test.length);
  return answer_of(ANSWER_EXPECT, test, outputs);
}

// Returns whether to go on.
static bool change(Miner *miner, AnswerChangeKind kind, size_t number, Answer answer) {
  Answers *answers = &miner->mining.model.answers;
  AnswerChange made = {.kind = kind, .answer = (uint32_t)number, .after = answer};
  if (kind == CHANGE_ADDED) {
    ARRAY_PUSH(miner->arena, answers, answer);
  } else {
    made.before = answers->items[number];
    answers->items[number] = answer;
  }
  if (kind == CHANGE_CORRECTED)
    ARRAY_PUSH(miner->arena, &miner->mining.corrections, made);
  return !miner->expert.keep || miner->expert.keep(miner->expert.context, &made);
}

static bool add(Miner *miner, const Question *question, Answer answer) {
  ARRAY_PUSH(miner->arena, &miner->mining.option_counts, (uint32_t)question->options.count);
  return change(miner, CHANGE_ADDED, miner->mining.model.answers.count, answer);
}

typedef enum { RECHECK_CORRECTED, RECHECK_ALL_MEANT, RECHECK_STOPPED } Recheck;

// Asks the suspects until one is refuted, and replaces that one in `answers`.
static Recheck ask_suspects(Miner *miner, const SuspectAnswers *suspects, Answers *answers) {
  for (size_t at = 0; at < suspects->count; at++) {
    const SuspectAnswer *suspect = &suspects->items[at];
    Test test = suspect->check.test;
    NextQuestion next = {
        .decision.status = STATUS_CONFLICT, .question.test = test, .given = NONE, .bits = -1};
    const uint32_t *outputs = get_response(miner, &next);
    if (!outputs)
      return RECHECK_STOPPED;
    if (suspect_is_refuted(suspect, outputs, test.length)) {
      answers->items[suspect->answer] = expectation(miner, test, outputs);
      return RECHECK_CORRECTED;
    }
  }
  return RECHECK_ALL_MEANT;
}

// Corrects the answers of `model` until they are no longer proved to clash.
static Recheck reconcile(Miner *miner, Model *model) {
  Recheck recheck = RECHECK_CORRECTED;
  for (size_t made = 0; recheck == RECHECK_CORRECTED; made++) {
    Arena round = {0};
    const Engine *engine = engine_open(&round, model, miner->effort);
    bool clashes = engine_existence(engine) == EXISTENCE_NONE;
    SuspectAnswers suspects = {0};
    if (made < CLASH_MOST_CORRECTIONS && miner->mining.corrections.count < MOST_CORRECTIONS)
      suspects = engine_suspects(&round, engine, &miner->policy);
    if (clashes)
      recheck = ask_suspects(miner, &suspects, &model->answers);
    arena_release(&round);
    if (!clashes)
      break;
  }
  return recheck;
}

// Settles a clash among the answers, and the `newest` response to `question` unless that is NULL.
// Nothing changes until they all agree again. Returns whether to go on.
static bool settle_clash(Miner *miner, const Question *question, const uint32_t *newest) {
  Mining *mining = &miner->mining;
  size_t count = mining->model.answers.count;
  Model draft = mining->model;
  draft.answers = (Answers){ARENA_COPY(miner->arena, draft.answers.items, count), count, count};
  Answer given = newest ? expectation(miner, question->test, newest) : (Answer){0};
  if (newest)
    ARRAY_PUSH(miner->arena, &draft.answers, given);
  Recheck recheck = reconcile(miner, &draft);
  if (recheck != RECHECK_CORRECTED) {
    mining->implausible = newest;
    return false;
  }
  miner->first_given = 0;
  bool going = true;
  for (size_t at = 0; at < count && going; at++)
    if (draft.answers.items[at].outputs != mining->model.answers.items[at].outputs)
      going = change(miner, CHANGE_CORRECTED, at, draft.answers.items[at]);
  if (going && newest)
    going = add(miner, question, given);
  if (going && newest && draft.answers.items[count].outputs != newest)
    going = change(miner, CHANGE_CORRECTED, count, draft.answers.items[count]);
  return going;
}

static bool is_plausible(const NextQuestion *next, const uint32_t *outputs) {
  if (next->decision.status != STATUS_RESOLVED)
    return question_has_option(&next->question, outputs);
  Answer answer = answer_of(ANSWER_EXPECT, next->question.test, outputs);
  return candidate_agrees(next->decision.oracle, &answer);
}

// Returns whether to go on.
static bool ask(Miner *miner, const NextQuestion *next) {
  const Question *question = &next->question;
  if (miner->confirms && next->decision.status == STATUS_CONFLICT)
    return settle_clash(miner, NULL, NULL);
  if (question->options.count == 0 || (miner->only_given && next->given == NONE))
    return false;
  const uint32_t *outputs = get_response(miner, next);
  if (!outputs)
    return false;
  Mining *mining = &miner->mining;
  if (!is_plausible(next, outputs)) {
    if (miner->confirms)
      return settle_clash(miner, question, outputs);
    mining->implausible = outputs;
    return false;
  }
  miner->first_given = next->given == NONE ? mining->model.tests.count : next->given;
  Answer answer = expectation(miner, question->test, outputs);
  return next->continues ? change(miner, CHANGE_LENGTHENED, mining->model.answers.count - 1, answer)
                         : add(miner, question, answer);
}

static void close_opener(Miner *miner) {
  opener_close(&miner->opener);
  arena_release(&miner->opener_arena);
}

static void start_opener(Miner *miner) {
  close_opener(miner);
  opener_start(&miner->opener, &miner->opener_arena, &miner->mining.model.machine, miner->effort);
}

static NextQuestion next_in_round(Arena *round, Miner *miner) {
  const Engine *engine = opener_open(&miner->opener, round, &miner->mining.model);
  if (miner->expert.review)
    miner->expert.review(miner->expert.context, engine);
  NextQuestion next = question_next(round, engine, &miner->policy, miner->first_given);
  if (!miner->confirms)
    return next;
  miner->mining.confirmed = certainty_without_oracle(next.decision.status);
  if (next.decision.status == STATUS_RESOLVED) {
    CrossCheck cross = engine_cross_check(round, engine, &miner->policy);
    miner->mining.confirmed = cross.confirmed;
    next.question = cross.question;
  }
  return next;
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
  size_t count = model->answers.count;
  miner.mining.model.answers =
      (Answers){ARENA_COPY(miner.arena, model->answers.items, count), count, count};
  start_opener(&miner);
  for (bool going = true; going;) {
    Arena round = {0};
    size_t corrections = miner.mining.corrections.count;
    NextQuestion next = next_in_round(&round, &miner);
    going = ask(&miner, &next);
    if (!going)
      miner.mining.next = keep(miner.arena, next);
    arena_release(&round);
    if (miner.mining.corrections.count > corrections)
      start_opener(&miner);
  }
  close_opener(&miner);
  // An oracle that the expert has denied is none.
  if (miner.mining.implausible && miner.mining.next.decision.status == STATUS_RESOLVED)
    miner.mining.next.decision = (Decision){.status = STATUS_CONFLICT};
  return miner.mining;
}

Mining engine_mine(Arena *arena, const Model *model, Effort effort, const QuestionPolicy *policy,
                   Expert expert) {
  return mine((Miner){.arena = arena, .effort = effort, .policy = *policy, .expert = expert},
              model);
}

Mining engine_mine_and_confirm(Arena *arena, const Model *model, Effort effort,
                               const QuestionPolicy *policy, Expert expert) {
  return mine(
      (Miner){
          .arena = arena, .effort = effort, .policy = *policy, .expert = expert, .confirms = true},
      model);
}

Mining engine_try_given_tests(Arena *arena, const Model *model, Effort effort, Expert expert) {
  return mine((Miner){.arena = arena,
                      .effort = effort,
                      .policy = {.strategy = STRATEGY_PAPER},
                      .expert = expert,
                      .only_given = true},
              model);
}
