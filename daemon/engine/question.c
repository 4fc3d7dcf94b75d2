#include "engine/question.h"

#include <math.h>

#include "engine/basis.h"
#include "engine/choose.h"
#include "engine/estimate.h"
#include "engine/partition.h"
#include "engine/rival.h"
#include "engine/shunning.h"
#include "engine/stepwise.h"
#include "model/compare.h"

// Settling a proposal may take one such part of the budget for each option that it may have.
enum { PATIENCE_PARTS = 500 };

typedef struct {
  Arena *arena; // For the result.
  Call call;
  QuestionPolicy policy;
  NextQuestion next;
} Inquiry;

static bool has_question(const Inquiry *inquiry) {
  return inquiry->next.question.options.count > 0;
}

static void ask(Inquiry *inquiry, Question question) {
  question_finish(&question, &inquiry->call.engine->model.machine);
  inquiry->next.question = question;
  inquiry->next.decision.status = STATUS_OPEN;
}

// False if the budget ran out.
static bool try_given_test(Inquiry *inquiry, size_t given, uint32_t setting) {
  const Model *model = &inquiry->call.engine->model;
  Test test = model->tests.items[given];
  test.setting = (Setting){.number = setting};
  Question question = {0};
  if (!partition_prefix(inquiry->arena, &inquiry->call, test, (Responses){0},
                        stepwise_option_limit(&inquiry->policy), &question))
    return false;
  if (question.options.count < 2)
    return true;
  if (question.test.length < test.length)
    question_trim(&question);
  question_finish(&question, &model->machine);
  if (!test_starts_with_any(question.test, &inquiry->policy.avoid)) {
    ask(inquiry, question);
    inquiry->next.given = (uint32_t)given;
  }
  return true;
}

static void ask_given_test(Inquiry *inquiry, size_t first_given) {
  const Model *model = &inquiry->call.engine->model;
  for (size_t at = first_given; at < model->tests.count; at++)
    for (uint32_t setting = 0; setting < model->machine.setting_count; setting++)
      if (!try_given_test(inquiry, at, setting) || has_question(inquiry))
        return;
}

// A step whose options are very hard to settle is not worth the wait, so the test stops before it.
static Question settle_options(Inquiry *inquiry, Test test, Responses known, uint64_t steps) {
  Call *call = &inquiry->call;
  Question question = {0};
  uint64_t limit = budget_narrow(&call->budget, steps);
  Activity before = budget_turn_to(&call->budget, ACTIVITY_RESPONDING);
  partition_prefix(inquiry->arena, call, test, known, stepwise_option_limit(&inquiry->policy),
                   &question);
  budget_turn_to(&call->budget, before);
  budget_restore(&call->budget, limit);
  question_trim(&question);
  return question;
}

static bool try_basis_test(void *context, Test test) {
  Inquiry *inquiry = context;
  Question question =
      settle_options(inquiry, test, (Responses){0}, inquiry->call.budget.limit / PATIENCE_PARTS);
  if (question.options.count > 1 && !test_starts_with_any(question.test, &inquiry->policy.avoid))
    ask(inquiry, question);
  return !has_question(inquiry) && budget_holds(&inquiry->call.budget);
}

// Samples miss rare responses, so a proposal may have to be cut short, and then the next may win.
static void ask_by_entropy(Inquiry *inquiry) {
  Call *call = &inquiry->call;
  uint64_t patience = call->budget.limit / PATIENCE_PARTS * inquiry->policy.max_options;
  // Half the budget is kept for the simpler way, in case this one fails.
  uint64_t limit = budget_narrow(&call->budget, budget_left(&call->budget) / 2);
  Samples samples = samples_draw(call);
  const bool *shunned = pairs_to_shun(call, &samples);
  Proposals proposals = choose_tests(call, &samples, &inquiry->policy, shunned);
  if (shunned && proposals.count == 0)
    proposals = choose_tests(call, &samples, &inquiry->policy, NULL);
  budget_restore(&call->budget, limit);
  inquiry->next.bits = fmax(0, inquiry->next.bits + samples.draws.share_bits);
  double best = -INFINITY;
  for (size_t at = 0; at < proposals.count; at++) {
    const Proposal *proposal = &proposals.items[at];
    if (proposal->scores[proposal->test.length] <= best)
      return;
    // Samples have not replayed the deferred answers, so they vouch for nothing then.
    Responses known = call->engine->space.deferred
                          ? (Responses){0}
                          : samples_respond(&call->scratch, &samples, proposal->test);
    Question question = settle_options(inquiry, proposal->test, known, patience);
    if (question.options.count > 1 && proposal->scores[question.test.length] > best) {
      best = proposal->scores[question.test.length];
      ask(inquiry, question);
    }
  }
}

