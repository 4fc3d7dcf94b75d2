#include "cli/testing/test_results.h"

#include <inttypes.h>

#include "analysis/export.h"
#include "analysis/report/report.h"
#include "analysis/wording.h"
#include "base/columns.h"
#include "cli/display.h"
#include "syntax/print.h"

enum { SETTINGS_SHOWN = 8, STEPS_SHOWN = 40, ANSWERS_SHOWN = 3, ANSWER_STEPS_SHOWN = 12 };

const char *stage_name(LiveStage stage) {
  static const char *const NAMES[] = {[STAGE_SETTING] = "setting",
                                      [STAGE_SUITE] = "suite",
                                      [STAGE_RANDOM] = "random",
                                      [STAGE_REPLAY] = "replay"};
  return NAMES[stage];
}

const char *test_results_caveat(const TestResults *results) {
  const LiveRun *live = results->live;
  if (live->undecided)
    return "The work limit came before the tests were found. Raise --budget, or give --set.";
  if (live->cut_short)
    return arena_format(live->arena, "%s stopped before a step that cannot happen in this setting.",
                        counted(live->arena, live->cut_short, "replayed test"));
  return live_total(live).run || results->trouble ? NULL
                                                  : "No step can happen, so no test was run.";
}

ExitCode test_results_code(const TestResults *results) {
  if (results->trouble)
    return EXIT_TROUBLE;
  if (results->live->findings.count)
    return EXIT_REFUTED;
  return test_results_caveat(results) ? EXIT_NO_VERDICT : EXIT_OK;
}

const char *test_results_verdict(const TestResults *results) {
  if (results->live->findings.count)
    return "fail";
  if (results->trouble)
    return "error";
  if (results->live->undecided)
    return "undecided";
  return test_results_caveat(results) ? "inconclusive" : "pass";
}

Test test_results_test(const TestResults *results, size_t finding) {
  Test test = results->live->findings.items[finding].failure.test;
  test.setting = export_whole_setting(results->names, test.setting);
  return test;
}

const char *test_results_headline(const TestResults *results, size_t finding) {
  Arena *arena = results->invocation->arena;
  const Failure *failure = &results->live->findings.items[finding].failure;
  size_t last = failure->test.length - 1;
  return arena_format(
      arena, "Step %zu, `%s`, gave `%s` where the model has `%s`.", last + 1,
      shown_input(arena, results->names, failure->test.inputs[last]),
      shown_output(arena, results->names, failure->observed[last]),
      shown_output(arena, results->names, results->explanations[finding].expected[last]));
}

static void add_padded(Buffer *text, const char *cell, size_t width) {
  buffer_format(text, "%s%*s", cell, (int)(width + 2 - text_columns(text_of(cell))), "");
}

static size_t widen(size_t width, const char *cell) {
  size_t needed = text_columns(text_of(cell));
  return needed > width ? needed : width;
}

static void add_steps(Buffer *text, const Vocabulary *names, Failure failure,
                      const uint32_t *expected) {
  Arena *arena = text->arena;
  Test test = failure.test;
  size_t first = test.length > STEPS_SHOWN ? test.length - STEPS_SHOWN : 0;
  size_t inputs = widen(0, "input"), outputs = widen(0, "expected");
  for (size_t at = first; at < test.length; at++) {
    inputs = widen(inputs, shown_input(arena, names, test.inputs[at]));
    outputs = widen(outputs, shown_output(arena, names, expected[at]));
  }
  buffer_format(text, "  step  %-*s  %-*s  observed\n", (int)inputs, "input", (int)outputs,
                "expected");
  if (first)
    buffer_format(text, "   ...  (--save-failures keeps the %zu before)\n", first);
  for (size_t at = first; at < test.length; at++) {
    buffer_format(text, "  %4zu  ", at + 1);
    add_padded(text, shown_input(arena, names, test.inputs[at]), inputs);
    add_padded(text, shown_output(arena, names, expected[at]), outputs);
    buffer_format(text, "%s%s\n", shown_output(arena, names, failure.observed[at]),
                  at + 1 == test.length ? "  <- wrong" : "");
  }
}

static void add_decided(Buffer *text, const Source *source, const DecidedPoint *decided) {
  Arena *arena = text->arena;
  const Point *point = &decided->point;
  uint32_t line = source->tree.lines.items[point->lines.items[0]].number;
  const char *pick = report_pick_text(arena, source, decided->pick);
  buffer_format(text, "  Step %zu rests on the doubt ", decided->step + 1);
  if (point->doubt != NONE)
    buffer_format(text, "`%s` ", report_point_name(arena, source, point));
  buffer_format(text, "in line %u, read as `%s`.\n", line, pick);
  Text wording = point_wording(arena, source, point);
  if (wording.length)
    buffer_format(text, "    # %s\n", printable(arena, wording));
  for (size_t at = 0; at < decided->answers.count && at < ANSWERS_SHOWN; at++) {
    uint32_t answer = decided->answers.items[at];
    buffer_format(text, "    Answered in line %u: ", source_answer_line(source, answer)->number);
    source_show_answer(text, source, answer, ANSWER_STEPS_SHOWN);
    buffer_add_byte(text, '\n');
  }
  if (decided->answers.count > ANSWERS_SHOWN)
    buffer_format(text, "    And in %zu more.\n", decided->answers.count - ANSWERS_SHOWN);
}

