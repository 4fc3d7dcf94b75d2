#include "cli/display.h"

#include <string.h>

#include "analysis/analysis.h"
#include "analysis/drafting/merge_heading.h"
#include "analysis/fixes/reduce.h"
#include "analysis/report/report.h"
#include "analysis/wording.h"
#include "cli/output.h"
#include "protocol/json.h"
#include "protocol/positions.h"
#include "syntax/print.h"

enum { EXCERPT_MOST_BYTES = 200 };
// The short report must not hold up the oracle.
enum {
  SHORT_MOST_ENTRIES = 10,
  SHORT_MOST_PICKS = 3,
  SHORT_MOST_TRANSITIONS = 500,
  SHORT_BUDGET = 20
};

static void print_place(Stream *stream, const char *file_name, LspPosition position,
                        Severity severity) {
  static const Style styles[] = {[SEVERITY_ERROR] = STYLE_BAD,
                                 [SEVERITY_WARNING] = STYLE_DOUBT,
                                 [SEVERITY_INFORMATION] = STYLE_PLAIN,
                                 [SEVERITY_HINT] = STYLE_FAINT};
  stream_styled(stream, STYLE_STRONG, "%s:%zu:%zu: ", file_name, position.line + 1,
                position.character + 1);
  stream_styled(stream, styles[severity], "%s: ", severity_name(severity));
}

static bool is_one_column_a_byte(Text text) {
  for (size_t at = 0; at < text.length; at++)
    if (text.bytes[at] < ' ' || text.bytes[at] > '~')
      return false;
  return true;
}

// The line, with marks under the span where they are sure to line up.
static void print_excerpt(Stream *stream, const Positions *positions, Span span) {
  Text text = {positions->text, positions->length};
  size_t line = position_at(positions, span.start).line;
  size_t start = position_offset(positions, (LspPosition){line, 0});
  size_t end = position_offset(positions, (LspPosition){line, EXCERPT_MOST_BYTES + 1});
  if (end == start || end - start > EXCERPT_MOST_BYTES || span.start > end)
    return;
  Arena arena = {0};
  stream_print(stream, "    %s\n", printable(&arena, text_slice(text, start, end)));
  size_t marked_end = span.end < end ? span.end : end;
  if (is_one_column_a_byte(text_slice(text, start, marked_end))) {
    Buffer marks = {.arena = &arena};
    buffer_format(&marks, "    %*s^", (int)(span.start - start), "");
    for (size_t at = (size_t)span.start + 1; at < marked_end; at++)
      buffer_add_byte(&marks, '~');
    stream_styled(stream, STYLE_BAD, "%s\n", buffer_text(&marks).bytes);
  }
  arena_release(&arena);
}

void display_diagnostics(Stream *stream, const ModelFile *file, const Diagnostics *diagnostics,
                         Severity lowest) {
  Arena arena = {0};
  Diagnostics placed = import_diagnostics(&arena, &file->import, diagnostics);
  Text text = file->import.text;
  Positions positions = positions_index(text.bytes, text.length, POSITIONS_UTF16);
  for (size_t at = 0; at < placed.count; at++) {
    const Diagnostic *diagnostic = &placed.items[at];
    const CodeTraits *traits = code_traits(diagnostic->code);
    if (traits->severity > lowest || diagnostic->code == CODE_SUMMARY)
      continue;
    print_place(stream, file->name, position_at(&positions, diagnostic->span.start),
                traits->severity);
    stream_print(stream, "%s", diagnostic->message);
    stream_styled(stream, STYLE_FAINT, " [%s]\n", traits->name);
    if (traits->severity == SEVERITY_ERROR)
      print_excerpt(stream, &positions, diagnostic->span);
  }
  positions_release(&positions);
  arena_release(&arena);
}

void display_at_end(Invocation *invocation, const char *file_name, Text text, const char *message) {
  Positions positions = positions_index(text.bytes, text.length, POSITIONS_UTF16);
  print_place(&invocation->messages, file_name, position_at(&positions, text.length),
              SEVERITY_ERROR);
  stream_print(&invocation->messages, "%s\n", message);
  positions_release(&positions);
}

