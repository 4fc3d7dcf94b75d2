// Judges each trace in every setting that the implementation may have, and keeps their scores. A
// setting is better than another if fewer traces fail in it, or else if fewer are left in doubt.
#pragma once

#include "analysis/testing/coverage.h"
#include "analysis/testing/impossible.h"

// A setting drops out when it has so many more failures than the best.
enum { RANKING_MOST_BEHIND = 64 };

typedef struct SettingRanking SettingRanking;

typedef struct {
  uint64_t step, line; // The line is 0 if there is no such step.
  uint32_t input, output;
} PlacedStep;

// A trace's result in the best of the settings that had the fewest failures before it. So a trace
// fails just if it raises that number, and all pass only if they do in one setting.
typedef struct {
  Verdict verdict;
  ImpossibleStep impossible;
  PlacedStep refused; // The first at which the trace was sure to fail.
  Setting setting;    // It names the options that were found, and not given.
  bool is_borrowed;   // It passes, but in a setting that leaves more earlier traces in doubt.
} RankedVerdict;

typedef struct {
  Setting setting; // It names the options that some trace has left open.
  uint64_t failures, inconclusive;
  size_t equals; // How many other values of those options do as well.
  const Coverage *coverage;
} BestSetting;

// The contenders are the settings that agree with the options that `fixed` names. NULL unless the
// model is known to have a candidate. The arena owns the ranking, which borrows the rest.
SettingRanking *setting_ranking_open(Arena *arena, const Source *source, const Engine *engine,
                                     Setting fixed, Status *status);
// Before each trace. The options that it names hold for this trace alone.
void setting_ranking_start(SettingRanking *ranking, Setting given);
// An output that the model lacks has the number after those of the model.
void setting_ranking_step(SettingRanking *ranking, PlacedStep step);
// At most once for a trace. The appraisal lasts until the next start.
RankedVerdict setting_ranking_judge(Arena *arena, SettingRanking *ranking);
BestSetting setting_ranking_best(const SettingRanking *ranking);