static void add_reruns(Buffer *text, const Finding *finding) {
  if (finding_is_flaky(finding))
    buffer_format(text,
                  "  Flaky: only %u of %s gave the same. Does each test start from a reset?\n",
                  finding->repeats, counted(text->arena, finding->reruns, "other run"));
  else if (finding->is_shrunk && finding->reruns == LIVE_RERUNS)
    buffer_format(text, "  All %u reruns gave the same, and no step can be dropped.\n",
                  finding->reruns);
  else
    buffer_add_string(text, "  Testing stopped before this was shrunk and rerun in full.\n");
  if (finding->tests > 1)
    buffer_format(text, "  %" PRIu64 " failed tests seem to have this cause.\n", finding->tests);
}

const char *test_results_details(const TestResults *results, size_t finding) {
  const Source *source = results->file->source;
  const FailureExplanation *explanations = &results->explanations[finding];
  const Finding *found = &results->live->findings.items[finding];
  Buffer text = {.arena = results->invocation->arena};
  add_steps(&text, results->names, found->failure, explanations->expected);
  if (explanations->line == NONE)
    buffer_add_string(&text, "  No line covers that step, so the model ignores it.\n");
  else
    buffer_format(&text, "  Line %u: %s\n", source->tree.lines.items[explanations->line].number,
                  report_line_text(text.arena, source, explanations->line));
  for (size_t at = 0; at < explanations->decided.count; at++)
    add_decided(&text, source, &explanations->decided.items[at]);
  add_reruns(&text, found);
  return buffer_text(&text).bytes;
}

static void print_settings(const TestResults *results, Stream *stream) {
  const LiveRun *live = results->live;
  const Indices *possible = &live->settings.possible;
  const char *heading = live->probes.count ? "Setting found:" : "Setting:";
  if (possible->count > 1)
    heading = live->counts[STAGE_SETTING].planned > live->counts[STAGE_SETTING].run ||
                      live->undecided || live->counts[STAGE_SETTING].failed
                  ? "The setting was not found. These were left:"
                  : "No steps that can happen in all of these settings tell them apart:";
  else if (live->probes.count && live->findings.count)
    heading = "No setting fits every response. The failures are those of:";
  stream_print(stream, "%s", heading);
  for (size_t at = 0; at < possible->count && at < SETTINGS_SHOWN; at++)
    stream_print(stream, "%s%s", possible->count > 1 ? "\n  " : " ",
                 export_shown_setting(live->arena, results->names,
                                      (Setting){.number = possible->items[at]}));
  if (possible->count > SETTINGS_SHOWN)
    stream_print(stream, "\n  and %zu more", possible->count - SETTINGS_SHOWN);
  stream_print(stream, "\n");
  for (size_t at = 0; at < live->probes.count && at < SETTINGS_SHOWN; at++)
    stream_styled(stream, STYLE_FAINT, "  seen: %s\n",
                  shown_steps(live->arena, results->names, live->probes.items[at].test,
                              live->probes.items[at].outputs));
  if (live->common.withholds)
    stream_print(stream, "Steps on which they differ were not tested. --set chooses one.\n");
}

static void print_finding(const TestResults *results, size_t at, Stream *stream) {
  uint32_t line = results->explanations[at].line;
  stream_styled(stream, STYLE_STRONG, "%s:", results->file->name);
  if (line != NONE && !model_file_is_foreign(results->file))
    stream_styled(stream, STYLE_STRONG,
                  "%u:", results->file->source->tree.lines.items[line].number);
  stream_styled(stream, STYLE_BAD,
                " %s: ", finding_is_flaky(&results->live->findings.items[at]) ? "flaky" : "fail");
  stream_print(stream, "%s\n%s\n", test_results_headline(results, at),
               test_results_details(results, at));
}

static void print_totals(const TestResults *results, Stream *stream) {
  const LiveRun *live = results->live;
  TestCounts total = live_total(live);
  Buffer text = {.arena = live->arena};
  buffer_format(&text, "%s of %s: %" PRIu64 " pass, %" PRIu64 " fail",
                counted(live->arena, total.run, "test"), counted(live->arena, total.steps, "step"),
                total.run - total.failed, total.failed);
  if (live->findings.count)
    buffer_format(&text, ", in %s", counted(live->arena, live->findings.count, "group"));
  if (live->unexamined)
    buffer_format(&text, " and %" PRIu64 " more that were not looked into", live->unexamined);
  if (total.planned > total.run)
    buffer_format(&text, "; %" PRIu64 " more got no verdict", total.planned - total.run);
  ExitCode code = test_results_code(results);
  Style style = code == EXIT_NO_VERDICT ? STYLE_DOUBT : STYLE_BAD;
  stream_styled(stream, code == EXIT_OK ? STYLE_GOOD : style, "%s\n", buffer_text(&text).bytes);
}

void test_results_print(const TestResults *results, Stream *stream) {
  const LiveRun *live = results->live;
  if (results->names->options.count)
    print_settings(results, stream);
  for (size_t at = 0; at < live->findings.count; at++)
    print_finding(results, at, stream);
  if (results->conformance && test_results_code(results) == EXIT_OK)
    stream_write(stream, conformance_guarantee(live->arena, results->conformance, ""));
  if (test_results_caveat(results))
    stream_print(stream, "%s\n", test_results_caveat(results));
  if (live_total(live).run)
    stream_print(stream, "%s\n", coverage_sentence(live->arena, &results->lines));
  print_totals(results, stream);
}
