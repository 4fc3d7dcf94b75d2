#include "shapes/shapes.h"

#include "analysis/diagram/graph.h"
#include "analysis/usage.h"
#include "analysis/wording.h"
#include "formats/json/json.h"

enum { TAG_UNNECESSARY = 1 };

cJSON *shape_count(Count count) {
  if (!count.digits)
    return cJSON_CreateNull();
  Arena arena = {0};
  cJSON *json = json_object_of("kind", cJSON_CreateString(count_kind_name(count.kind)));
  json_set(json, "value", cJSON_CreateString(count.digits));
  json_set(json, "text", cJSON_CreateString(count_text(&arena, count)));
  arena_release(&arena);
  return json;
}

cJSON *shape_status(Status status, Count count) {
  cJSON *json = json_object_of("status", cJSON_CreateString(status_name(status)));
  json_set(json, "count", shape_count(count));
  return json;
}

cJSON *shape_certainty(Certainty certainty) {
  return certainty == CERTAINTY_UNKNOWN ? cJSON_CreateNull()
                                        : cJSON_CreateBool(certainty == CERTAINTY_YES);
}

cJSON *shape_names(const Names *names, const uint32_t *numbers, size_t count) {
  cJSON *json = cJSON_CreateArray();
  for (size_t index = 0; index < count; index++)
    cJSON_AddItemToArray(json, cJSON_CreateString(names_get(names, numbers[index])));
  return json;
}

static cJSON *shape_options(const Vocabulary *names, const Question *question) {
  cJSON *options = cJSON_CreateArray();
  for (size_t index = 0; index < question->options.count; index++) {
    const Option *option = &question->options.items[index];
    cJSON *outputs = shape_names(&names->outputs, option->outputs, question->test.length);
    cJSON *json = json_object_of("outputs", outputs);
    json_set(json, "count", shape_count(option->count));
    cJSON_AddItemToArray(options, json);
  }
  return options;
}

void shape_add_given(cJSON *object, const Vocabulary *names, Setting setting) {
  if (names->options.count == 0)
    return;
  cJSON *given = cJSON_CreateObject();
  for (size_t at = 0; at < names->options.count; at++) {
    const OptionNames *option = &names->options.items[at];
    if (setting.named >> at & 1U)
      cJSON_AddStringToObject(given, option->name.bytes,
                              names_get(&option->values, option_rank(option, setting.number)));
  }
  json_set(object, "given", given);
}

cJSON *shape_steps(const Vocabulary *names, Test test, const uint32_t *outputs) {
  cJSON *steps = json_object_of("inputs", shape_names(&names->inputs, test.inputs, test.length));
  json_set(steps, "outputs", shape_names(&names->outputs, outputs, test.length));
  shape_add_given(steps, names, test.setting);
  return steps;
}

cJSON *shape_question(const Vocabulary *names, const Question *question) {
  if (question->options.count == 0)
    return cJSON_CreateNull();
  Test test = question->test;
  cJSON *json = json_object_of("inputs", shape_names(&names->inputs, test.inputs, test.length));
  json_set(json, "options", shape_options(names, question));
  shape_add_given(json, names, test.setting);
  return json;
}

cJSON *shape_responses(const Vocabulary *names, const Partition *partition) {
  cJSON *json = json_object_of("options", shape_options(names, &partition->question));
  // An empty list that is not truncated would claim that no response is plausible.
  json_set(json, "truncated", cJSON_CreateBool(partition->truncated || partition->undecided));
  if (partition->undecided)
    json_set(json, "undecided", cJSON_CreateTrue());
  return json;
}

cJSON *shape_question_result(const Vocabulary *names, const QuestionResult *found) {
  cJSON *json = shape_status(found->status, found->count);
  json_set(json, "question", shape_question(names, &found->question));
  if (found->continues)
    json_set(json, "continues", cJSON_CreateTrue());
  return json;
}

static cJSON *shape_checked_steps(const Vocabulary *names, const Check *check) {
  cJSON *steps = cJSON_CreateArray();
  for (size_t step = 0; step < check->test.length; step++) {
    const Indices *offers = &check->offers[step];
    if (offers->count == 0)
      continue;
    cJSON *json = json_object_of("step", cJSON_CreateNumber((double)step + 1));
    json_set(json, "outputs", shape_names(&names->outputs, offers->items, offers->count));
    cJSON_AddItemToArray(steps, json);
  }
  return steps;
}

cJSON *shape_cross_check(const Vocabulary *names, Count count, const CrossCheck *cross) {
  cJSON *json = shape_status(STATUS_RESOLVED, count);
  cJSON *question = shape_question(names, &cross->question);
  if (cross->check.test.length)
    json_set(question, "checks", shape_checked_steps(names, &cross->check));
  json_set(json, "question", question);
  json_set(json, "confirmed", shape_certainty(cross->confirmed));
  return json;
}

// The `json` format's text, without its line ends and indentation. Parsing it back would not be
// safe on every thread.
cJSON *shape_machine(const NamedModel *named) {
  Arena arena = {0};
  Buffer written = {.arena = &arena};
  Buffer joined = {.arena = &arena};
  json_write(&written, named, (Effort){0});
  bool between_lines = false;
  for (size_t at = 0; at < written.bytes.count; at++) {
    char byte = written.bytes.items[at];
    between_lines = byte == '\n' || (between_lines && byte == ' ');
    if (!between_lines)
      buffer_add_byte(&joined, byte);
  }
  cJSON *json = cJSON_CreateRaw(buffer_text(&joined).bytes);
  arena_release(&arena);
  return json;
}

