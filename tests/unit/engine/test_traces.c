// Forecasts, checkers and whole runs of mining, against a list of all candidates.
#include <criterion/criterion.h>

#include "specimen.h"
#include "tied_cases.h"

TestSuite(traces, .timeout = 120);

enum { LENGTH = 5, OUTPUTS = 3, MOST_OUTPUTS = 5 };

static Candidate random_candidate(Specimen *specimen) {
  return specimen->candidates
      .items[random_below(&specimen->random, (uint32_t)specimen->candidates.count)];
}

// The outputs that candidates give at the last step, after those given before it.
static void require_last_outputs(Specimen *specimen, Test test, const uint32_t *given,
                                 const Indices *listed) {
  uint32_t *outputs = ARENA_COPY(&specimen->arena, given, test.length);
  size_t count = 0;
  for (uint32_t output = 0; output < MOST_OUTPUTS; output++) {
    outputs[test.length - 1] = output;
    if (!count_giving(&specimen->candidates, test, outputs))
      continue;
    REQUIRE(count < listed->count && listed->items[count] == output);
    count++;
  }
  REQUIRE(count == listed->count);
}

static bool check_forecast(Specimen *specimen) {
  if (specimen->candidates.count == 0)
    return false;
  Test test = test_random(&specimen->arena, &specimen->model.machine, LENGTH, &specimen->random);
  uint32_t *outputs = candidate_run(&specimen->arena, random_candidate(specimen), test);
  outputs[random_below(&specimen->random, LENGTH)] = ANY_OUTPUT;
  Forecast forecast = engine_forecast(&specimen->arena, specimen->engine, test, outputs);
  REQUIRE(forecast.exact);
  require_last_outputs(specimen, test, outputs, &forecast.outputs);
  return forecast.outputs.count > 1;
}

Test(traces, a_forecast_has_just_the_plausible_outputs) {
  for_each_model(check_forecast);
}

static bool check_trial(Specimen *specimen) {
  Test test = test_random(&specimen->arena, &specimen->model.machine, LENGTH, &specimen->random);
  Status status = STATUS_INVALID;
  TraceChecker *checker =
      engine_trace_checker(&specimen->arena, specimen->engine, &status, test.setting);
  REQUIRE(status == status_of(&specimen->candidates) && !checker == (status == STATUS_CONFLICT));
  if (!checker)
    return false;
  uint32_t *outputs = candidate_run(&specimen->arena, random_candidate(specimen), test);
  outputs[random_below(&specimen->random, LENGTH)] = random_below(&specimen->random, 2);
  for (size_t step = 0; step < LENGTH; step++)
    trace_checker_step(checker, test.inputs[step], outputs[step]);
  Verdict verdict = trace_checker_verdict(&specimen->arena, checker);
  size_t givers = count_giving(&specimen->candidates, test, outputs);
  VerdictKind if_given = givers == specimen->candidates.count ? VERDICT_PASS : VERDICT_INCONCLUSIVE;
  REQUIRE(verdict.kind == (givers ? if_given : VERDICT_FAIL));
  REQUIRE(verdict.kept.setting.number == test.setting.number);
  if (givers)
    return false;
  REQUIRE(count_giving(&specimen->candidates, test_prefix(test, verdict.wrong_step), outputs));
  Test failed = test_prefix(test, verdict.wrong_step + 1);
  REQUIRE(count_giving(&specimen->candidates, failed, outputs) == 0);
  require_last_outputs(specimen, failed, outputs, &verdict.allowed);
  return true;
}

Test(traces, a_trial_rules_as_the_candidates_do) {
  for_each_model(check_trial);
}

static bool check_mining(Specimen *specimen) {
  if (specimen->candidates.count == 0)
    return false;
  Case item = {specimen->model, random_candidate(specimen)};
  QuestionPolicy policy = {.strategy = specimen->seed % 2 ? STRATEGY_BEST : STRATEGY_PAPER};
  Mining mining = mine_to_the_truth(&specimen->arena, item, policy);
  Candidates left = enumerate(&specimen->arena, &mining.model);
  REQUIRE(status_of(&left) == STATUS_RESOLVED);
  bool any_never = false;
  for (size_t at = item.model.answers.count; at < mining.model.answers.count; at++) {
    const Answer *answer = &mining.model.answers.items[at];
    for (size_t step = 0; step + 1 < answer->test.length; step++)
      REQUIRE(answer->outputs[step] != item.model.machine.never);
    any_never |= answer->outputs[answer->test.length - 1] == item.model.machine.never;
  }
  return any_never;
}

Test(traces, mining_finds_the_truth_and_ends_an_answer_where_it_cannot_happen) {
  for_each_tied_model(check_mining);
}

Test(traces, a_counter_and_many_doubts_take_few_questions) {
  enum { DOUBTS = 60, BITS = DOUBTS + 2, BITS_A_QUESTION = 3 };
  Arena arena = {0};
  Mining mining = mine_to_the_truth(&arena, case_counter(&arena, 30, 8, DOUBTS, &(Random){1}),
                                    (QuestionPolicy){0});
  cr_assert_leq(mining.option_counts.count, 1.25 * BITS / BITS_A_QUESTION);
  arena_release(&arena);
}
