// Testing a running implementation against a resolved model. The arena owns the results, which
// borrow the source.
#pragma once

#include "analysis/testing/conformance.h"
#include "analysis/testing/shrink.h"

enum { LIVE_RERUNS = 5 };

typedef enum { STAGE_SETTING, STAGE_SUITE, STAGE_RANDOM, STAGE_REPLAY, STAGE_COUNT } LiveStage;

typedef struct {
  uint64_t planned, run, failed, steps;
} TestCounts;

// Failures that seem to have one cause, shown by one of them.
typedef struct {
  Failure failure;
  uint64_t tests;           // How many failed so.
  unsigned reruns, repeats; // How often it was run again, and how often it gave the same.
  bool is_shrunk;           // No step can be dropped.
} Finding;

static inline bool finding_is_flaky(const Finding *finding) {
  return finding->repeats < finding->reruns;
}

// A failure that has yet to be looked into, and stands for so many tests.
typedef struct {
  Failure failure;
  uint64_t tests;
} PendingFailure;

typedef struct {
  Arena *arena;
  const Source *source;
  Effort effort;
  Implementation implementation;
  // Hears, after the subject has broken down, whether it had gone wrong earlier in that test.
  void (*on_breakdown)(void *context, bool is_excused);
  size_t batch; // How many tests the subject gets at once. No result depends on it.
  // Hears each test that has run, in the first setting that fits it longest, up to its first wrong
  // step. May be NULL.
  void (*on_test)(void *context, Test test, const uint32_t *outputs);
  void *context;
  atomic_uint *percent; // Gets the share of a stage that is done.

  // The caller sets the fields above, and zeroes the rest.
  const Engine *engine;
  PossibleSettings settings;
  Answers probes; // The responses that have ruled settings out.
  CommonMachine common;
  TestCounts counts[STAGE_COUNT];
  uint64_t cut_short; // Replayed tests that had a step which may not be sent.
  unsigned excuses_left;
  bool broke_down, undecided;
  ARRAY(PendingFailure) pending;
  KeyMap by_symptom; // Into `alike`.
  ARRAY(Indices) alike;
  ARRAY(Finding) findings;
  uint64_t unexamined; // Failed tests that are in no finding.
} LiveRun;

// Nothing else may be called unless the model is resolved.
Status live_open(LiveRun *live, Setting given);
// Narrows the settings as far as safe steps can. Each of these stages returns false if the
// implementation broke down or the work limit came first. Only live_examine may follow that.
bool live_find_setting(LiveRun *live);
// For the common ground. It has a refusal, or is undecided, or else can be run.
Conformance live_build_suite(LiveRun *live, SuiteMethod method, uint32_t extra_states,
                             uint32_t most_steps);
bool live_run_suite(LiveRun *live, const Conformance *conformance);
bool live_run_walks(LiveRun *live, uint64_t count, uint64_t seed);
bool live_run_tests(LiveRun *live, const Tests *tests);
// Turns the failures so far into findings.
void live_examine(LiveRun *live);

// The subject, but a test at which it breaks down is a failure if an earlier step was wrong: from
// there on it was in another state, where the rest may be unable to happen. That goes on only for
// `excuses_left` times.
Implementation live_implementation(LiveRun *live);
TestCounts live_total(const LiveRun *live);
