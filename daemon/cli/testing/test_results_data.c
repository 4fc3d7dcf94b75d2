// The outcome for programs to read: JSON and JUnit XML.
#include <inttypes.h>

#include "analysis/export.h"
#include "analysis/report/report.h"
#include "cli/display.h"
#include "cli/testing/test_results.h"
#include "shapes/shapes.h"

static void set_number(cJSON *object, const char *name, uint64_t number) {
  json_set(object, name, cJSON_CreateNumber((double)number));
}

static cJSON *shape_decided(Arena *arena, const Source *source, const DecidedPoint *decided) {
  cJSON *shape =
      json_object_of("name", cJSON_CreateString(report_point_name(arena, source, &decided->point)));
  set_number(shape, "line", source->tree.lines.items[decided->point.lines.items[0]].number);
  json_set(shape, "reading", cJSON_CreateString(report_pick_text(arena, source, decided->pick)));
  cJSON *lines = cJSON_AddArrayToObject(shape, "answerLines");
  for (size_t at = 0; at < decided->answers.count; at++)
    cJSON_AddItemToArray(
        lines, cJSON_CreateNumber(source_answer_line(source, decided->answers.items[at])->number));
  return shape;
}

static cJSON *shape_finding(const TestResults *results, size_t at) {
  const Source *source = results->file->source;
  const Finding *finding = &results->live->findings.items[at];
  const FailureExplanation *explanations = &results->explanations[at];
  Test test = test_results_test(results, at);
  cJSON *shape = shape_steps(results->names, test, finding->failure.observed);
  json_set(shape, "expected",
           shape_names(&results->names->outputs, explanations->expected, test.length));
  json_set(shape, "line",
           explanations->line == NONE
               ? NULL
               : cJSON_CreateNumber(source->tree.lines.items[explanations->line].number));
  cJSON *doubts = cJSON_AddArrayToObject(shape, "doubts");
  for (size_t rank = 0; rank < explanations->decided.count; rank++)
    cJSON_AddItemToArray(
        doubts, shape_decided(results->live->arena, source, &explanations->decided.items[rank]));
  set_number(shape, "tests", finding->tests);
  json_set(shape, "flaky", cJSON_CreateBool(finding_is_flaky(finding)));
  json_set(shape, "shrunk", cJSON_CreateBool(finding->is_shrunk));
  return shape;
}

static void add_settings(cJSON *shape, const TestResults *results) {
  const Indices *possible = &results->live->settings.possible;
  const Vocabulary *names = results->names;
  shape_add_given(shape, names,
                  results->live->findings.count
                      ? test_results_test(results, 0).setting
                      : export_whole_setting(names, (Setting){.number = possible->items[0]}));
  if (possible->count == 1)
    return;
  cJSON *settings = cJSON_AddArrayToObject(shape, "settings");
  for (size_t at = 0; at < possible->count; at++) {
    cJSON *holder = cJSON_CreateObject();
    shape_add_given(holder, names,
                    export_whole_setting(names, (Setting){.number = possible->items[at]}));
    cJSON_AddItemToArray(settings, cJSON_DetachItemFromObject(holder, "given"));
    cJSON_Delete(holder);
  }
}

void test_results_print_json(const TestResults *results) {
  const LiveRun *live = results->live;
  TestCounts total = live_total(live), suite = live->counts[STAGE_SUITE];
  cJSON *shape = json_object_of("verdict", cJSON_CreateString(test_results_verdict(results)));
  add_settings(shape, results);
  if (live->findings.count) {
    json_set(shape, "failure", shape_finding(results, 0));
    cJSON *failures = cJSON_AddArrayToObject(shape, "failures");
    for (size_t at = 0; at < live->findings.count; at++)
      cJSON_AddItemToArray(failures, shape_finding(results, at));
  }
  set_number(shape, "tests", total.run);
  set_number(shape, "failed", total.failed);
  set_number(shape, "steps", total.steps);
  json_set(shape, "complete",
           cJSON_CreateBool(results->conformance && !results->conformance->suite.inseparable &&
                            !live->common.withholds && suite.run == suite.planned));
  json_set(shape, "coverage", shape_coverage(&results->lines));
  if (results->trouble)
    json_set(shape, "error", cJSON_CreateString(results->trouble));
  display_json(results->invocation, shape);
}

void test_results_add_stage(const TestResults *results, LiveStage stage) {
  TestCounts counts = results->live->counts[stage];
  if (!results->junit || counts.planned == 0)
    return;
  JunitCase added = {.name = text_of(stage_name(stage))};
  if (counts.failed || counts.run < counts.planned) {
    added.outcome = counts.failed ? JUNIT_FAILURE : JUNIT_SKIPPED;
    added.message = added.details = arena_format(
        results->live->arena, "Of %" PRIu64 " tests, %" PRIu64 " ran and %" PRIu64 " failed.",
        counts.planned, counts.run, counts.failed);
  }
  junit_case(results->junit, added);
}

void test_results_print_junit(const TestResults *results) {
  const LiveRun *live = results->live;
  for (size_t at = 0; at < live->findings.count; at++) {
    const char *steps =
        shown_steps(live->arena, results->names, test_results_test(results, at), NULL);
    junit_case(results->junit,
               (JunitCase){text_of(steps), JUNIT_FAILURE, test_results_headline(results, at),
                           test_results_details(results, at)});
  }
  const char *ending = results->trouble ? results->trouble : test_results_caveat(results);
  if (ending)
    junit_case(results->junit,
               (JunitCase){text_of("all tests run"), results->trouble ? JUNIT_ERROR : JUNIT_SKIPPED,
                           ending, ending});
  junit_write(results->junit, &results->invocation->results);
}
