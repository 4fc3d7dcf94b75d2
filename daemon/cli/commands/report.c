// `nfsm report`: what the answers have decided, for the author of the requirements.
#include "cli/display.h"

#include "analysis/report/document.h"
#include "cli/commands/commands.h"
#include "cli/output.h"
#include "shapes/report.h"

static Text report_text(Invocation *invocation, const ModelFile *file, const Report *report) {
  bool numbered = !model_file_is_foreign(file);
  if (!flag_given(invocation, FLAG_JSON) &&
      (flag_given(invocation, FLAG_HTML) || !output_ends_in(invocation, ".json"))) {
    DocumentStyle style = {text_of(display_title(file)), output_is_page(invocation), numbered};
    return report_document(invocation->arena, report, style);
  }
  Buffer line = {.arena = invocation->arena};
  buffer_add_json(&line, shape_report(report, numbered));
  buffer_add_byte(&line, '\n');
  return buffer_text(&line);
}

static size_t count_gaps(const Report *report) {
  size_t gaps = 0;
  for (size_t at = 0; at < report->entries.count; at++) {
    const ReportEntry *entry = &report->entries.items[at];
    gaps += entry->status == POINT_UNDECIDED || !entry->explained ||
            (entry->ruled_out.count && entry->confirmed == CERTAINTY_UNKNOWN);
  }
  return gaps;
}

static ExitCode run(Invocation *invocation) {
  ModelFile file;
  ExitCode code = model_file_load_valid(invocation, invocation->operands.items[0], &file);
  if (code != EXIT_OK)
    return code;
  Effort effort = invocation_effort(invocation);
  progress_start(&invocation->progress, "Tracing the answers");
  Report report = report_outline(invocation->arena, file.source, effort);
  if (report.status != STATUS_CONFLICT)
    report_add_evidence(invocation->arena, &report, effort);
  progress_stop(&invocation->progress);
  if (report.status == STATUS_CONFLICT)
    return display_obstacle(invocation, &file, STATUS_CONFLICT);
  if (!output_write(invocation, report_text(invocation, &file, &report)))
    return EXIT_TROUBLE;
  if (report.status == STATUS_UNDECIDED)
    return display_obstacle(invocation, &file, STATUS_UNDECIDED);
  size_t gaps = count_gaps(&report);
  if (gaps)
    complain(invocation,
             "warning: the budget left gaps in %zu of %zu entries. Try a --budget above %u.", gaps,
             report.entries.count, (unsigned)effort.budget);
  return EXIT_OK;
}

const Command command_report = {
    .name = "report",
    .synopsis = "FILE [FLAGS]",
    .summary = "Say what the answers decide, doubt by doubt",
    .details = "For the author of the requirements: the reading that won, the answers that\n"
               "decide it, and whether they are confirmed. Writes Markdown or, with --html or\n"
               "-o NAME.html, one page that works offline.\n",
    .example = "card-pin.nfsm -o report.html",
    .fewest_operands = 1,
    .most_operands = 1,
    .flags = FLAG_BIT(FLAG_HTML) | FLAG_BIT(FLAG_JSON) | FLAG_BIT(FLAG_OUTPUT),
    .rivals = FLAG_BIT(FLAG_JSON) | FLAG_BIT(FLAG_HTML),
    .run = run,
};
