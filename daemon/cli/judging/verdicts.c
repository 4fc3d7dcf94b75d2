#include "cli/judging/verdicts.h"

#include <inttypes.h>

#include "cli/display.h"
#include "shapes/shapes.h"

// Standard output, unless that is for a program.
static Stream *prose_stream(Invocation *invocation) {
  bool is_taken = flag_given(invocation, FLAG_JSON) || flag_given(invocation, FLAG_JUNIT) ||
                  flag_given(invocation, FLAG_TESTS);
  return is_taken ? &invocation->messages : &invocation->results;
}

static void print_verdict(Arena *arena, VerdictPrinter *verdicts, const JudgedTrace *judged) {
  bool is_error = judged->trace.problem != NULL;
  Stream *stream = is_error ? &verdicts->invocation->messages : prose_stream(verdicts->invocation);
  if (stream != &verdicts->invocation->results)
    stream_flush(&verdicts->invocation->results); // Keeps the order when both go to one place.
  stream_styled(stream, STYLE_STRONG, "%s:%" PRIu64 ": ", verdicts->file,
                judged_trace_line(judged));
  stream_styled(stream, is_error || judged->verdict.kind == VERDICT_FAIL ? STYLE_BAD : STYLE_DOUBT,
                "%s: ", judged_trace_verdict(judged));
  if (judged->trace.name.length)
    stream_print(stream, "%s: ", printable(arena, judged->trace.name));
  stream_print(stream, "%s\n", judged_trace_reason(arena, verdicts->judge.names, judged));
}

static void add_case(Arena *arena, const VerdictPrinter *verdicts, const JudgedTrace *judged) {
  static const JunitOutcome OUTCOMES[] = {[VERDICT_PASS] = JUNIT_PASS,
                                          [VERDICT_FAIL] = JUNIT_FAILURE,
                                          [VERDICT_INCONCLUSIVE] = JUNIT_SKIPPED,
                                          [VERDICT_UNDECIDED] = JUNIT_SKIPPED};
  const TraceEnd *trace = &judged->trace;
  JunitCase added = {.name = trace->name,
                     .outcome = trace->problem ? JUNIT_ERROR : OUTCOMES[judged->verdict.kind]};
  if (added.name.length == 0)
    added.name = text_of(arena_format(arena, "line %" PRIu64, trace->line));
  if (added.outcome != JUNIT_PASS) {
    added.message = judged_trace_reason(arena, verdicts->judge.names, judged);
    added.details =
        arena_format(arena, "%s:%" PRIu64 ": %s: %s", verdicts->file, judged_trace_line(judged),
                     judged_trace_verdict(judged), added.message);
  }
  junit_case(verdicts->junit, added);
}

static void hear(void *context, const JudgedTrace *judged) {
  VerdictPrinter *verdicts = context;
  Invocation *invocation = verdicts->invocation;
  const Vocabulary *names = verdicts->judge.names;
  Arena arena = {0};
  VerdictKind kind = judged->verdict.kind;
  bool printed = judged->trace.problem != NULL;
  if (flag_given(invocation, FLAG_JSON)) {
    cJSON *shape = shape_judged_trace(names, judged);
    json_set(shape, "file", cJSON_CreateString(verdicts->file));
    display_json(invocation, shape);
  } else if (verdicts->junit) {
    add_case(&arena, verdicts, judged);
    printed |= kind == VERDICT_FAIL;
  } else if (flag_given(invocation, FLAG_TESTS) && !printed && kind == VERDICT_INCONCLUSIVE) {
    stream_print(&invocation->results, "%s\n", judged_trace_test_line(&arena, names, judged).bytes);
  } else {
    printed |= kind != VERDICT_PASS;
  }
  if (printed)
    print_verdict(&arena, verdicts, judged);
  arena_release(&arena);
}

static void hear_note(void *context, uint64_t line, const char *text) {
  VerdictPrinter *verdicts = context;
  stream_flush(&verdicts->invocation->results);
  stream_print(&verdicts->invocation->messages, "%s:%" PRIu64 ": note: %s\n", verdicts->file, line,
               text);
}

VerdictSink verdicts_sink(VerdictPrinter *verdicts) {
  return (VerdictSink){hear, verdicts, hear_note};
}

static ExitCode exit_code_of(const Judge *judge) {
  if (judge->errors)
    return EXIT_TROUBLE;
  if (judge->counts[VERDICT_FAIL])
    return EXIT_REFUTED;
  return judge->counts[VERDICT_PASS] == judge_total(judge) ? EXIT_OK : EXIT_NO_VERDICT;
}

static void print_summary(const VerdictPrinter *verdicts, ExitCode code) {
  static const Style STYLES[] = {[EXIT_OK] = STYLE_GOOD,
                                 [EXIT_REFUTED] = STYLE_BAD,
                                 [EXIT_TROUBLE] = STYLE_BAD,
                                 [EXIT_NO_VERDICT] = STYLE_DOUBT};
  const Judge *judge = &verdicts->judge;
  Buffer text = {.arena = verdicts->invocation->arena};
  uint64_t total = judge_total(judge);
  buffer_format(&text, "%" PRIu64 " trace%s:", total, plural(total));
  for (VerdictKind kind = 0; kind < VERDICT_COUNT; kind++)
    if (kind <= VERDICT_FAIL || judge->counts[kind])
      buffer_format(&text, "%s %" PRIu64 " %s", kind == VERDICT_PASS ? "" : ",",
                    judge->counts[kind], verdict_name(kind));
  if (judge->errors)
    buffer_format(&text, ", %" PRIu64 " error%s", judge->errors, plural(judge->errors));
  stream_styled(prose_stream(verdicts->invocation), STYLES[code], "%s\n", buffer_text(&text).bytes);
  if (judge->counts[VERDICT_INCONCLUSIVE] &&
      prose_stream(verdicts->invocation) == &verdicts->invocation->results)
    complain(verdicts->invocation,
             "--tests prints the inconclusive traces as tests for the expert");
}

static void print_fit(const VerdictPrinter *verdicts) {
  Invocation *invocation = verdicts->invocation;
  const Judge *judge = &verdicts->judge;
  const char *fit = judge_describe_fit(invocation->arena, judge);
  if (fit)
    stream_print(&invocation->messages, "%s\n", fit);
  CoveredLines lines =
      coverage_lines(invocation->arena, setting_ranking_best(judge->ranking).coverage);
  stream_print(&invocation->messages, "%s\n", coverage_sentence(invocation->arena, &lines));
}

ExitCode verdicts_sum_up(const VerdictPrinter *verdicts) {
  ExitCode code = exit_code_of(&verdicts->judge);
  Stream *results = &verdicts->invocation->results;
  if (stream_flush(results) && judge_total(&verdicts->judge) > verdicts->judge.errors)
    print_fit(verdicts);
  // Where both streams go to one file, the totals stay the last line.
  if (stream_flush(results) && !flag_given(verdicts->invocation, FLAG_JSON))
    print_summary(verdicts, code);
  return code;
}
