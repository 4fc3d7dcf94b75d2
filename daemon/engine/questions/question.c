#include "engine/questions/question.h"

#include <math.h>

#include "engine/proving/decision.h"
#include "engine/questions/basis.h"
#include "engine/questions/beam.h"
#include "engine/questions/prompts_left.h"
#include "engine/questions/shunning.h"
#include "engine/questions/stepwise.h"
#include "engine/responses/partition.h"
#include "model/compare.h"

// Settling a proposal may take one such part of the budget for each option that it may have.
enum { PATIENCE_PARTS = 500 };

typedef struct {
  Arena *arena; // For the result.
  Operation operation;
  QuestionPolicy policy;
  NextQuestion next;
  uint64_t patience; // The steps that settling one proposal may take.
  bool gave_up;      // On some proposal, for lack of patience.
} QuestionSearch;

static bool has_question(const QuestionSearch *search) {
  return search->next.question.options.count > 0;
}

static void ask(QuestionSearch *search, Question question) {
  question_finish(&question, &search->operation.engine->model.machine);
  search->next.question = question;
  search->next.decision.status = STATUS_OPEN;
}

// False if the budget ran out.
static bool try_given_test(QuestionSearch *search, size_t given, uint32_t setting) {
  const Model *model = &search->operation.engine->model;
  Test test = model->tests.items[given];
  test.setting = (Setting){.number = setting};
  Question question = {0};
  if (!partition_prefix(search->arena, &search->operation, test, (Responses){0},
                        stepwise_option_limit(&search->policy), &question))
    return false;
  if (question.options.count < 2)
    return true;
  if (question.test.length < test.length)
    question_trim(&question);
  question_finish(&question, &model->machine);
  if (!test_starts_with_any(question.test, &search->policy.avoid)) {
    ask(search, question);
    search->next.given = (uint32_t)given;
  }
  return true;
}

static void ask_given_test(QuestionSearch *search, size_t first_given) {
  const Model *model = &search->operation.engine->model;
  for (size_t at = first_given; at < model->tests.count; at++)
    for (uint32_t setting = 0; setting < model->machine.setting_count; setting++)
      if (!try_given_test(search, at, setting) || has_question(search))
        return;
}

// A step whose options are very hard to settle is not worth the wait, so the test stops before it.
static Question settle_options(QuestionSearch *search, Test test, Responses known) {
  Operation *operation = &search->operation;
  Question question = {0};
  uint64_t limit = budget_narrow(&operation->budget, search->patience);
  Activity before = budget_turn_to(&operation->budget, ACTIVITY_RESPONDING);
  search->gave_up |= !partition_prefix(search->arena, operation, test, known,
                                       stepwise_option_limit(&search->policy), &question);
  budget_turn_to(&operation->budget, before);
  budget_restore(&operation->budget, limit);
  question_trim(&question);
  return question;
}

static bool try_basis_test(void *context, Test test) {
  QuestionSearch *search = context;
  Question question = settle_options(search, test, (Responses){0});
  if (question.options.count > 1 && !test_starts_with_any(question.test, &search->policy.avoid))
    ask(search, question);
  return !has_question(search) && budget_holds(&search->operation.budget);
}

// Every search gets dearer as the answers grow, and a rival's test is the hardest of all to settle.
// So tests that were given up get a second chance.
static void ask_by_basis(QuestionSearch *search) {
  enum { MORE_PATIENCE = 16 };
  TestVisitor visitor = {try_basis_test, search};
  search->patience = search->operation.budget.limit / PATIENCE_PARTS;
  basis_offer_tests(&search->operation, &search->policy, visitor);
  search->patience *= MORE_PATIENCE;
  if (!has_question(search) && search->gave_up)
    basis_offer_tests(&search->operation, &search->policy, visitor);
}