// Asks a shortest test on which two candidates differ, or else proves that no two do.
static void ask_by_rival(Inquiry *inquiry, size_t max_options) {
  Call *call = &inquiry->call;
  Candidate rival = {0};
  Activity before = budget_turn_to(&call->budget, ACTIVITY_PROVING);
  Outcome outcome = find_rival(call, &rival);
  budget_turn_to(&call->budget, before);
  inquiry->next.decision = decision_after_rival(inquiry->arena, call->engine, outcome);
  if (outcome != POSSIBLE)
    return;
  Test test = candidates_distinguish(&call->scratch, call->engine->witness, rival,
                                     &inquiry->policy.avoid, &call->budget);
  Responses known = {0};
  ARRAY_PUSH(&call->scratch, &known, candidate_run(&call->scratch, rival, test));
  Question question = {0};
  if (test.length && partition_prefix(inquiry->arena, call, test, known, max_options, &question)) {
    question_trim(&question);
    ask(inquiry, question);
  }
}

static void generate(Inquiry *inquiry) {
  if (inquiry->policy.strategy == STRATEGY_PAPER) {
    ask_by_rival(inquiry, OPTIONS_MOST);
    // Only avoided tests tell those two candidates apart, but other candidates may differ
    // elsewhere.
    if (!has_question(inquiry) && inquiry->next.decision.status == STATUS_OPEN)
      ask_by_entropy(inquiry);
    return;
  }
  const Space *space = &inquiry->call.engine->space;
  if (space->folding && (space->deferred || space->room == 0))
    basis_offer_tests(&inquiry->call, &inquiry->policy, (TestListener){try_basis_test, inquiry});
  else
    ask_by_entropy(inquiry);
  if (!has_question(inquiry))
    ask_by_rival(inquiry, stepwise_option_limit(&inquiry->policy));
}

QuestionPolicy policy_completed(Arena *arena, const Model *model, const QuestionPolicy *policy) {
  QuestionPolicy completed = *policy;
  if (completed.max_options == 0)
    completed.max_options = OPTIONS_DEFAULT;
  completed.avoid.capacity = completed.avoid.count; // Spare room belongs to the caller.
  for (size_t at = 0; at < model->skips.count; at++)
    ARRAY_PUSH(arena, &completed.avoid, model->skips.items[at]);
  return completed;
}

NextQuestion question_next(Arena *arena, const Engine *engine, const QuestionPolicy *policy,
                           size_t first_given) {
  NextQuestion none = {.decision = decision_without_rival(engine), .given = NONE};
  if (engine->outcome != POSSIBLE)
    return none;
  Inquiry inquiry = {arena, call_start(engine, ACTIVITY_CHOOSING, policy->seed + 1), *policy, none};
  inquiry.policy = policy_completed(&inquiry.call.scratch, &engine->model, policy);
  inquiry.next.bits = picks_bits(&engine->space.picks);
  Random random = inquiry.call.random;
  ask_given_test(&inquiry, first_given);
  if (!has_question(&inquiry) && budget_holds(&inquiry.call.budget)) {
    // The question must not depend on how many given tests were passed over.
    inquiry.call.random = random;
    budget_renew(&inquiry.call.budget);
    generate(&inquiry);
  }
  // An open model without a question would claim that every question is avoided.
  if (!has_question(&inquiry) && inquiry.next.decision.status == STATUS_OPEN &&
      !budget_holds(&inquiry.call.budget))
    inquiry.next.decision.status = STATUS_UNDECIDED;
  call_end(&inquiry.call);
  inquiry.next.continues =
      has_question(&inquiry) &&
      stepwise_continues(stepwise_scenario(&engine->model, policy), inquiry.next.question.test);
  return inquiry.next;
}

NextQuestion engine_next_question(Arena *arena, const Engine *engine,
                                  const QuestionPolicy *policy) {
  NextQuestion next = question_next(arena, engine, policy, 0);
  if (next.question.options.count)
    next.prompts_left = estimate_prompts(engine, next.bits);
  return next;
}
