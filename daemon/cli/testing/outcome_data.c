// The outcome for programs to read: JSON and JUnit XML.
#include <inttypes.h>

#include "analysis/export.h"
#include "analysis/report/report.h"
#include "cli/report.h"
#include "cli/testing/outcome.h"
#include "shapes/shapes.h"

static void set_number(cJSON *object, const char *name, uint64_t number) {
  json_set(object, name, cJSON_CreateNumber((double)number));
}

static cJSON *shape_decided(Arena *arena, const Source *source, const Decided *decided) {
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

static cJSON *shape_finding(const Outcome *outcome, size_t at) {
  const Source *source = outcome->file->source;
  const Finding *finding = &outcome->live->findings.items[at];
  const Grounds *grounds = &outcome->grounds[at];
  Test test = outcome_test(outcome, at);
  cJSON *shape = shape_steps(outcome->names, test, finding->failure.observed);
  json_set(shape, "expected",
           shape_names(&outcome->names->outputs, grounds->expected, test.length));
  json_set(shape, "line",
           grounds->line == NONE
               ? NULL
               : cJSON_CreateNumber(source->tree.lines.items[grounds->line].number));
  cJSON *doubts = cJSON_AddArrayToObject(shape, "doubts");
  for (size_t rank = 0; rank < grounds->decided.count; rank++)
    cJSON_AddItemToArray(
        doubts, shape_decided(outcome->live->arena, source, &grounds->decided.items[rank]));
  set_number(shape, "tests", finding->tests);
  json_set(shape, "flaky", cJSON_CreateBool(finding_is_flaky(finding)));
  json_set(shape, "shrunk", cJSON_CreateBool(finding->is_shrunk));
  return shape;
}

static void add_settings(cJSON *shape, const Outcome *outcome) {
  const Indices *possible = &outcome->live->settings.possible;
  const Vocabulary *names = outcome->names;
  shape_add_given(shape, names,
                  outcome->live->findings.count
                      ? outcome_test(outcome, 0).setting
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

void outcome_print_json(const Outcome *outcome) {
  const Live *live = outcome->live;
  Tally total = live_total(live), suite = live->tallies[STAGE_SUITE];
  cJSON *shape = json_object_of("verdict", cJSON_CreateString(outcome_verdict(outcome)));
  add_settings(shape, outcome);
  if (live->findings.count) {
    json_set(shape, "failure", shape_finding(outcome, 0));
    cJSON *failures = cJSON_AddArrayToObject(shape, "failures");
    for (size_t at = 0; at < live->findings.count; at++)
      cJSON_AddItemToArray(failures, shape_finding(outcome, at));
  }
  set_number(shape, "tests", total.run);
  set_number(shape, "failed", total.failed);
  set_number(shape, "steps", total.steps);
  json_set(shape, "complete",
           cJSON_CreateBool(outcome->conformance && !outcome->conformance->suite.inseparable &&
                            !live->ground.withholds && suite.run == suite.planned));
  json_set(shape, "coverage", shape_coverage(&outcome->lines));
  if (outcome->trouble)
    json_set(shape, "error", cJSON_CreateString(outcome->trouble));
  report_json(outcome->invocation, shape);
}

void outcome_add_stage(const Outcome *outcome, Stage stage) {
  Tally tally = outcome->live->tallies[stage];
  if (!outcome->junit || tally.planned == 0)
    return;
  JunitCase added = {.name = text_of(stage_name(stage))};
  if (tally.failed || tally.run < tally.planned) {
    added.outcome = tally.failed ? JUNIT_FAILURE : JUNIT_SKIPPED;
    added.message = added.details = arena_format(
        outcome->live->arena, "Of %" PRIu64 " tests, %" PRIu64 " ran and %" PRIu64 " failed.",
        tally.planned, tally.run, tally.failed);
  }
  junit_case(outcome->junit, added);
}

void outcome_print_junit(const Outcome *outcome) {
  const Live *live = outcome->live;
  for (size_t at = 0; at < live->findings.count; at++) {
    const char *steps = shown_steps(live->arena, outcome->names, outcome_test(outcome, at), NULL);
    junit_case(outcome->junit,
               (JunitCase){text_of(steps), JUNIT_FAILURE, outcome_headline(outcome, at),
                           outcome_details(outcome, at)});
  }
  const char *ending = outcome->trouble ? outcome->trouble : outcome_doubt(outcome);
  if (ending)
    junit_case(outcome->junit,
               (JunitCase){text_of("all tests run"), outcome->trouble ? JUNIT_ERROR : JUNIT_SKIPPED,
                           ending, ending});
  junit_write(outcome->junit, &outcome->invocation->results);
}
