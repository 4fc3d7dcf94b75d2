#include "cli/testing/failure_file.h"

#include <inttypes.h>

#include "analysis/lookup.h"
#include "cli/display.h"
#include "cli/output.h"
#include "shapes/shapes.h"
#include "syntax/print.h"

enum { FILE_MOST_BYTES = 256 << 20 };

typedef struct {
  Arena *arena;
  const Names *known;
  Tests *tests;
  Indices inputs;
  const char *problem; // The first.
  uint64_t line;
} Collector;

static void object(Collector *collector, uint64_t line, const char *problem) {
  if (collector->problem)
    return;
  collector->problem = arena_format(collector->arena, "%s", problem);
  collector->line = line;
}

static void hear_step(void *context, const TraceStep *step) {
  Collector *collector = context;
  uint32_t input = names_find(collector->known, step->input);
  if (input == NONE && !collector->problem)
    object(collector, step->line,
           lookup_unknown_message(collector->arena, "input", collector->known, step->input));
  ARRAY_PUSH(collector->arena, &collector->inputs, input);
}

static void hear_end(void *context, const TraceEnd *end) {
  Collector *collector = context;
  if (end->problem)
    object(collector, end->line, end->problem);
  ARRAY_PUSH(collector->arena, collector->tests,
             (Test){.inputs = collector->inputs.items, .length = collector->inputs.count});
  collector->inputs = (Indices){0};
}

// The program's setting is found anew, whatever it was when the tests were saved.
static void skip_option(void *context, Text name, Text value, uint64_t line) {
  (void)context, (void)name, (void)value, (void)line;
}

bool failure_file_read(Invocation *invocation, const Source *source, Tests *tests) {
  Arena *arena = invocation->arena;
  const char *path = invocation->flags[FLAG_REPLAY].text;
  Text bytes = {0};
  const char *cause = input_read(arena, path, FILE_MOST_BYTES, &bytes);
  if (cause) {
    complain(invocation, "cannot read %s: %s", input_name(arena, path), cause);
    return false;
  }
  Collector collector = {.arena = arena, .known = &source->named.names.inputs, .tests = tests};
  TraceReader *reader = traces_open(
      arena, path,
      (TraceSink){
          .step = hear_step, .end = hear_end, .context = &collector, .option = skip_option});
  traces_feed(reader, bytes);
  traces_finish(reader, NULL);
  if (tests->count == 0)
    object(&collector, 1, "This file holds no test. Write one such as `expect a/0 b/1`.");
  if (collector.problem)
    complain(invocation, "%s:%" PRIu64 ": %s", input_name(arena, path), collector.line,
             collector.problem);
  return !collector.problem;
}

bool failure_file_can_write(Invocation *invocation) {
  const char *path = invocation->flags[FLAG_SAVE_FAILURES].text;
  if (!path)
    return true;
  const char *cause = file_check_writable(invocation->arena, path);
  if (is_standard_stream(path))
    cause = "standard output has the verdict; name a file";
  else if (file_same(path, invocation->operands.items[0]))
    cause = "it is the model; choose another name";
  else if (traces_format_of_path(path) == TRACES_CSV)
    cause = "failures are no table; end the name in .txt or .jsonl";
  return output_check(invocation, path, cause);
}

bool failure_file_write(const TestResults *results) {
  Invocation *invocation = results->invocation;
  const char *path = invocation->flags[FLAG_SAVE_FAILURES].text;
  if (!path || results->live->findings.count == 0)
    return true;
  Buffer text = {.arena = invocation->arena};
  for (size_t at = 0; at < results->live->findings.count; at++) {
    Answer right = answer_of(ANSWER_EXPECT, test_results_test(results, at),
                             results->explanations[at].expected);
    if (traces_format_of_path(path) == TRACES_JSON)
      buffer_add_json(&text, shape_steps(results->names, right.test, right.outputs));
    else
      print_answer(&text, results->names, &right);
    buffer_add_byte(&text, '\n');
  }
  output_sweep(invocation, path);
  return output_check(invocation, path,
                      file_write(invocation->arena, path, buffer_text(&text), NULL));
}
