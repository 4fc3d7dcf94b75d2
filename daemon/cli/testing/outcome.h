// What `test` has found, as text, JSON or JUnit XML. Texts go in the invocation's arena.
#pragma once

#include "analysis/testing/coverage.h"
#include "analysis/testing/live_grounds.h"
#include "cli/judging/junit.h"
#include "cli/model_file.h"

// It borrows all that it points to.
typedef struct {
  Invocation *invocation;
  const ModelFile *file;
  const Vocabulary *names; // With the program's own outputs.
  const Live *live;
  const Grounds *grounds;         // For each finding.
  const Conformance *conformance; // NULL unless a suite was built.
  CoveredLines lines;
  const char *trouble; // Why testing stopped early, or NULL.
  Junit *junit;        // Only with --junit.
} Outcome;

ExitCode outcome_code(const Outcome *outcome);
// "pass", "fail", "error", "undecided" or "inconclusive".
const char *outcome_verdict(const Outcome *outcome);
// A finding's test, in a setting that names every option.
Test outcome_test(const Outcome *outcome, size_t finding);
// "Step 2, `b`, gave 1 where the model has 0."
const char *outcome_headline(const Outcome *outcome, size_t finding);
// The rest on a finding, in whole lines.
const char *outcome_details(const Outcome *outcome, size_t finding);
// Why a run that neither failed nor broke down is no pass, or NULL.
const char *outcome_doubt(const Outcome *outcome);
// "setting", "suite", "random" or "replay".
const char *stage_name(Stage stage);

void outcome_print(const Outcome *outcome, Stream *stream);
void outcome_print_json(const Outcome *outcome);
// Adds the case of a stage that has just ended, so that it gets the stage's time.
void outcome_add_stage(const Outcome *outcome, Stage stage);
void outcome_print_junit(const Outcome *outcome);