void display_charset(Invocation *invocation, const char *file_name, Charset charset) {
  if (charset == CHARSET_WINDOWS_1252)
    complain(invocation, "warning: %s is not UTF-8, so it is read as Windows-1252", file_name);
}

void display_summary(Invocation *invocation, Stream *stream, const ModelFile *file, Status status,
                     Count count) {
  static const Style styles[] = {[STATUS_INVALID] = STYLE_BAD,
                                 [STATUS_CONFLICT] = STYLE_BAD,
                                 [STATUS_OPEN] = STYLE_STRONG,
                                 [STATUS_RESOLVED] = STYLE_GOOD,
                                 [STATUS_UNDECIDED] = STYLE_DOUBT};
  stream_print(stream, "%s: ", file->name);
  stream_styled(stream, styles[status], "%s\n",
                status == STATUS_INVALID ? status_name(status)
                                         : summary_text(invocation->arena, status, count,
                                                        invocation_policy(invocation).max_options));
}

ExitCode display_obstacle(Invocation *invocation, const ModelFile *file, Status status) {
  if (status == STATUS_UNDECIDED) {
    complain(invocation, "%s: undecided, because the budget ran out. Try a --budget above %u.",
             file->name, (unsigned)invocation_effort(invocation).budget);
    return EXIT_NO_VERDICT;
  }
  stream_flush(&invocation->results);
  progress_start(&invocation->progress, "Finding the cause");
  Arena arena = {0};
  Analysis analysis =
      analysis_run(&arena, file->source, invocation_effort(invocation), PRECISION_QUICK, 0);
  progress_stop(&invocation->progress);
  display_diagnostics(&invocation->messages, file, &analysis.diagnostics, SEVERITY_ERROR);
  display_summary(invocation, &invocation->messages, file, analysis.status, analysis.count);
  arena_release(&arena);
  return EXIT_REFUTED;
}

ExitCode display_no_oracle(Invocation *invocation, const ModelFile *file, Status status) {
  if (status != STATUS_OPEN)
    return display_obstacle(invocation, file, status);
  complain(invocation, "%s is open, so it has no oracle yet; `nfsm mine` asks what is left",
           file->name);
  return EXIT_REFUTED;
}

const char *shown_steps(Arena *arena, const Vocabulary *names, Test test, const uint32_t *outputs) {
  Buffer steps = {.arena = arena};
  show_guard(&steps, names, test.setting, "[", "] ");
  show_steps(&steps, names, test, outputs);
  return buffer_text(&steps).bytes;
}

void display_options(Invocation *invocation, const Vocabulary *names, const Question *question) {
  Arena *arena = invocation->arena;
  for (size_t at = 0; at < question->options.count; at++) {
    const Option *option = &question->options.items[at];
    stream_print(&invocation->results, "  %s",
                 shown_steps(arena, names, question->test, option->outputs));
    stream_styled(&invocation->results, STYLE_FAINT, "  # %s\n",
                  count_phrase(arena, option->count));
  }
}

void buffer_add_json(Buffer *buffer, cJSON *value) {
  Bytes printed = json_print(value);
  buffer_add(buffer, (Text){printed.data, printed.length});
  bytes_release(&printed);
  cJSON_Delete(value);
}

void display_json(Invocation *invocation, cJSON *value) {
  Arena arena = {0};
  Buffer line = {.arena = &arena};
  buffer_add_json(&line, value);
  buffer_add_byte(&line, '\n');
  stream_write(&invocation->results, buffer_text(&line));
  arena_release(&arena);
}

static void print_matches(Invocation *invocation, const Source *source) {
  Arena *arena = invocation->arena;
  Names paths = merge_heading_matches(arena, source, invocation_effort(invocation));
  uint32_t count = names_count(&paths);
  if (count == 0 || !stream_flush(&invocation->results))
    return;
  stream_print(&invocation->messages, "\nThe oracle matches %u merged file%s:\n", count,
               plural(count));
  for (uint32_t at = 0; at < count; at++)
    stream_print(&invocation->messages, "  %s\n", printable(arena, paths.texts.items[at]));
}

