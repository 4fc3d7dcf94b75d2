// A trace as one line of JSON: {"inputs": [...], "outputs": [...]}, and maybe a "name" and a
// setting under "given".
#include "formats/json/scanner.h"
#include "formats/trace/readers.h"
#include "syntax/text.h"

typedef enum { MEMBER_INPUTS, MEMBER_OUTPUTS, MEMBER_NAME, MEMBER_GIVEN, MEMBER_COUNT } TraceMember;

static const char *const MEMBERS[] = {"inputs", "outputs", "name", "given"};

// Leaves a bookmark at the value of each member that is there.
static void find_members(JsonScanner *scanner, JsonScanner *values, TraceMember end) {
  FoundName key = {0};
  for (size_t at = 0; json_next_member(scanner, at, &key); at++) {
    for (TraceMember member = 0; member < end; member++) {
      if (!text_is(key.text, MEMBERS[member]))
        continue;
      if (json_importer(&values[member]))
        importer_error(json_importer(scanner), key.span, "\"%s\" is given twice.", MEMBERS[member]);
      values[member] = *scanner;
    }
    json_skip_value(scanner);
  }
  json_expect_end(scanner, "the end of the line");
}

static Text scan_name_or_null(JsonScanner *scanner) {
  if (json_peek(scanner) != 'n')
    return json_scan_name(scanner).text;
  json_skip_value(scanner);
  return (Text){0};
}

static void read_setting(TraceSink sink, JsonScanner *scanner, uint64_t line) {
  FoundName key = {0};
  for (size_t at = 0; json_next_member(scanner, at, &key); at++) {
    Text value = text_of(json_peek(scanner) == 't' ? "yes" : "no");
    if (json_peek(scanner) == 't' || json_peek(scanner) == 'f')
      json_skip_value(scanner);
    else
      value = json_scan_name(scanner).text;
    if (!scanner->failed)
      sink.option(sink.context, key.text, value, line);
  }
}

// Returns a problem that the scanners have not reported, or NULL.
static const char *read_steps(TraceSink sink, JsonScanner *inputs, JsonScanner *outputs,
                              uint64_t line) {
  if (!json_importer(inputs) || !json_importer(outputs))
    return "A trace needs \"inputs\" and \"outputs\": two arrays of names.";
  for (size_t at = 0;; at++) {
    bool more = json_next_item(inputs, at);
    if (more != json_next_item(outputs, at))
      return "\"inputs\" and \"outputs\" differ in length. Write null for an unjudged output.";
    if (!more)
      return at ? NULL : "This trace has no steps.";
    TraceStep step = {.input = json_scan_name(inputs).text, .line = line};
    step.output = scan_name_or_null(outputs);
    if (inputs->failed || outputs->failed)
      return NULL;
    sink.step(sink.context, &step);
  }
}

void json_line_read(TraceSink sink, Text text, uint64_t line) {
  Arena scratch = {0};
  Importer importer = {.arena = &scratch};
  JsonScanner scanner = json_scanner_for(&importer, text);
  if (json_peek(&scanner) == '#' || scanner.offset == text.length)
    return;
  JsonScanner values[MEMBER_COUNT] = {0};
  find_members(&scanner, values, sink.option ? MEMBER_COUNT : MEMBER_GIVEN);
  TraceEnd end = {.line = line};
  if (!importer.diagnostics.count && json_importer(&values[MEMBER_NAME]))
    end.name = scan_name_or_null(&values[MEMBER_NAME]);
  if (!importer.diagnostics.count && json_importer(&values[MEMBER_GIVEN]) && sink.option)
    read_setting(sink, &values[MEMBER_GIVEN], line);
  if (!importer.diagnostics.count)
    end.problem = read_steps(sink, &values[MEMBER_INPUTS], &values[MEMBER_OUTPUTS], line);
  if (importer.diagnostics.count)
    end.problem =
        arena_format(&scratch, "At byte %u: %s%s", importer.diagnostics.items[0].span.start + 1,
                     importer.diagnostics.items[0].message,
                     scanner.failed ? " Each line holds one whole object." : "");
  sink.end(sink.context, &end);
  arena_release(&scratch);
}