// Samples miss rare responses, so a proposal may have to be cut short, and then the next may win.
static void ask_by_entropy(QuestionSearch *search) {
  Operation *operation = &search->operation;
  search->patience = operation->budget.limit / PATIENCE_PARTS * search->policy.max_options;
  // Half the budget is kept for the simpler way, in case this one fails.
  uint64_t limit = budget_narrow(&operation->budget, budget_left(&operation->budget) / 2);
  Samples samples = samples_draw(operation);
  const bool *shunned = pairs_to_shun(operation, &samples);
  TestProposals proposals = choose_tests(operation, &samples, &search->policy, shunned);
  if (shunned && proposals.count == 0)
    proposals = choose_tests(operation, &samples, &search->policy, NULL);
  budget_restore(&operation->budget, limit);
  search->next.bits = fmax(0, search->next.bits + samples.draws.share_bits);
  double best = -INFINITY;
  for (size_t at = 0; at < proposals.count; at++) {
    const TestProposal *proposal = &proposals.items[at];
    if (proposal->scores[proposal->test.length] <= best)
      return;
    // Samples have not replayed the deferred answers, so they vouch for nothing then.
    Responses known = operation->engine->space.deferred
                          ? (Responses){0}
                          : samples_respond(&operation->scratch, &samples, proposal->test);
    Question question = settle_options(search, proposal->test, known);
    if (question.options.count > 1 && proposal->scores[question.test.length] > best) {
      best = proposal->scores[question.test.length];
      ask(search, question);
    }
  }
}

// Asks a shortest test on which two candidates differ, or else proves that no two do.
static void ask_by_rival(QuestionSearch *search, size_t max_options) {
  Operation *operation = &search->operation;
  Candidate rival = {0};
  Activity before = budget_turn_to(&operation->budget, ACTIVITY_PROVING);
  Existence existence = find_rival(operation, &rival);
  budget_turn_to(&operation->budget, before);
  search->next.decision = decision_after_rival(search->arena, operation->engine, existence);
  if (existence != EXISTENCE_SOME)
    return;
  Test test = candidates_distinguish(&operation->scratch, operation->engine->witness, rival,
                                     &search->policy.avoid, &operation->budget);
  Responses known = {0};
  ARRAY_PUSH(&operation->scratch, &known, candidate_run(&operation->scratch, rival, test));
  Question question = {0};
  if (test.length &&
      partition_prefix(search->arena, operation, test, known, max_options, &question)) {
    question_trim(&question);
    ask(search, question);
  }
}

static void generate(QuestionSearch *search) {
  if (search->policy.strategy == STRATEGY_PAPER) {
    ask_by_rival(search, OPTIONS_MOST);
    // Only avoided tests tell those two candidates apart, but other candidates may differ
    // elsewhere.
    if (!has_question(search) && search->next.decision.status == STATUS_OPEN)
      ask_by_entropy(search);
    return;
  }
  const Space *space = &search->operation.engine->space;
  if (space->folding && (space->deferred || space->room == 0))
    ask_by_basis(search);
  else
    ask_by_entropy(search);
  if (!has_question(search))
    ask_by_rival(search, stepwise_option_limit(&search->policy));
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
  if (engine->existence != EXISTENCE_SOME)
    return none;
  QuestionSearch search = {.arena = arena,
                           .operation =
                               operation_start(engine, ACTIVITY_CHOOSING, policy->seed + 1),
                           .next = none};
  search.policy = policy_completed(&search.operation.scratch, &engine->model, policy);
  search.next.bits = picks_bits(&engine->space.picks);
  Random random = search.operation.random;
  ask_given_test(&search, first_given);
  if (!has_question(&search) && budget_holds(&search.operation.budget)) {
    // The question must not depend on how many given tests were passed over.
    search.operation.random = random;
    budget_renew(&search.operation.budget);
    generate(&search);
  }
  // An open model without a question would claim that every question is avoided.
  if (!has_question(&search) && search.next.decision.status == STATUS_OPEN &&
      !budget_holds(&search.operation.budget))
    search.next.decision.status = STATUS_UNDECIDED;
  operation_end(&search.operation);
  search.next.continues =
      has_question(&search) &&
      stepwise_continues(stepwise_scenario(&engine->model, policy), search.next.question.test);
  return search.next;
}

NextQuestion engine_next_question(Arena *arena, const Engine *engine,
                                  const QuestionPolicy *policy) {
  NextQuestion next = question_next(arena, engine, policy, 0);
  if (next.question.options.count)
    next.prompts_left = estimate_prompts(engine, next.bits);
  return next;
}