static cJSON *shape_diagnostic(const Positions *positions, const Diagnostic *diagnostic) {
  const CodeTraits *traits = code_traits(diagnostic->code);
  Span span = diagnostic->span;
  cJSON *json = json_object_of("range", range_to_json(positions, span.start, span.end));
  json_set(json, "severity", cJSON_CreateNumber(traits->severity));
  json_set(json, "code", cJSON_CreateString(traits->name));
  json_set(json, "source", cJSON_CreateString("nfsm"));
  json_set(json, "message", cJSON_CreateString(diagnostic->message));
  if (traits->unnecessary)
    json_set(json, "tags", json_array_of(cJSON_CreateNumber(TAG_UNNECESSARY)));
  return json;
}

cJSON *shape_diagnostics(const Positions *positions, const Diagnostics *diagnostics) {
  cJSON *json = cJSON_CreateArray();
  for (size_t index = 0; index < diagnostics->count; index++)
    cJSON_AddItemToArray(json, shape_diagnostic(positions, &diagnostics->items[index]));
  return json;
}

static cJSON *shape_doubt(Arena *arena, const Analysis *analysis, uint32_t word) {
  const Specification *spec = &analysis->source->spec;
  const Word *doubt = &spec->words.items[word];
  cJSON *readings = cJSON_CreateArray();
  for (uint32_t rank = 0; rank < doubt->domain.count; rank++) {
    Buffer value = {.arena = arena};
    spec_add_value(&value, spec, doubt->domain.type, domain_value(&doubt->domain, rank));
    Standing standing =
        analysis->usage ? analysis->usage[usage_reading_pick(analysis->source, word, rank)].standing
                        : STANDING_RULED_OUT;
    cJSON *reading = json_object_of("value", cJSON_CreateString(buffer_text(&value).bytes));
    json_set(reading, "standing", cJSON_CreateString(standing_name(standing)));
    cJSON_AddItemToArray(readings, reading);
  }
  Text wording = tree_wording(arena, spec->tree, doubt->line);
  cJSON *json = json_object_of("name", cJSON_CreateString(names_get(&spec->word_names, word)));
  json_set(json, "wording", json_string(wording.bytes, wording.length));
  json_set(json, "readings", readings);
  return json;
}

static cJSON *shape_doubts(const Analysis *analysis) {
  const Indices *doubts = &analysis->source->spec.doubts;
  Arena arena = {0};
  cJSON *json = cJSON_CreateArray();
  for (size_t at = 0; analysis->source->valid && at < doubts->count; at++)
    cJSON_AddItemToArray(json, shape_doubt(&arena, analysis, doubts->items[at]));
  arena_release(&arena);
  return json;
}

cJSON *shape_analysis(const Positions *positions, const Analysis *analysis) {
  cJSON *json = shape_status(analysis->status, analysis->count);
  json_set(json, "confirmed", shape_certainty(analysis->confirmation.confirmed));
  json_set(json, "diagnostics", shape_diagnostics(positions, &analysis->diagnostics));
  json_set(json, "doubts", shape_doubts(analysis));
  return json;
}

static cJSON *shape_failure(const Vocabulary *names, const JudgedTrace *judged) {
  const TraceStep *wrong = &judged->wrong;
  const Indices *allowed = &judged->verdict.allowed;
  cJSON *failure =
      json_object_of("step", cJSON_CreateNumber((double)judged->verdict.wrong_step + 1));
  json_set(failure, "line", cJSON_CreateNumber((double)wrong->line));
  json_set(failure, "input", json_string(wrong->input.bytes, wrong->input.length));
  json_set(failure, "output", json_string(wrong->output.bytes, wrong->output.length));
  json_set(failure, "allowed",
           allowed->count ? shape_names(&names->outputs, allowed->items, allowed->count) : NULL);
  return failure;
}

cJSON *shape_coverage(const CoveredLines *lines) {
  cJSON *shape = json_object_of("covered", cJSON_CreateNumber((double)lines->covered));
  json_set(shape, "total", cJSON_CreateNumber((double)lines->total));
  cJSON *uncovered = cJSON_CreateArray();
  for (size_t at = 0; at < lines->uncovered.count; at++)
    cJSON_AddItemToArray(uncovered, cJSON_CreateNumber(lines->uncovered.items[at]));
  json_set(shape, "uncovered", uncovered);
  return shape;
}

cJSON *shape_judged_trace(const Vocabulary *names, const JudgedTrace *judged) {
  const TraceEnd *trace = &judged->trace;
  const Verdict *verdict = &judged->verdict;
  Arena arena = {0};
  cJSON *shape = json_object_of("verdict", cJSON_CreateString(judged_trace_verdict(judged)));
  json_set(shape, "line", cJSON_CreateNumber((double)trace->line));
  if (trace->name.length)
    json_set(shape, "name", json_string(trace->name.bytes, trace->name.length));
  if (trace->problem || verdict->kind != VERDICT_PASS)
    json_set(shape, "message", cJSON_CreateString(judged_trace_reason(&arena, names, judged)));
  if (!trace->problem) {
    json_set(shape, "steps", cJSON_CreateNumber((double)verdict->length));
    if (verdict->kind == VERDICT_FAIL)
      json_set(shape, "failure", shape_failure(names, judged));
    if (verdict->kind == VERDICT_INCONCLUSIVE)
      json_set(shape, "test",
               cJSON_CreateString(judged_trace_test_line(&arena, names, judged).bytes));
  }
  arena_release(&arena);
  return shape;
}