static void print_entry(Invocation *invocation, const Source *source, const ReportEntry *entry) {
  Arena *arena = invocation->arena;
  Stream *stream = &invocation->messages;
  const char *name = report_point_name(arena, source, &entry->point);
  stream_print(stream, "  ");
  if (entry->status != POINT_SETTLED)
    stream_print(stream, "%s %s", name,
                 entry->status == POINT_NO_DIFFERENCE ? "makes no difference" : "is undecided");
  else if (entry->point.doubt != NONE)
    stream_print(stream, "%s = ", name);
  for (size_t at = 0;
       entry->status == POINT_SETTLED && at < entry->left.count && at <= SHORT_MOST_PICKS; at++)
    stream_styled(stream, STYLE_STRONG, "%s%s", at ? "; " : "",
                  at < SHORT_MOST_PICKS ? report_pick_text(arena, source, entry->left.items[at])
                                        : "…");
  Text wording = point_wording(arena, source, &entry->point);
  if (wording.length)
    stream_styled(stream, STYLE_FAINT, "  # %s", printable(arena, wording));
  stream_print(stream, "\n");
}

// Doubts go first, since the author has named them.
static void print_entries(Invocation *invocation, const Report *report) {
  stream_print(&invocation->messages, "\nDoubts and uncertain lines: %s.\n",
               report_tally(invocation->arena, report));
  size_t count = report->entries.count, printed = 0;
  for (size_t at = 0; at < 2 * count && printed < SHORT_MOST_ENTRIES; at++) {
    const ReportEntry *entry = &report->entries.items[at % count];
    if ((entry->point.doubt == NONE) == (at >= count)) {
      print_entry(invocation, report->source, entry);
      printed++;
    }
  }
  if (printed < count)
    stream_print(&invocation->messages, "  and %zu more\n", count - printed);
}

// On standard error, the readings that won in a resolved source. Its work is bounded.
static void print_decided(Invocation *invocation, const Source *source) {
  if (!source->valid || source->answer_lines.count == 0 || !stream_flush(&invocation->results))
    return;
  if (source->spec.doubts.count ||
      source->named.model.machine.transition_count <= SHORT_MOST_TRANSITIONS) {
    Report report = report_outline(invocation->arena, source,
                                   effort_at_most(invocation_effort(invocation), SHORT_BUDGET));
    if (report.entries.count)
      print_entries(invocation, &report);
  }
  bool is_saved =
      flag_given(invocation, FLAG_SAVE) ||
      !(flag_given(invocation, FLAG_EXPERT) || flag_given(invocation, FLAG_EXPERT_COMMAND));
  stream_styled(&invocation->messages, STYLE_FAINT,
                "%s`nfsm report` tells which answers decide what.\n",
                is_saved ? "" : "After --save, ");
}

bool display_oracle(Invocation *invocation, const Source *source, const NamedModel *flat) {
  const char *path = output_path(invocation);
  const Format *format = path ? format_of_path(path) : NULL;
  Text text = {0};
  bool is_text = (!format || format == format_native()) &&
                 oracle_text(invocation->arena, source, invocation_effort(invocation), &text);
  if (!is_text && source->named.names.options.count)
    complain(invocation, "warning: this is the oracle for the first value of each option; `nfsm "
                         "convert --oracle --set` gives the others");
  if (!(is_text ? output_write(invocation, text) : output_export(invocation, path, flat, NULL)))
    return false;
  if (path)
    complain(invocation, "wrote the oracle to %s", printable(invocation->arena, text_of(path)));
  print_matches(invocation, source);
  print_decided(invocation, source);
  return true;
}

const char *display_title(const ModelFile *file) {
  const char *slash = strrchr(file->name, '/');
  return slash ? slash + 1 : file->name;
}
