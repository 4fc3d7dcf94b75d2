// Verdicts on recorded traces, as they are read: what `nfsm judge` and `nfsm/judge` share.
#pragma once

#include "analysis/testing/setting_ranking.h"
#include "engine/engine.h"
#include "formats/trace/traces.h"
#include "syntax/source.h"

// It lasts only for the call that hears it.
typedef struct {
  TraceEnd trace; // With a problem, there is no verdict.
  Verdict verdict;
  TraceStep wrong; // Only for a failure.
  ImpossibleStep impossible;
  Setting setting; // As in an RankedVerdict.
  bool is_borrowed;
} JudgedTrace;

typedef struct {
  void (*on_trace)(void *context, const JudgedTrace *judged);
  void *context;
  // Hears how a table was read, where that is not plain. May be NULL.
  void (*note)(void *context, uint64_t line, const char *text);
} VerdictSink;

typedef struct {
  Status status;
  const Vocabulary *names;
  uint64_t counts[VERDICT_COUNT], errors; // Of the traces so far.
  SettingRanking *ranking;                // Others may ask it for the best fit.

  // The rest is private.
  Arena *arena;
  const Source *source;
  Setting given; // By the current trace.
  VerdictSink verdicts;
  ARRAY(uint64_t) lines; // For each kept step.
  uint64_t length;
  Buffer foreign_output; // The first of this trace that the model lacks.
  uint64_t problem_line;
  Buffer problem;
} Judge;

// False unless the model is known to have a candidate, and then the status says why. The arena owns
// the judge's memory, and the judge borrows the source. The options that the setting does not name
// are found from the traces.
bool judge_open(Arena *arena, const Source *source, Effort effort, Setting setting,
                VerdictSink verdicts, Judge *judge);
// Where to send the traces. The judge must not move after this.
TraceSink judge_sink(Judge *judge);
uint64_t judge_total(const Judge *judge);
// A sentence on the setting that fits the traces so far, or NULL if they left no option open.
const char *judge_describe_fit(Arena *arena, const Judge *judge);

// "pass", "fail", "inconclusive" or "undecided".
const char *verdict_name(VerdictKind kind);
// The same, or "error".
const char *judged_trace_verdict(const JudgedTrace *judged);
// Sentences on why a trace did not pass, on one line and safe to show. The arena may own them.
const char *judged_trace_reason(Arena *arena, const Vocabulary *names, const JudgedTrace *judged);
// The `test` line that puts an inconclusive trace to the expert, without a line end.
Text judged_trace_test_line(Arena *arena, const Vocabulary *names, const JudgedTrace *judged);

// The line to look at: that of the wrong or impossible step or the problem, or else the trace's
// first.
static inline uint64_t judged_trace_line(const JudgedTrace *judged) {
  if (judged->impossible.line)
    return judged->impossible.line;
  return judged->wrong.line ? judged->wrong.line : judged->trace.line;
}
