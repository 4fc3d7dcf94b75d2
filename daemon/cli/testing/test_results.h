// What `test` has found, as text, JSON or JUnit XML. Texts go in the invocation's arena.
#pragma once

#include "analysis/testing/coverage.h"
#include "analysis/testing/live_explain.h"
#include "cli/judging/junit.h"
#include "cli/model_file.h"

// It borrows all that it points to.
typedef struct {
  Invocation *invocation;
  const ModelFile *file;
  const Vocabulary *names; // With the program's own outputs.
  const LiveRun *live;
  const FailureExplanation *explanations; // For each finding.
  const Conformance *conformance;         // NULL unless a suite was built.
  CoveredLines lines;
  const char *trouble; // Why testing stopped early, or NULL.
  Junit *junit;        // Only with --junit.
} TestResults;

ExitCode test_results_code(const TestResults *results);
// "pass", "fail", "error", "undecided" or "inconclusive".
const char *test_results_verdict(const TestResults *results);
// A finding's test, in a setting that names every option.
Test test_results_test(const TestResults *results, size_t finding);
// "Step 2, `b`, gave 1 where the model has 0."
const char *test_results_headline(const TestResults *results, size_t finding);
// The rest on a finding, in whole lines.
const char *test_results_details(const TestResults *results, size_t finding);
// Why a run that neither failed nor broke down is no pass, or NULL.
const char *test_results_caveat(const TestResults *results);
// "setting", "suite", "random" or "replay".
const char *stage_name(LiveStage stage);

void test_results_print(const TestResults *results, Stream *stream);
void test_results_print_json(const TestResults *results);
// Adds the case of a stage that has just ended, so that it gets the stage's time.
void test_results_add_stage(const TestResults *results, LiveStage stage);
void test_results_print_junit(const TestResults *results);
